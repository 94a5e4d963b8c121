//! The console takes input as people type it, and doesn't get in their way.

use crate::harness::*;

fn start() -> (Paidup, Client) {
    let paidup = Paidup::start_with(&crate::channels::TO_LOOPBACK);
    paidup.register_teams_and_ada();
    let browser = paidup.as_user("root@example.com", "superadmin");
    (paidup, browser)
}

#[test]
fn pasted_emails_are_split_and_a_wrong_one_is_named_by_its_label() {
    let (paidup, browser) = start();
    let save = |emails| browser.submit("put_org", &[("org_id", "acme"), ("admin_emails", emails)]);
    let refusal = save("a@example.com; b@example.com@example.com")["Refused"]["message"].clone();
    assert_mentions(refusal.text(), &["Item 2 of the admin emails must be an email address"]);
    save("a@example.com;Bob B <b@example.com>");
    assert_has(&paidup.read("/orgs")["orgs"][0], json!({ "admin_emails": ["a@example.com", "b@example.com"] }));
}

#[test]
fn a_channel_that_would_hear_nothing_is_flagged_and_ticks_no_step() {
    let ((_paidup, browser), chat) = (start(), Mock::accepting());
    let add = |events, app_key| {
        let fields =
            [("kind", "slack"), ("url", &*chat.url), ("environment", "prod"), ("events", events), ("app_key", app_key)];
        browser.submit("add_channel", &fields)
    };
    let doubts = ["subscription.cancelled. Did you mean subscription.canceled?", "the key temas. Did you mean teams?"];
    assert_mentions(add("subscription.cancelled; alert.sync_failng", "temas")["Caution"].text(), &doubts);
    assert_mentions(&browser.page_text("channels"), &doubts);
    // One app's channel gets alerts only by name.
    assert!(add("* transaction.pa* order.completed", "teams")["Done"].is_string());
    assert_mentions(&browser.page_text("settings/setup"), &["payments are at risk To do"]);
    add("alert.*", "");
    assert_mentions(&browser.page_text("settings/setup"), &["payments are at risk Done"]);
}

#[test]
fn no_page_is_a_dead_end() {
    let (paidup, browser) = start();
    paidup.accept(&[active("ada"), active("bob"), active("cy")]);
    for (asked, last) in [
        ("paddle-webhooks?limit=2&page=99", "paddle-webhooks?limit=2&page=2"),
        ("settings/audit?page=99", "settings/audit"),
        ("settings/orgs?page=99", "settings/orgs"),
        ("accounts?org_id=org_ada&page=99", "accounts?org_id=org_ada"),
    ] {
        assert_eq!(browser.get(&format!("/superadmin/{asked}")).header("location"), format!("/superadmin/{last}"));
    }
    let delivery = format!("/superadmin/paddle-webhooks/{}?back=", paidup.newest()["id"].text());
    let back = "%2Fsuperadmin%2Fpaddle-webhooks%3Fq%3Dsub_cy";
    assert_mentions(&browser.get("/superadmin/paddle-webhooks?q=sub_cy").body, &[&format!("{delivery}{back}")]);
    assert_mentions(
        &browser.get(&format!("{delivery}{back}")).body,
        &["href=\"/superadmin/paddle-webhooks?q=sub_cy\""],
    );
    assert_omits(&browser.get(&format!("{delivery}//example.com")).body, &["href=\"//example.com"]);
}
