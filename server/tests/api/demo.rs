//! `paidup serve --demo`.

use crate::harness::*;

#[test]
fn the_demo_has_traffic_of_every_outcome_and_leaves_the_real_database_alone() {
    let mut paidup = Paidup::start();
    paidup.accept(&[active("ada")]);
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    wait_until("every outcome", || {
        paidup.deliveries("")["summary"].as_object().unwrap().values().all(|count| count != 0)
    });
    assert_eq!(paidup.reasons("ada").len(), 0);

    paidup.restart();
    assert_eq!(paidup.total(""), 1);
}

#[test]
fn the_demo_has_a_month_of_history_each_finding_and_a_payment_to_rescue() {
    let mut paidup = Paidup::stopped();
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    wait_until("the rejected checkout", || paidup.read("/status")["trouble"]["held"] == 9);
    let chart = paidup.read(&format!("/paddle-webhooks/chart?from={}&to={}", day(-28), day(-1)));
    let bars: Vec<_> = chart["bars"].as_array().unwrap().iter().map(|bar| bar["accepted"].as_i64().unwrap()).collect();
    assert!(bars.iter().filter(|count| **count > 0).count() >= 26, "{bars:?}");
    assert!(bars.iter().all(|count| count * 8 < bars.iter().sum()), "{bars:?}");
    assert!(
        paidup.deliveries(&format!("to={}", day(-20)))["logs"][0]["handling_micros"].as_i64().unwrap() < billing::HOUR
    );

    for kind in ["no_owner", "unlisted", "billed_without_access", "billed_twice", "renewal_missing", "invoice_overdue"]
    {
        wait_until(kind, || {
            (1..=2).contains(&paidup.read(&format!("/standings?finding={kind}"))["total"].as_i64().unwrap())
        });
    }
    assert_has(&paidup.access("org_id=org_town-library"), json!({ "apps": { "teams": { "plan": "pro" } } }));
    let invoiced = json!({ "company": "Larkfield Shipping Ltd", "apps": { "teams": { "limits": { "seats": 200 } } } });
    wait_until("the company", || has(&paidup.read("/standings?q=PO-40417")["accounts"], &json!([invoiced])));

    let org = format!("org_id={}", paidup.deliveries("signatureStatus=invalid")["logs"][0]["org_id"].text());
    assert_eq!(paidup.access(&org)["active"], false);
    assert_has(
        &paidup.change("POST", "/paddle-webhooks/retry?signatureStatus=invalid", Value::Null),
        json!({ "processed": 9, "failed": 0 }),
    );
    assert_eq!(paidup.access(&org)["active"], true);
}

#[test]
fn the_demo_keeps_its_login_on_the_screen_unless_asked_to_log() {
    let mut paidup = Paidup::stopped();
    for (level, logs_requests) in [("", false), ("info", true)] {
        paidup.set(&[("PAIDUP_LOG", level)]);
        paidup.launch(&["serve", "--demo"]);
        paidup.wait_until_listening();
        wait_until("some traffic", || paidup.total("") > 10);
        let printed = paidup.stop();
        assert_mentions(&printed.stdout, &["Password:"]);
        assert_eq!(printed.output.contains("answered"), logs_requests, "{}", printed.output);
    }
}

#[test]
fn a_command_reaches_the_demo_as_its_banner_says() {
    let mut paidup = Paidup::stopped();
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    let words = shlex::split(&paidup.process().wait_to_print("\n  paidup key create")).unwrap();
    let arguments: Vec<_> = ["key", "create"].into_iter().chain(words.iter().map(String::as_str)).collect();
    let key = paidup.run(&arguments).succeeds().stdout;
    assert_eq!(paidup.bearing(key.trim()).get("/api/access?org_id=nobody").status, 200);

    let on_the_demo = [&["links", "import", "-", "--dry-run"], &arguments[4..]].concat();
    paidup.pipe("id,user_id\nsub_1,u1\n", &on_the_demo).succeeds();

    paidup.run(&["key", "list"]).fails_with(&["To reach the demo, add --database-url"]);
}

#[test]
fn paddle_knows_the_demos_customers_so_a_missing_renewal_can_be_fetched() {
    let mut paidup = Paidup::stopped();
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    wait_until("the whole history", || paidup.read("/status")["trouble"]["held"] == 9);
    let missing = || paidup.read("/standings?finding=renewal_missing");
    assert_eq!(missing()["total"], 1);

    let customer_id = missing()["accounts"][0]["entitlements"][0]["customer_id"].take();
    assert!(paidup.change("POST", "/refresh", json!({ "customer_id": customer_id }))["recovered"].as_i64() > Some(0));
    assert_eq!(missing()["total"], 0);
}

#[test]
fn a_second_demo_leaves_the_first_ones_database_alone() {
    let mut paidup = Paidup::stopped();
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    let key = paidup.bearing(&paidup.new_key("access"));
    paidup.twin().run(&["serve", "--demo"]).fails_with(&["Another demo", "PAIDUP_DATA_DIR"]);
    assert_eq!(key.access("org_id=nobody")["active"], false);
}
