//! What is shown follows from how things are now.

use crate::{
    harness::*,
    plans::{buying, publish_pricing},
};

fn shop() -> (Paidup, Client) {
    let paidup = Paidup::start_with(&crate::channels::TO_LOOPBACK);
    publish_pricing(&paidup);
    let browser = paidup.as_user("root@example.com", "superadmin");
    (paidup, browser)
}

fn wait_for_text(browser: &Client, address: &str, text: &str) {
    wait_until(text, || browser.page_text(address).contains(text));
}

#[test]
fn the_list_and_its_file_keep_two_apps_apart() {
    let (paidup, browser) = shop();
    paidup.change("PUT", "/apps/sheets", json!({ "name": "Sheets", "price_ids": ["pri_sheets"] }));
    let sheets = buying(subscription("ada", -3, "canceled"), "pri_sheets").with("data.id", "sub_sheets");
    paidup.accept(&[buying(active("ada"), "pri_pro"), sheets]);
    let grant = json!({ "org_id": "org_bob", "app_key": "sheets", "ends_at": "2999-04-01", "reason": "A friend" });
    paidup.change("PUT", "/grants/friend", grant);
    wait_for_text(&browser, "accounts", "org_ada Sheets Canceled teams pro Active org_bob Sheets Granted 2999-03-31");

    let file = |query: &str| paidup.get(&format!("{ADMIN}/standings/export.csv?{query}")).body;
    let header = "version,sheets.active,sheets.plan,sheets.status,sheets.until,teams.active,teams.plan,teams.status,";
    assert_mentions(&file(""), &[header, ",false,,canceled,,true,pro,active,\r\n", "T00:00:00.000Z,false,free,,\r\n"]);
    assert_mentions(&file("app_key=sheets"), &["org_ada,ctm_ada,,,,,false,sheets,,canceled,"]);
}

#[test]
fn a_message_says_whom_it_is_about_and_whether_an_app_is_unlocked() {
    let ((paidup, browser), chat) = (shop(), Mock::start(|_, _| answer(200, json!({}))));
    let channel = json!({ "kind": "slack", "url": chat.url, "events": ["access.changed"] });
    let address = format!("channels/{}", paidup.change("POST", "/channels", channel)["id"].text());
    let elsewhere = buying(active("bob"), "pri_other").with("data.custom_data.app_key", "temas");
    paidup.accept(&[
        customer("ada", -21, "ada@example.com").with("data.name", "Ada Lovelace"),
        active("ada"),
        elsewhere,
    ]);
    for title in ["Access changed: teams team active", "Access changed: paid for, but it unlocks no app"] {
        wait_until(title, || chat.requests().iter().any(|request| request.body.contains(title)));
        wait_for_text(&browser, &address, title);
    }
    wait_for_text(&browser, &address, "Ada Lovelace ada@example.com · org_ada");
    assert_mentions(&browser.page_text("accounts?org_id=org_bob"), &["No access", "has “temas”, which unlocks no app"]);
}

#[test]
fn an_event_counts_as_failed_until_it_is_repaired_and_its_alarm_can_be_dismissed() {
    let (paidup, browser) = shop();
    paidup.accept(&[orphan("ada"), orphan("ada"), subscription("bob", -1, "sleeping")]);
    let failed = || {
        let counts =
            ["", "q=sub_", "errors=true"].map(|query| paidup.deliveries(query)["summary"]["errorCount"].clone());
        assert!(counts.iter().all(|count| *count == paidup.total("errors=true")), "{counts:?}");
        (paidup.total("errors=true"), paidup.read("/status")["failed_events"].as_u64().unwrap())
    };
    assert_eq!(failed(), (3, 2));
    paidup.change("PUT", "/links/sub_ada", json!({ "org_id": "org_ada" }));
    assert_eq!(failed(), (1, 1));
    assert_omits(&browser.page_text("paddle-webhooks"), &["names no owner"]);

    browser.confirm("dismiss_failure", &[]);
    assert_eq!(failed(), (1, 0));
    browser.submit("dismiss_failure", &[("id", paidup.newest()["id"].text()), ("undo", "true")]);
    assert_eq!(failed(), (1, 1));
}

#[test]
fn a_dismissal_is_listed_while_its_finding_stands_and_can_be_undone() {
    let (paidup, browser) = shop();
    let second = |buyer: &str, on, status| subscription(buyer, on, status).with("data.id", format!("sub_{buyer}_2"));
    for buyer in ["ada", "bob"] {
        paidup.accept(&[active(buyer), second(buyer, -3, "active")]);
        let org = format!("org_{buyer}");
        browser.submit("dismiss", &[("lookup[org_id]", &org), ("finding", "billed_twice"), ("note", "Two teams")]);
    }
    paidup.accept(&[second("bob", -1, "canceled")]);
    for address in ["attention/dismissed", "accounts?org_id=org_ada"] {
        let page = browser.page_text(address);
        assert_mentions(&page, &["org_ada", "The org pays for teams twice.", "by root@example.com", "Two teams"]);
        assert_omits(&page, &["org_bob"]);
    }
    browser.submit("restore_finding", &[("lookup[org_id]", "org_ada"), ("finding", "billed_twice")]);
    wait_for_text(&browser, "attention", "org_ada");
    assert_mentions(&browser.page_text("attention/dismissed"), &["Nothing is dismissed"]);
}

#[test]
fn rejects_that_are_held_show_whatever_came_before_and_after_them() {
    let (mut paidup, _) = shop();
    for (buyer, secret) in [("ada", "a stranger's"), ("bob", "the next secret"), ("cy", "a stranger's")] {
        assert_eq!(paidup.deliver_signed_by(secret, &active(buyer)).status, 400);
    }
    paidup.accept(&[active("di")]);
    assert_has(&paidup.read("/status"), json!({ "trouble": null, "held": [{ "held": 3, "is_ongoing": false }] }));
    paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", "the next secret")]);
    assert_eq!(paidup.read("/status")["trouble"]["rescuable_now"], true);
}
