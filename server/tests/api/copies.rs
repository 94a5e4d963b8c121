//! An app's copy of access ends up true: after a restore, after loading history, and by a resync.

use emulator::account::EffectiveFrom;

use crate::{channels::*, grants::grant, harness::*, plans::*, projector::*};

fn wait_for_copy(receiver: &Mock, account: &str, expected: Value) -> u64 {
    let told = || copy(receiver).remove(account).filter(|it| has(it, &expected));
    wait_for("the copy is as expected", told)["version"].as_u64().unwrap()
}

#[test]
fn versions_go_on_rising_after_the_database_has_gone_back() {
    let (mut paidup, receiver, _) = watched();
    let mut highest = 0;
    for (on, status) in [(-9, "active"), (-8, "paused"), (-7, "active")] {
        paidup.accept(&[subscription("ada", on, status)]);
        let version = wait_for_copy(&receiver, "org_id=org_ada", json!({ "active": status == "active" }));
        assert!(highest < version && version < 1 << 31);
        highest = version;
    }
    paidup.stop();
    paidup.database().execute("UPDATE paidup_standings SET version = 1; UPDATE counters SET access_version = 1");
    let start_of_2025 = 1_735_689_600;
    wait_until("the clock has passed the last version", || now().seconds() > start_of_2025 + highest.cast_signed());
    paidup.restart();
    paidup.accept(&[subscription("ada", -1, "canceled")]);
    wait_for_copy(&receiver, "org_id=org_ada", json!({ "active": false }));
}

#[test]
fn an_erased_account_that_comes_back_has_a_higher_version() {
    let (paidup, receiver, _) = watched();
    publish_pricing(&paidup);
    let zoes = grant("zoe", "pro").with("org_id", Value::Null).with("email", "zoe@example.com");
    paidup.change("PUT", "/grants/first", zoes.clone());
    wait_for_copy(&receiver, "email=zoe@example.com", json!({ "active": true }));
    paidup.database().execute("UPDATE paidup_standings SET version = 2000000000");
    paidup.change("DELETE", "/customers/zoe@example.com/personal-data", Value::Null);
    paidup.change("PUT", "/grants/second", zoes);
    wait_for_copy(&receiver, "email=zoe@example.com", json!({ "active": true, "version": 2_000_000_001 }));
}

#[test]
fn a_full_sync_tells_of_a_known_account_and_not_of_one_that_it_brings_page_by_page() {
    let ((mut paidup, receiver, _), paddle) = (watched(), Paddle::start());
    paidup.restart_with(&[&paddle.settings()[..], &[("PAIDUP_SYNC_INTERVAL", "0")]].concat());
    let ada = paddle.sell("ada", "pri_teams");
    paidup.accept(&paddle.take_webhooks());
    wait_for_copy(&receiver, "org_id=org_ada", json!({ "active": true }));
    paddle.cancel(&ada, EffectiveFrom::Immediately);
    paddle.sell("old", "pri_teams");
    for _ in 0..70 {
        paddle.sell("old", "pri_life");
    }
    paddle.empty_feed();
    paidup.run(&["sync", "--full"]).succeeds();
    wait_for_copy(&receiver, "org_id=org_ada", json!({ "active": false }));
    let olds = || paidup.read("/standings?q=org_old")["accounts"][0]["entitlements"].as_array().map(Vec::len);
    wait_until("all of it is projected", || olds() == Some(71));
    assert_eq!(after_the_next_news(&paidup, &receiver, "new"), ["org_id=org_ada"]);
}

#[test]
fn a_resync_sends_one_channel_every_account_under_a_new_version() {
    let (paidup, old, _) = watched();
    publish_pricing(&paidup);
    paidup.accept(&[active("ada")]);
    wait_for_copy(&old, "org_id=org_ada", json!({ "active": true }));
    paidup.change("PUT", "/links/sub_ada", json!({ "org_id": "org_heir" }));
    let before = wait_for_copy(&old, "org_id=org_ada", json!({ "active": false }));
    let (new, narrow) = (Mock::accepting(), Mock::accepting());
    let channel = add_channel(&paidup, http(&new.url, &["access.*"]));
    import(&paidup, (0..300).map(|number| active(&number.to_string())));
    assert_eq!(paidup.change("POST", &format!("{channel}/resync"), json!({}))["queued"], 302);
    wait_until("all have arrived", || copy(&new).len() == 302);
    let resent = wait_for_copy(&new, "org_id=org_ada", json!({ "active": false, "entitlements": [] }));
    let heirs = wait_for_copy(&new, "org_id=org_heir", paidup.access("org_id=org_heir"));
    assert!(resent > before && copy(&old).len() == 2);
    assert_eq!(paidup.read("/standings?q=org_heir")["accounts"][0]["version"], heirs);

    paidup.accept(&[subscription("ada", -1, "canceled")]);
    wait_for_copy(&new, "org_id=org_heir", json!({ "active": false }));

    let channel = add_channel(&paidup, http(&narrow.url, &["*"]).with("app_key", "notes"));
    paidup.change("POST", &format!("{channel}/resync"), json!({}));
    assert!(narrow.wait_for(302).iter().all(|it| !it.body.contains("teams")));
}

#[test]
fn a_resync_needs_an_enabled_channel_that_takes_changes_of_access() {
    let (paidup, receiver, channel) = watched();
    let resync = |channel: &str| paidup.admin("POST", &format!("{channel}/resync"), json!({}));
    assert_eq!(resync(&channel).data()["queued"], 0);
    resync("/channels/none").refusal(404);
    let alerts = add_channel(&paidup, http(&receiver.url, &["alert.*"]));
    assert_mentions(&resync(&alerts).refusal(409).1, &["access.changed"]);
    paidup.change("PATCH", &channel, json!({ "enabled": false }));
    assert_mentions(&resync(&channel).refusal(409).1, &["paused"]);
}
