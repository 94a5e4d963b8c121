//! Adds a price that someone pays to a plan, or to an app that has none.

use crate::prelude::*;

#[server(prefix = "/console", endpoint = "list_price")]
pub async fn list_price(
    price: String,
    product: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let (price_id, product_id): (Option<String>, Option<String>) = typed::choice(&price)?;
    let (app_key, plan_key): (String, Option<String>) = typed::choice(&product)?;
    // Some providers have only products.
    let product_id = product_id.filter(|_| price_id.is_none());
    let id = price_id.clone().or_else(|| product_id.clone()).unwrap_or_default();
    let with = |ids: Vec<String>, id: Option<String>| Some(ids.into_iter().chain(id).collect::<Vec<_>>());
    let name = naming::product(&engine.catalog.apps().await?, &app_key, plan_key.as_deref());
    let ask =
        |impact| Outcome::Ask(Question::about_accounts(format!("Let {id} unlock {name}?"), impact, "List the price"));

    if let Some(plan_key) = plan_key {
        let plan = engine.catalog.plan(&app_key, &plan_key).await?;
        let entry = wire::PlanEntry {
            plan_key: None,
            name: plan.name,
            kind: Some(plan.kind),
            price_ids: with(plan.price_ids, price_id),
            retired_price_ids: Some(plan.retired_price_ids),
            product_ids: with(plan.product_ids, product_id),
            features: Some(plan.features),
            limits: Some(plan.limits),
            per_unit: Some(plan.per_unit),
            rank: Some(plan.rank),
            days: plan.days,
        };
        if !confirmed {
            return Ok(ask(engine.catalog.plan_impact(&app_key, &plan_key, Some(entry)).await?));
        }
        engine.catalog.put_plan(&by, &app_key, &plan_key, entry).await?;
    } else {
        let app = engine.catalog.app(&app_key).await?;
        let entry = wire::AppEntry {
            app_key: None,
            name: app.name,
            source_tenant_id: app.source_tenant_id,
            price_ids: with(app.price_ids, price_id),
            product_ids: with(app.product_ids, product_id),
        };
        if !confirmed {
            return Ok(ask(engine.catalog.app_impact(&app_key, Some(entry)).await?));
        }
        engine.catalog.put_app(&by, &app_key, entry).await?;
    }
    engine.standings.settled().await?;
    Ok(Outcome::done(format!("{id} now unlocks {name}.")))
}
