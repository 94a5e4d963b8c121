//! Wrong guesses cost the guesser, and nobody else. The documentation addresses here appear only in a header.

use crate::harness::*;

pub const BEHIND_A_PROXY: [(&str, &str); 1] = [("PAIDUP_TRUSTED_PROXIES", "127.0.0.1")];

pub fn from(paidup: &Paidup, address: &str) -> Client {
    paidup.stranger().with_header("X-Forwarded-For", address)
}

#[test]
fn wrong_passwords_lock_out_their_address_alone() {
    let paidup = Paidup::start_with(&BEHIND_A_PROXY);
    paidup.as_user("root@example.com", "superadmin");
    let log_in = |address, email: &str, password| {
        from(&paidup, address).call("POST", "/api/auth/login", json!({ "email": email, "password": password })).status
    };
    let refused = (0..100).take_while(|_| log_in("192.0.2.1", "root@example.com", "wrong") == 401);
    assert_eq!(refused.count(), 10);
    let refused = (0..100).take_while(|number| log_in("192.0.2.1", &format!("{number}@example.com"), "wrong") == 401);
    assert_eq!(refused.count(), 40);
    assert_eq!(["192.0.2.1", "192.0.2.2"].map(|address| log_in(address, "root@example.com", PASSWORD)), [429, 200]);
}

#[test]
fn guesses_at_the_admin_secret_are_throttled_and_a_long_one_always_passes() {
    for (secret, at_the_guessers_address) in [(ADMIN_SECRET, 200), ("a-short-secret", 429)] {
        let paidup = Paidup::start_with(&[BEHIND_A_PROXY[0], ("ADMIN_SECRET", secret)]);
        let ask = |address, given: &str| {
            from(&paidup, address).with_header("X-Admin-Secret", given).admin("GET", "/keys", Value::Null)
        };
        assert!((0..60).all(|_| ask("192.0.2.1", secret).status == 200));
        assert_eq!((0..100).take_while(|_| ask("192.0.2.1", "wrong").status == 401).count(), 50);
        assert_eq!(ask("192.0.2.1", "wrong").refusal(429).0, "TOO_MANY_REQUESTS");
        assert_eq!(ask("192.0.2.1", secret).status, at_the_guessers_address);
        assert_eq!(ask("192.0.2.2", secret).status, 200);

        let login = json!({ "email": "nobody@example.com", "password": "wrong" });
        from(&paidup, "192.0.2.1").call("POST", "/api/auth/login", login).refusal(401);
    }
}

#[test]
fn the_console_does_not_say_whether_an_admin_secret_is_right() {
    let paidup = Paidup::start();
    let [right, wrong] = [ADMIN_SECRET, "wrong"]
        .map(|given| paidup.stranger().with_header("X-Admin-Secret", given).get("/superadmin/paddle-webhooks"));
    assert_eq!((right.status, right.header("location")), (wrong.status, wrong.header("location")));
}
