//! `paidup serve --demo`: a database of its own, and made-up traffic through the real routes.

use std::{path::PathBuf, time::Duration};

use anyhow::{Context, Result};
use billing::{
    DAY, HOUR, MINUTE, Provider, Time, paddle,
    scenario::{Buyer, Scenario},
    waffo,
};
use engine::{Caller, Config, Database, Engine, now};
use serde_json::json;
use wire::{AppEntry, OrgEntry};

use super::{
    sender::{Sender, Signer},
    simulate::{SIMULATED_STORE, Simulation},
};
use crate::settings::Settings;

/// Key, name, price, amount and currency.
const APPS: [(&str, &str, &str, i64, &str); 3] = [
    ("teams", "Teams", "pri_teams_monthly", 4900, "USD"),
    ("insights", "Insights", "pri_insights_monthly", 1900, "EUR"),
    ("studio", "Studio", "pri_studio_monthly", 4500, "JPY"),
];
#[rustfmt::skip]
const ORGS: [&str; 14] = [
    "harbor", "juniper", "lantern", "meadow", "northlight", "orchard", "pebble", "quarry", "redwood", "saffron",
    "tidewater", "upland", "vellum", "willow",
];
const PAUSE: Duration = Duration::from_secs(20);
/// About a day's worth, so that a demo left running doesn't grow for good.
const LATER_SCENARIOS: usize = 4000;

pub struct Demo {
    dir: PathBuf,
    secret: String,
    waffo_key: waffo::Signer,
}

impl Demo {
    /// Empties the demo's directory, and puts the demo's keys in place of any real ones.
    pub fn prepare(settings: &Settings, config: &mut Config) -> Result<Self> {
        let dir = settings.data_dir()?.join("demo");
        for file in ["demo.db", "demo.db-wal", "demo.db-shm"].map(|name| dir.join(name)).iter().filter(|it| it.exists())
        {
            std::fs::remove_file(file).with_context(|| format!("{} can't be replaced", file.display()))?;
        }
        let secret = format!("pdl_ntfset_demo_{}", engine::random_token(32));
        let waffo_key = waffo::Signer::generate().context("No key could be made")?;
        let test_key = waffo_key.public_key().and_then(|key| waffo::PublicKey::parse(&key));
        config.providers.paddle = paddle::Verifier::new([secret.as_str()], 300);
        config.providers.waffo = waffo::Verifier { store_ids: vec![SIMULATED_STORE.into()], prod_key: None, test_key };
        config.providers.owner_keys = vec!["org_id".into()];
        (config.paddle_secret, config.paddle_api, config.allowed_ips) = (Some(secret.clone().into()), None, Vec::new());
        (config.demo, config.sandbox, config.policy.test_traffic_counts) = (true, true, true);
        Ok(Self { dir, secret, waffo_key })
    }

    pub fn database(&self) -> Database {
        Database::Sqlite(self.dir.join("demo.db"))
    }

    pub async fn play(self, engine: Engine, url: String) {
        if let Err(error) = self.send_traffic(&engine, &url).await {
            tracing::warn!(%error, "the demo's traffic has stopped");
        }
    }

    async fn send_traffic(self, engine: &Engine, url: &str) -> Result<()> {
        fill_catalog(engine).await?;
        let route = |provider: Provider| format!("{url}{}", provider.route());
        let paddle = Sender::new(route(Provider::Paddle), Signer::Paddle(self.secret.clone().into()))?;
        let waffo = Sender::new(route(Provider::Waffo), Signer::Waffo(self.waffo_key))?;
        let each_in_turn = |serial: usize| Scenario::ALL[serial % Scenario::ALL.len()];

        for (serial, age) in (0..11).zip((0..11).rev()) {
            simulation(serial, each_in_turn(serial), now() - age * 5 * HOUR).send(&paddle, |_, _| {}).await?;
        }
        for (serial, scenario) in [(11, Scenario::Renewal), (12, Scenario::OneTime)] {
            simulation(serial, scenario, now()).send(&waffo, |_, _| {}).await?;
        }
        let mut orphan = simulation(13, Scenario::OneTime, now() - 20 * MINUTE);
        orphan.buyer.org_id = None;
        orphan.send(&paddle, |_, _| {}).await?;
        send_oddities(&paddle, &self.secret).await?;
        for serial in (ORGS.len()..).take(LATER_SCENARIOS) {
            tokio::time::sleep(PAUSE).await;
            simulation(serial, each_in_turn(serial), now()).send(&paddle, |_, _| {}).await?;
        }
        Ok(())
    }
}

fn simulation(serial: usize, scenario: Scenario, end: Time) -> Simulation {
    let (app_key, name, price_id, amount, currency) = APPS[serial % APPS.len()];
    let org = match serial / ORGS.len() {
        0 => ORGS[serial].to_owned(),
        round => format!("{}-{}", ORGS[serial % ORGS.len()], round + 1),
    };
    let buyer = Buyer {
        serial: serial as u64,
        email: format!("billing@{org}.example"),
        org_id: Some(format!("org_{org}")),
        app_key: app_key.into(),
        price_id: price_id.into(),
        product_name: name.into(),
        amount,
        currency: currency.into(),
        store_id: SIMULATED_STORE.into(),
    };
    Simulation { scenario, buyer, end, shuffle: serial % 4 == 1, duplicate: serial % 9 == 2 }
}

async fn fill_catalog(engine: &Engine) -> Result<()> {
    let by = Caller::operator();
    for (key, name, price_id, ..) in APPS {
        let (name, price_ids) = (Some(name.to_owned()), Some(vec![price_id.to_owned()]));
        let source_tenant_id = Some(format!("tenant_{key}"));
        engine.put_app(&by, key, AppEntry { name, price_ids, source_tenant_id, ..AppEntry::default() }).await?;
    }
    for org in ORGS {
        let entry = OrgEntry { name: None, admin_emails: vec![format!("billing@{org}.example")] };
        engine.put_org(&by, &format!("org_{org}"), entry).await?;
    }
    Ok(())
}

/// An event that is ignored, and one reject of each common kind.
async fn send_oddities(paddle: &Sender, secret: &str) -> Result<()> {
    let data = json!({ "id": APPS[0].2 });
    let price =
        json!({ "event_id": "ntfsimevt_01price", "event_type": "price.updated", "occurred_at": now(), "data": data });
    paddle.send(&price.to_string()).await?;
    paddle.send_with("", "{}").await?;
    let Simulation { scenario, buyer, end, .. } = simulation(ORGS.len() * 1000, Scenario::Checkout, now());
    let events = scenario
        .events(Provider::Paddle, &Buyer { org_id: Some("org_yarrow".into()), ..buyer }, end)
        .unwrap_or_default();
    for (event, (secret, age)) in events.iter().rev().zip([(secret, DAY), ("another secret", 0), ("another secret", 0)])
    {
        let body = event.to_string();
        paddle.send_with(&paddle::sign(secret, body.as_bytes(), now() - age), &body).await?;
    }
    Ok(())
}
