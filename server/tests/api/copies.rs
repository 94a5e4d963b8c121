//! An app's copy of access ends up true: after a restore, after loading history, and by a resync.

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
    paidup.accept(&[active("ada")]);
    wait_for_copy(&receiver, "org_id=org_ada", json!({ "active": true }));
    paddle.hold("/subscriptions", subscription("ada", -1, "canceled")["data"].take());
    paddle.hold("/subscriptions", active("old")["data"].take());
    for number in 0..70 {
        let bought = purchase(&number.to_string(), -1).with("data.custom_data.org_id", "org_old");
        paddle.hold("/transactions", bought["data"].clone());
    }
    paidup.run(&["sync", "--full"]).succeeds();
    wait_for_copy(&receiver, "org_id=org_ada", json!({ "active": false }));
    let olds = || paidup.read("/standings?q=org_old")["accounts"][0]["entitlements"].as_array().map(Vec::len);
    wait_until("all of it is projected", || olds() == Some(71));
    assert_eq!(after_the_next_news(&paidup, &receiver, "new"), ["org_id=org_ada"]);
}
