//! `paidup support replay-app-entitlement` and `paidup simulate`.

use crate::harness::*;

fn replay(paidup: &Paidup, settings: Settings) -> Finished {
    let required = [
        ("SUPPORT_ACCOUNT_EMAIL", "Ada@example.com"),
        ("SUPPORT_PADDLE_SUBSCRIPTION_ID", "sub_ada"),
        ("SUPPORT_PADDLE_CUSTOMER_ID", "ctm_ada"),
        ("SUPPORT_PERIOD_END", &day(10).to_string()),
    ];
    paidup.run_with(&["support", "replay-app-entitlement"], &[&required, settings].concat())
}

const SEND: (&str, &str) = ("PADDLE_REPLAY_SEND", "1");

#[test]
fn a_replay_is_a_dry_run_until_it_is_sent_and_real_events_overrule_it() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    let dry = replay(&paidup, &[("SUPPORT_EVENT_ID", "evt_by_hand")]).succeeds().output;
    assert_mentions(&dry, &["org_ada", "tenant_teams", "evt_by_hand", "support_replay"]);
    assert_omits(&dry, &[SECRET]);
    assert_eq!(paidup.total(""), 0);

    replay(&paidup, &[SEND]).succeeds();
    let row = json!({ "origin": "support_replay", "event_type": "subscription.created", "handler": "app_entitlement", "error": null });
    assert_has(&paidup.newest(), row);
    assert_has(
        &paidup.access("org_id=org_ada")["entitlements"],
        json!([{ "app_key": "teams", "reason": "trialing", "until": day(17) }]),
    );

    paidup.accept(&[subscription("ada", 1, "paused")]);
    assert_eq!(paidup.reasons("ada"), ["paused"]);
}

#[test]
fn a_replay_that_cannot_be_right_says_why_and_sends_nothing() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    for (name, value, cause) in [
        ("SUPPORT_PERIOD_END", "", "SUPPORT_PERIOD_END"),
        ("SUPPORT_PERIOD_END", "next month", "time"),
        ("SUPPORT_ACCOUNT_EMAIL", "nobody@example.com", "nobody@example.com"),
        ("SUPPORT_EVENT_TYPE", "subscription.canceled", "subscription.trialing"),
        ("PADDLE_WEBHOOK_SECRET", "", "PADDLE_WEBHOOK_SECRET"),
    ] {
        replay(&paidup, &[SEND, (name, value)]).fails_with(&[cause]);
    }
    paidup.change("PUT", "/orgs/org_second", json!({ "admin_emails": ["ada@example.com"] }));
    replay(&paidup, &[SEND]).fails_with(&["org_ada", "org_second"]);
    assert_eq!(paidup.total(""), 0);

    replay(&paidup, &[SEND, ("SUPPORT_ORG_ID", "org_second"), ("PADDLE_WEBHOOK_SECRET", "mistyped")])
        .fails_with(&["400"]);
    replay(&paidup, &[SEND, ("SUPPORT_ORG_ID", "org_second"), ("SUPPORT_SUBSCRIPTION_STATUS", "active")]).succeeds();
    assert_eq!(paidup.reasons("second"), ["active"]);
}

#[test]
fn the_api_replays_too() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    let request = json!({
        "account_email": "ada@example.com", "subscription_id": "sub_ada", "customer_id": "ctm_ada", "period_end": day(9),
    });
    assert_has(
        &paidup.change("POST", "/support/replay", request.clone()),
        json!({ "org_id": "org_ada", "sent": false }),
    );
    assert_eq!(paidup.total(""), 0);
    paidup.change("POST", "/support/replay", request.with("send", true));
    assert_eq!(paidup.reasons("ada"), ["trialing"]);
}

/// The reason of the subscription or purchase that the newest row is about.
fn newest_reason(paidup: &Paidup) -> Value {
    let rows = paidup.deliveries("handler=app_entitlement");
    paidup.access(&format!("org_id={}", rows["logs"][0]["org_id"].text()))["entitlements"][0]["reason"].take()
}

#[test]
fn each_simulated_story_arrives_whole_however_it_is_sent() {
    let paidup = Paidup::start_with(&[("PAIDUP_ENV", "sandbox")]);
    for (scenario, reason) in [
        ("checkout", "active"),
        ("trial", "trialing"),
        ("renewal", "active"),
        ("dunning", "grace"),
        ("pause", "paused"),
        ("cancel", "canceled"),
        ("refund", "refunded"),
        ("chargeback", "chargeback"),
        ("one-time", "purchased"),
    ] {
        paidup.run(&["simulate", scenario, "--shuffle", "--duplicate"]).succeeds();
        assert_eq!(newest_reason(&paidup), reason, "{scenario}");
    }
    assert_eq!(paidup.total("errors=true"), 0);
    assert_eq!(paidup.total(""), 2 * paidup.database().count("paddle_webhook_events") as u64);
}

#[test]
fn simulate_signs_for_any_receiver_and_fails_if_it_refuses() {
    let (paidup, receiver) = (Paidup::stopped(), Mock::accepting());
    paidup.run(&["simulate", "checkout", "--url", &receiver.url]).succeeds();
    let verifier = providers::paddle::Verifier::new([SECRET], 300);
    for request in receiver.wait_for(4) {
        assert_eq!(verifier.verify(request.header("paddle-signature"), request.body.as_bytes(), now()), Ok(0));
        assert!(request.json()["event_id"].text().starts_with("ntfsimevt_"));
    }
    let refusing = Mock::start(|_, _| answer(400, json!({})));
    paidup.run(&["simulate", "checkout", "--url", &refusing.url]).fails_with(&["400"]);
}

#[test]
fn simulate_sends_waffo_stories_with_a_key_that_it_prints() {
    let mut paidup = Paidup::start_with(&[("PAIDUP_ENV", "sandbox"), ("WAFFO_STORE_ID", "STO_ours")]);
    let simulate = ["simulate", "refund", "--provider", "waffo"];
    let advice = paidup.run(&simulate).fails_with(&["WAFFO_WEBHOOK_TEST_PUBLIC_KEY"]).output;
    let key = advice.split(['=', ' ', '\n', '"']).find(|word| word.starts_with("MII")).unwrap();

    paidup.restart_with(&[("WAFFO_WEBHOOK_TEST_PUBLIC_KEY", key)]);
    paidup.run(&simulate).succeeds();
    assert_eq!(newest_reason(&paidup), "refunded");
}
