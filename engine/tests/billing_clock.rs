//! Billing time can be moved, and what goes by real time doesn't move with it.

use std::{net::Ipv4Addr, time::Duration};

use billing::{
    DAY,
    access::{Lookup, Policy},
};
use http::{HeaderMap, header::AUTHORIZATION};
use paidup_engine::{Answer, BillingClock, Body, Config, Database, Engine, Request, Right, now, workers};
use providers::{
    Providers,
    scenario::{Buyer, Scenario},
};
use tokio_util::sync::CancellationToken;
use wire::{Login, StandingFilter};

fn config(clock: BillingClock) -> Config {
    Config {
        public_url: "http://localhost".into(),
        sandbox: true,
        emulator: false,
        demo: false,
        providers: Providers::simulated().unwrap(),
        admin_secret: None,
        policy: Policy {
            grace: 30 * DAY,
            invoice_grace: Some(30 * DAY),
            refund_revokes: true,
            test_traffic_counts: true,
        },
        clock,
        reject_limit: 0,
        queue_size: 16,
        retention_days: 0,
        sync_interval: 0,
        channel_allow: Vec::new(),
        retry_schedule: Vec::new(),
    }
}

async fn deliver(engine: &Engine, scenario: Scenario, org_id: &str, serial: u64) {
    let buyer = Buyer {
        serial,
        email: "ada@example.com".into(),
        org_id: Some(org_id.into()),
        app_key: "teams".into(),
        price_id: "pri_teams".into(),
        product_name: "Teams".into(),
        amount: 2900,
        currency: "USD".into(),
    };
    let provider = engine.config.providers.primary();
    for event in provider.webhooks.scenario(scenario, &buyer, engine.config.clock.now()).unwrap() {
        let (body, arrived_at) = (event.to_string().into_bytes(), now());
        let signature = &provider.webhooks.sign(&body, arrived_at).unwrap();
        let request =
            Request { provider, address: Ipv4Addr::LOCALHOST.into(), arrived_at, signature, body: Body::Whole(&body) };
        assert_eq!(engine.intake.receive(request).await, Answer::Accepted);
    }
}

/// Waits for the standings to agree with the cached answer.
async fn is_active(engine: &Engine, session: &HeaderMap, org_id: &str) -> bool {
    let view =
        engine.access.authorize(session, Ipv4Addr::LOCALHOST.into(), [Right::Read, Right::Access]).await.unwrap();
    let answer = engine.access.current(&view, Lookup::Org(org_id.into()), None).await.unwrap();
    let active = serde_json::from_str::<serde_json::Value>(answer.json().get()).unwrap()["active"] == true;
    let filter = StandingFilter { q: vec![org_id.into()], active: vec![active], ..StandingFilter::default() };
    let agreeing = async {
        while engine.standings.list(&filter).await.unwrap().total == 0 {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(30), agreeing).await.expect("the standing agrees");
    active
}

#[tokio::test(flavor = "multi_thread")]
async fn advancing_it_ends_access_and_neither_a_session_nor_a_signature() {
    let (folder, clock) = (tempfile::tempdir().unwrap(), BillingClock::default());
    let engine = Engine::open(&Database::Sqlite(folder.path().join("paidup.db")), config(clock.clone())).await.unwrap();
    engine.maintenance.claim_parser().await.unwrap();
    let stop = CancellationToken::new();
    let working = tokio::spawn(workers::run(engine.clone(), stop.clone()));
    let (email, password) = engine.auth.create_first_user().await.unwrap().unwrap();
    let session = engine.auth.login(Login { email, password, code: None }, Ipv4Addr::LOCALHOST.into()).await.unwrap();
    let session = HeaderMap::from_iter([(AUTHORIZATION, format!("Bearer {}", session.token).parse().unwrap())]);

    deliver(&engine, Scenario::Dunning, "org_late", 1).await;
    assert!(is_active(&engine, &session, "org_late").await);

    clock.set_ahead(31 * DAY);
    assert!(!is_active(&engine, &session, "org_late").await);
    deliver(&engine, Scenario::Dunning, "org_later", 2).await;
    assert!(is_active(&engine, &session, "org_later").await);

    stop.cancel();
    working.await.unwrap();
}
