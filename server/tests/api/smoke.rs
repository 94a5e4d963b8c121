//! `paidup smoke`.

use crate::harness::*;

const RUN: [&str; 2] = ["smoke", "--run"];
const LOGIN: [(&str, &str); 2] = [("FYSO_TEAMS_SMOKE_EMAIL", "ada@example.com"), ("PAIDUP_SMOKE_PASSWORD", PASSWORD)];

fn installation(settings: Settings) -> Paidup {
    let mut paidup = Paidup::start_with(settings);
    let api_url = format!("{}/api", paidup.url);
    paidup.set(&[("FYSO_TEAMS_SMOKE_API_URL", &api_url), ("FYSO_TEAMS_SOURCE_ID", "tenant_teams")]);
    paidup.register_teams_and_ada();
    paidup.as_user("ada@example.com", "member");
    paidup
}

#[test]
fn it_does_nothing_unless_asked() {
    let paidup = installation(&[]);
    assert_mentions(&paidup.run(&["smoke"]).succeeds().output, &["PAIDUP_SMOKE_RUN", "--run"]);
    assert_omits(&paidup.run(&["smoke", "--help"]).succeeds().output, &["FYSO"]);
    assert_eq!(paidup.total(""), 0);

    let report = paidup.run_with(&["smoke"], &[("FYSO_TEAMS_PAYMENT_SMOKE", "1")]).succeeds().output;
    assert_mentions(&report.to_lowercase(), &["pass", "skipped"]);
    assert_eq!(paidup.total("signatureStatus=missing"), 1);
}

#[test]
fn it_fails_for_a_server_or_proxy_that_lets_strangers_in() {
    let (paidup, careless) = (installation(&[]), Mock::accepting());
    for name in ["FYSO_TEAMS_SMOKE_API_URL", "FYSO_TEAMS_SMOKE_WORLD_URL"] {
        paidup.run_with(&RUN, &[(name, &format!("{}/api", careless.url))]).fails_with(&["200"]);
    }
}

#[test]
fn its_expectations_fail_until_the_org_has_paid() {
    let paidup = installation(&[]);
    let database =
        [("PAIDUP_SMOKE_DATABASE_URL", paidup.database_url()), ("PAIDUP_SMOKE_TARGET_EMAIL", "ada@example.com")];
    let smoke = |expectation| paidup.run_with(&RUN, &[&LOGIN[..], &database, &[expectation]].concat());
    let expectations = [("PAIDUP_SMOKE_EXPECT_ACTIVE_ENTITLEMENT", "1"), ("PAIDUP_SMOKE_EXPECT_WEBHOOK_EVENTS", "1")];
    assert_omits(&smoke(("PAIDUP_SMOKE_EXPECT_WEBHOOK_EVENTS", "")).succeeds().output, &[PASSWORD]);
    smoke(("PAIDUP_SMOKE_PASSWORD", "a wrong password")).fails_with(&["401"]);
    for expectation in expectations {
        smoke(expectation).fails_with(&[]);
    }
    paidup.accept(&[active("ada")]);
    for expectation in expectations {
        smoke(expectation).succeeds();
    }
}

#[test]
fn its_database_checks_need_only_the_right_to_read() {
    if !on_postgres() {
        return;
    }
    let (paidup, role) = (installation(&[]), format!("reader_{:x}", rand::random::<u64>()));
    paidup.accept(&[active("ada")]);
    paidup.database().execute(&format!("CREATE ROLE {role} LOGIN IN ROLE pg_read_all_data"));
    let mut url = url::Url::parse(paidup.database_url()).unwrap();
    url.set_username(&role).unwrap();
    let settings = [
        ("PAIDUP_SMOKE_DATABASE_URL", url.as_str()),
        ("PAIDUP_SMOKE_TARGET_EMAIL", "ada@example.com"),
        ("PAIDUP_SMOKE_EXPECT_ACTIVE_ENTITLEMENT", "1"),
        ("PAIDUP_SMOKE_EXPECT_WEBHOOK_EVENTS", "1"),
    ];
    let report = paidup.run_with(&RUN, &settings);
    paidup.database().execute(&format!("DROP ROLE {role}"));
    assert_mentions(&report.succeeds().output, &["org_ada"]);
}

#[test]
fn it_checks_paddles_destination_and_buys_only_when_told_to() {
    let paddle = Paddle::start();
    let paidup = installation(&paddle.settings());
    let events =
        providers::paddle::PROFILE.needed_events.iter().map(|name| json!({ "name": name })).collect::<Vec<_>>();
    let destination = json!({ "destination": format!("{}{PADDLE_ROUTE}", paidup.url) });
    for (flawed, cause) in [
        (destination.with("destination", "https://elsewhere.example/hooks"), "destination"),
        (destination.with("active", false), "active"),
        (destination.with("endpoint_secret_key", "pdl_ntfset_another"), "secret"),
        (destination.with("subscribed_events", &events[1..]), "subscription.created"),
    ] {
        paddle.overwrite("/notification-settings", flawed);
        assert_omits(&paidup.run(&RUN).fails_with(&[cause]).output, &[SECRET, "pdl_ntfset_another"]);
    }
    paddle.overwrite("/notification-settings", destination);
    let purchases = || paddle.mock.requests().iter().filter(|request| request.method == "POST").count();
    paidup.run_with(&RUN, &LOGIN).succeeds();
    assert_eq!(purchases(), 0);
    paidup.run_with(&RUN, &[LOGIN[0], LOGIN[1], ("PAIDUP_SMOKE_CREATE_CHECKOUT", "1")]).succeeds();
    assert_eq!(purchases(), 1);
}

#[test]
fn to_lack_the_events_of_invoices_is_advice_until_a_subscription_is_invoiced() {
    let paddle = Paddle::start();
    let paidup = installation(&paddle.settings());
    let events = Value::from_iter(providers::paddle::PROFILE.needed_events.iter().map(|name| json!({ "name": name })));
    let destination = json!({ "destination": format!("{}{PADDLE_ROUTE}", paidup.url), "subscribed_events": events });
    paddle.overwrite("/notification-settings", destination);
    paddle.sell("bob", "pri_teams");
    let lacking = ["transaction.billed", "transaction.past_due", "transaction.canceled", "business.updated"];
    let with_database = [("PAIDUP_SMOKE_DATABASE_URL", paidup.database_url())];
    assert_mentions(&paidup.run_with(&RUN, &with_database).succeeds().output, &lacking);

    // The ledger knows of one.
    paidup.accept(&[invoiced(active("ada"))]);
    wait_until("it is listed", || paidup.read("/subscriptions")["total"] == 1);
    paidup.run_with(&RUN, &with_database).fails_with(&lacking);
    paidup.accept(&[invoiced(subscription("ada", 0, "canceled"))]);
    wait_until("it is canceled", || paidup.read("/subscriptions?status=canceled")["total"] == 1);
    paidup.run_with(&RUN, &with_database).succeeds();

    // Only Paddle does.
    paddle.run(|account| {
        let id = account.create_transaction(order("cy", "pri_teams"))?;
        let terms = emulator::account::InvoiceTerms { days: 30, company: None, purchase_order_number: None };
        account.sell_by_invoice(&id, Default::default(), terms)
    });
    paidup.run(&RUN).fails_with(&lacking);
}
