//! What the demo's shop sells.

use anyhow::Result;
use billing::DAY;
use emulator::{Account, Cycle, Interval, account::PriceDefinition};
use engine::{Caller, Engine, now};
use serde_json::{from_value, json};

#[derive(Clone, Copy)]
pub struct Offer {
    pub app_key: &'static str,
    pub name: &'static str,
    pub price_id: &'static str,
    pub amount: i64,
    pub currency: &'static str,
}

pub const STARTER: Offer =
    Offer { app_key: "teams", name: "Teams Starter", price_id: "pri_teams_starter", amount: 1900, currency: "USD" };
pub const PRO: Offer = Offer { name: "Teams Pro", price_id: "pri_teams_pro", amount: 4900, ..STARTER };
pub const PRO_TRIAL: Offer = Offer { price_id: "pri_teams_pro_trial", ..PRO };
pub const PRO_YEARLY: Offer = Offer { price_id: "pri_teams_pro_yearly", amount: 1_200_000, currency: "GBP", ..PRO };
/// The one customer who pays by invoice.
pub const INVOICED_ORG: &str = "org_larkfield-shipping";
/// The app lists it, and none of its plans does.
pub const FORGOTTEN: Offer = Offer { name: "Teams launch offer", price_id: "pri_teams_launch", amount: 900, ..STARTER };
pub const INSIGHTS: Offer =
    Offer { app_key: "insights", name: "Insights", price_id: "pri_insights", amount: 2900, currency: "EUR" };
pub const STUDIO: Offer =
    Offer { app_key: "studio", name: "Studio", price_id: "pri_studio", amount: 12_000, currency: "JPY" };

pub fn define_prices(account: &mut Account) -> emulator::Result<()> {
    for Offer { name, price_id, amount, currency, .. } in
        [STARTER, PRO, PRO_TRIAL, PRO_YEARLY, FORGOTTEN, INSIGHTS, STUDIO]
    {
        let interval = if price_id == PRO_YEARLY.price_id { Interval::Year } else { Interval::Month };
        let definition = PriceDefinition {
            amount: amount.to_string(),
            cycle: (price_id != STUDIO.price_id).then_some(Cycle { interval, frequency: 1 }),
            trial_days: (price_id == PRO_TRIAL.price_id).then_some(14),
            currency_code: Some(currency.into()),
            name: Some(name.into()),
            ..PriceDefinition::default()
        };
        account.define_price(price_id, definition)?;
    }
    Ok(())
}

pub async fn fill(engine: &Engine) -> Result<()> {
    let by = Caller::operator();
    for (name, Offer { app_key, price_id, .. }) in [("Teams", FORGOTTEN), ("Insights", INSIGHTS), ("Studio", STUDIO)] {
        engine.catalog.put_app(&by, app_key, from_value(json!({ "name": name, "price_ids": [price_id] }))?).await?;
    }
    let free = json!({ "name": "Free", "kind": "free", "limits": { "projects": 1, "seats": 2 } });
    let starter = json!({
        "name": "Starter", "price_ids": [STARTER.price_id], "rank": 1, "features": ["export"],
        "limits": { "projects": 10, "seats": 5 },
    });
    let pro = json!({
        "name": "Pro", "price_ids": [PRO.price_id, PRO_TRIAL.price_id, PRO_YEARLY.price_id], "rank": 2,
        "features": ["export", "sso"], "limits": { "projects": "unlimited", "seats": 25 },
    });
    for (key, plan) in [("free", free), ("starter", starter), ("pro", pro)] {
        engine.catalog.put_plan(&by, PRO.app_key, key, from_value(plan)?).await?;
    }
    let grant = json!({
        "org_id": "org_town-library", "app_key": PRO.app_key, "plan": "pro", "ends_at": now() + 14 * DAY,
        "reason": "A fortnight, while their bank transfer clears",
    });
    engine.grants.put(&by, "bank-transfer", from_value(grant)?).await?;
    let terms = json!({
        "org_id": INVOICED_ORG, "app_key": PRO.app_key, "features": ["audit log"], "limits": { "seats": 200 },
        "while_paid": true, "reason": "The order form",
    });
    engine.grants.put(&by, "order-form", from_value(terms)?).await?;
    Ok(())
}
