//! What a superadmin is told of keys, secrets and colleagues, and can do about them.

use crate::harness::*;

const KEYS: &str = "settings/keys";
const NEW_SECRET: &str = "pdl_ntfset_01the_next_secret_NEXT";

#[test]
fn each_key_and_secret_shows_its_last_use_in_any_order_of_the_setting() {
    let mut paidup = Paidup::start_with(&[("PADDLE_WEBHOOK_SECRET", &format!("{SECRET},{NEW_SECRET}"))]);
    let (browser, used, _) =
        (paidup.as_user("root@example.com", "superadmin"), paidup.new_key("access"), paidup.new_key("read"));
    assert_mentions(&browser.page_text(KEYS), &["…+3/y No use recorded", "…NEXT No use recorded"]);
    assert_mentions(&browser.page_text("settings/setup"), &["Ask who has access To do", "/api/access?org_id=ORG"]);

    assert_eq!(paidup.deliver_signed_by(NEW_SECRET, &active("ada")).status, 200);
    assert_eq!(paidup.bearing(&used).get("/api/access?org_id=org_ada").status, 200);
    wait_until("the secret's use", || !browser.page_text(KEYS).contains("…NEXT No use"));
    wait_until("the key's use", || browser.page_text("settings/setup").contains("Ask who has access Done"));
    let keys = paidup.read("/keys");
    assert!(keys["keys"][0]["last_used_at"].is_string() && keys["keys"][1]["last_used_at"].is_null(), "{keys}");

    paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", &format!("{NEW_SECRET},{SECRET}"))]);
    let page = paidup.as_user("two@example.com", "superadmin").page_text(KEYS);
    assert_mentions(&page, &["…+3/y No use recorded"]);
    assert_omits(&page, &["…NEXT No use", "ADMIN_SECRET No use", NEW_SECRET]);
}

#[test]
fn a_second_providers_keys_are_told_apart() {
    let paidup = Paidup::start_for_waffo();
    let browser = paidup.as_user("root@example.com", "superadmin");
    let event = waffo_event("ada", -1, "order.completed").with("mode", "test");
    assert_eq!(paidup.deliver_from_waffo(&WAFFO_TEST, &event).status, 200);
    wait_until("the key's use", || !browser.page_text(KEYS).contains("TEST_PUBLIC_KEY No use"));
    assert_mentions(&browser.page_text(KEYS), &["PROD_PUBLIC_KEY No use recorded"]);
}

#[test]
fn a_superadmin_changes_a_colleagues_role_and_password_and_not_their_own() {
    let paidup = Paidup::start();
    let (root, sam) = (paidup.as_user("root@example.com", "superadmin"), paidup.as_user("sam@example.com", "support"));
    let users = paidup.read("/users");
    let id =
        |email: &str| users["users"].as_array().unwrap().iter().find(|it| it["email"] == email).unwrap()["id"].text();
    let (of_sam, of_root) = (("id", id("sam@example.com")), ("id", id("root@example.com")));

    assert!(root.submit("change_role", &[of_sam, ("role", "superadmin")])["Ask"].is_object());
    assert_eq!(sam.get("/superadmin/settings/users").status, 403);
    root.confirm("change_role", &[of_sam, ("role", "superadmin")]);
    assert_eq!(sam.get("/superadmin/settings/users").status, 200);

    let password = root.confirm("reset_password", &[of_sam])["Reveal"]["value"].clone();
    assert_eq!(sam.get("/superadmin/settings/users").status, 303);
    assert_eq!(paidup.log_in("sam@example.com", PASSWORD).status, 401);
    assert_eq!(paidup.log_in("sam@example.com", password.text()).status, 200);

    assert_eq!(root.confirm("change_role", &[of_root, ("role", "member")])["Refused"]["status"], 409);
    assert_eq!(root.confirm("reset_password", &[of_root])["Refused"]["status"], 409);
    let trail = root.page_text("settings/audit?q=SAM+role");
    assert_mentions(&trail, &["root@example.com Changed a role sam@example.com support → superadmin"]);
    assert_omits(&trail, &["Signed in"]);
}

#[test]
fn the_trail_has_the_sign_ins_of_staff_and_what_changed_in_a_channel() {
    let paidup = Paidup::start_with(&crate::channels::TO_LOOPBACK);
    let (root, receiver) = (paidup.as_user("root@example.com", "superadmin"), Mock::accepting());
    paidup.as_user("member@example.com", "member");
    let signed_in = root.page_text("settings/audit?q=signed+in");
    assert_mentions(&signed_in, &["root@example.com Signed in root@example.com from 127.0.0.1"]);
    assert_omits(&signed_in, &["member@"]);

    let added = paidup.change("POST", "/channels", json!({ "kind": "http", "url": receiver.url, "events": ["*"] }));
    let change = json!({ "events": ["alert.*"], "url": format!("{}/a-token", receiver.url) });
    paidup.change("PATCH", &format!("/channels/{}", added["id"].text()), change);
    assert_eq!(paidup.read("/audit")["entries"][0]["detail"], "events: * → alert.*; new URL");
    assert_mentions(&root.page_text("settings/audit?q=%25"), &["No entry has all of these words."]);
}

#[test]
fn an_ended_session_is_reported_and_a_first_visit_is_not() {
    let paidup = Paidup::start();
    let led_to = |client: Client| client.get("/superadmin/recovery").header("location").to_owned();
    let ended = led_to(paidup.stranger().with_header("Cookie", "paidup_session=paidup_st_gone"));
    let posted = paidup.stranger().post_form("/console/sync", "_page=/superadmin/recovery");
    assert_eq!(posted.header("location"), ended);
    assert_mentions(&paidup.stranger().get(&ended).body, &["Your session has ended"]);
    assert_omits(&paidup.stranger().get(&led_to(paidup.stranger())).body, &["Your session has ended"]);
}
