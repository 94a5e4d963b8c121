//! Keeping strangers from crowding the provider out.

use crate::harness::*;

/// Documentation addresses, which only ever appear in a header.
fn forwarded_for(paidup: &Paidup, addresses: &str) -> Client {
    paidup.with_header("X-Forwarded-For", addresses)
}

#[test]
fn rejects_past_the_limit_get_429_and_a_signed_delivery_never_does() {
    let paidup = Paidup::start_with(&[("PAIDUP_REJECT_LIMIT", "5")]);
    let reject =
        |number| forwarded_for(&paidup, &format!("192.0.2.{number}")).deliver_signed_by("a guess", &active("eve"));
    let statuses: Vec<_> = (0..60).map(|number| reject(number).status).collect();
    assert_eq!(statuses, [[400; 5].as_slice(), &[429; 55]].concat());
    wait_until("the count", || paidup.newest()["error"].text().ends_with(": 55."));

    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.total(""), 7);
}

#[test]
fn a_limit_of_zero_is_no_limit() {
    let paidup = Paidup::start_with(&[("PAIDUP_REJECT_LIMIT", "0")]);
    assert!((0..20).all(|_| paidup.post_with_signature("", "{}").status == 400));
}

#[test]
fn behind_a_trusted_proxy_each_sender_has_its_own_limit() {
    let paidup = Paidup::start_with(&[("PAIDUP_REJECT_LIMIT", "2"), ("PAIDUP_TRUSTED_PROXIES", "127.0.0.1")]);
    let reject = |sender| forwarded_for(&paidup, sender).post_with_signature("", "{}").status;
    assert!((0..10).any(|_| reject("192.0.2.1") == 429));
    assert_eq!(reject("192.0.2.2"), 400);
}

#[test]
fn an_address_that_is_not_allowed_is_refused_first_whatever_it_claims() {
    let mut paidup = Paidup::start_with(&[("PAIDUP_ALLOWED_IPS", "paddle-live, 192.0.2.0/24")]);
    forwarded_for(&paidup, "192.0.2.1").deliver(&active("ada")).refusal(403);
    let row =
        json!({ "signature_status": "invalid", "handler": "none", "http_status": 403, "sender_address": "127.0.0.1" });
    assert_has(&paidup.newest(), row);

    paidup.restart_with(&[("PAIDUP_ALLOWED_IPS", "127.0.0.0/8")]);
    paidup.accept(&[active("ada")]);
}

#[test]
fn the_sender_is_the_last_address_that_a_trusted_proxy_vouches_for() {
    let trusted = ("PAIDUP_TRUSTED_PROXIES", "127.0.0.1, 203.0.113.0/24");
    let paidup = Paidup::start_with(&[("PAIDUP_ALLOWED_IPS", "paddle-live, 192.0.2.0/24"), trusted]);
    for (chain, status) in [
        ("192.0.2.1", 200),
        (providers::paddle::LIVE_ADDRESSES[0], 200),
        (providers::paddle::SANDBOX_ADDRESSES[0], 403),
        ("198.51.100.1, 192.0.2.1, 203.0.113.9", 200),
        ("192.0.2.1, 198.51.100.1", 403),
        ("192.0.2.1, nonsense", 403),
    ] {
        assert_eq!(forwarded_for(&paidup, chain).deliver(&active("ada")).status, status, "{chain}");
    }
}
