//! Signing secrets, and what receivers' replies may not give away.

use base64::{Engine, prelude::BASE64_STANDARD};

use crate::{channels::*, harness::*};

const TOKEN: &str = "S3cr3t/T0ken+0123";
const IN_URL: &str = "S3cr3t%2FT0ken%2B0123";

#[test]
fn the_old_secret_signs_too_for_a_day() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let [old, new] = [1, 2].map(|byte| format!("whsec_{}", BASE64_STANDARD.encode([byte; 32])));
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]).with("secret", old.as_str()));
    // Saving the same secret again is no rotation.
    for _ in 0..2 {
        assert_omits(&paidup.change("PATCH", &channel, json!({ "secret": new })).to_string(), &[&old, &new]);
    }
    let let_pass = |time: i64| {
        paidup.database().execute(&format!("UPDATE channels SET old_secret_until = old_secret_until - {time}"));
    };
    let_pass(23 * billing::HOUR);
    paidup.accept(&[active("ada")]);
    let request = &receiver.wait_for(1)[0];
    assert_eq!(request.header("webhook-signature"), [&new, &old].map(|it| signature_by(it, request)).join(" "));

    let_pass(billing::HOUR);
    paidup.accept(&[active("bob")]);
    assert_signed_with(&new, &receiver.wait_for(2)[1]);
}

#[test]
fn a_token_that_the_receiver_echoes_is_neither_shown_nor_stored() {
    let receiver = Mock::start(|request, _| {
        answer(
            500,
            json!({ "url": request.uri.to_string(), "token": request.parameter("token"), "why": "no such hook" }),
        )
    });
    let mut paidup = Paidup::start_with(&TO_LOOPBACK);
    let channel = add_channel(&paidup, http(&format!("{}/hook?a=1&token={IN_URL}", receiver.url), &["subscription.*"]));
    paidup.accept(&[active("ada")]);
    let shown = settled(&paidup, &channel, 1).to_string();
    assert_mentions(&shown, &["no such hook", "/hook?•••"]);
    assert_omits(&(shown + &paidup.stop().output), &["T0ken"]);
    assert_eq!(paidup.database().count("attempts WHERE response_body LIKE '%T0ken%'"), 0);
}

#[test]
fn a_token_that_the_first_release_stored_is_masked_also_after_the_url_changes() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&format!("{}/hook?token={IN_URL}", receiver.url), &["subscription.*"]));
    paidup.accept(&[active("ada")]);
    settled(&paidup, &channel, 1);
    paidup.database().execute(&format!("UPDATE attempts SET response_body = 'seen {TOKEN}, cut at {}'", &TOKEN[..12]));
    let masked =
        json!({ "response_body": "seen •••, cut at •••", "history": [{ "response_body": "seen •••, cut at •••" }] });
    assert_has(&messages(&paidup, &channel)[0], masked.clone());
    paidup.change("PATCH", &channel, json!({ "url": receiver.url }));
    assert_has(&messages(&paidup, &channel)[0], masked);
}

#[test]
fn erasure_reaches_a_reply_that_quotes_the_buyer() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::start(|request, _| answer(200, request.json())));
    let channel = add_channel(&paidup, http(&receiver.url, &["customer.*"]));
    paidup.accept(&[customer("ada", -1, "ada@example.com"), customer("bob", -1, "bob@example.com")]);
    assert_mentions(&settled(&paidup, &channel, 2).to_string(), &["ada@example.com"]);
    paidup.change("DELETE", "/customers/ctm_ada/personal-data", json!({}));
    let shown = settled(&paidup, &channel, 2).to_string();
    assert_omits(&shown, &["ada@example.com"]);
    assert_mentions(&shown, &["bob@example.com"]);
}
