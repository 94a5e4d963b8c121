//! Adds a price that someone pays to a plan, or to an app that has none.

use crate::prelude::*;

/// `lookup` is the account whose finding it is to repair.
#[server(prefix = "/console", endpoint = "list_price")]
pub async fn list_price(
    lookup: billing::access::Lookup,
    price: String,
    product: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let (price_id, product_id): (Option<String>, Option<String>) = typed::choice(&price)?;
    let (app_key, plan_key): (String, Option<String>) = typed::choice(&product)?;
    // Some providers have only products.
    let product_id = product_id.filter(|_| price_id.is_none());
    let item = billing::fact::Item { price_id: price_id.clone(), product_id: product_id.clone(), quantity: 1 };
    let price = naming::item(&engine.catalog.prices().await?.prices, &item);
    let price = price.map_or_else(|| format!("the price {}", naming::item_id(&item)), |name| format!("“{name}”"));
    let with = |ids: Vec<String>, id: Option<String>| Some(ids.into_iter().chain(id).collect::<Vec<_>>());
    let name = product_name(&engine.catalog.apps().await?, &app_key, plan_key.as_deref());
    let ask = |impact| Question::previewing(format!("Let {price} unlock {name}?"), impact, "List the price").ask();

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
            return ask(engine.catalog.plan_impact(&app_key, &plan_key, Some(entry)).await?);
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
            downgrades: Some(app.downgrades),
        };
        if !confirmed {
            return ask(engine.catalog.app_impact(&app_key, Some(entry)).await?);
        }
        engine.catalog.put_app(&by, &app_key, entry).await?;
    }
    super::how_it_stands(&engine, &format!("Listed the price under {name}."), &typed::lookup(lookup)).await
}
