//! Support finds anyone by what the customer gives them.

use crate::harness::*;

fn named(buyer: &str, on: i64, name: &str, email: &str) -> Value {
    customer(buyer, on, email).with("data.name", name)
}

fn shop() -> (Paidup, Client) {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    let declined = payment("bob", -2).with("event_type", "transaction.payment_failed").with("data.status", "ready");
    paidup.accept(&[
        named("ada", -30, "Zoë Byron", "byron@old.example"),
        named("ada", -10, "Zoë Müller-Sørensen", "zoe@new.example"),
        active("ada"),
        named("bob", -3, "Bob Núñez", "bob@example.com"),
        declined.with("data.subscription_id", Value::Null),
    ]);
    let browser = paidup.as_user("root@example.com", "superadmin");
    wait_until("the list", || browser.page_text("accounts").contains("zoe@new.example"));
    (paidup, browser)
}

fn encoded(text: &str) -> String {
    url::form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

#[test]
fn an_account_is_found_however_its_buyer_is_written() {
    let (paidup, browser) = shop();
    let search = |text: &str| browser.page_text(&format!("accounts?q={}", encoded(text)));
    for text in ["sorensen zoe", "MÜLLER, Zoe", "Z <zoe@new.example>", "Zoe Muller <private@example.org>"] {
        assert_mentions(&search(text), &["1 account", "Zoë Müller-Sørensen"]);
        assert_omits(&search(text), &["Other people"]);
    }
    assert_eq!(paidup.read("/standings?q=sorensen+zoe")["total"], 1);
    for former in ["byron@old.example", "byron zoe", "@OLD."] {
        assert_mentions(&search(former), &["Zoë Müller-Sørensen", "Formerly Zoë Byron, byron@old.example."]);
    }
    for pasted in ["byron@old.example", "Zoë <Byron@old.example>"] {
        let found = browser.get(&format!("/superadmin/accounts?find={}", encoded(pasted)));
        assert_eq!(found.header("location"), "/superadmin/accounts?org_id=org_ada");
    }
    for declined in ["nunez", "bob@example.com"] {
        assert_mentions(&search(declined), &["Bob Núñez", "Their payment was declined."]);
    }
    assert_mentions(&search("org_adda"), &["No account found", "the unknown org “org_adda”"]);
}

#[test]
fn an_erased_person_is_found_by_no_name_that_they_had() {
    let (paidup, browser) = shop();
    paidup.change("DELETE", "/customers/ctm_ada/personal-data", json!({}));
    for text in ["byron", "sorensen", "new.example"] {
        wait_until(text, || browser.page_text(&format!("accounts?q={text}")).contains("No account found"));
    }
    assert_eq!(paidup.database().count("paddle_webhook_events WHERE buyer IS NOT NULL"), 1);
}

#[test]
fn deliveries_are_found_by_a_linked_org_an_email_and_their_own_id() {
    let (paidup, _) = shop();
    paidup.accept(&[orphan("cy"), orphan("cyril")]);
    assert_eq!(paidup.total("q=acme"), 0);
    paidup.change("PUT", "/links/sub_cy", json!({ "org_id": "acme" }));
    assert_has(&paidup.deliveries("q=acme")["logs"], json!([{ "subscription_id": "sub_cy" }]));
    assert_eq!(["q=acme", "q=Zoe@new.example", "q=byron@old.example"].map(|query| paidup.total(query)), [1, 3, 3]);
    let id = paidup.newest()["id"].clone();
    assert_has(&paidup.deliveries(&format!("q={}", id.text()))["logs"], json!([{ "id": id }]));

    paidup.change("POST", "/paddle-webhooks/retry?q=zoe@new.example", json!({}));
    assert_omits(&paidup.read("/audit").to_string(), &["zoe"]);
}
