//! TOTP and recovery codes. The codes are worked out here from RFC 6238, not by the crate that checks them.

use std::thread;

use aws_lc_rs::hmac;

use crate::{guessing::*, harness::*};

const EMAIL: &str = "ada@example.com";
const TOTP: &str = "/api/auth/totp";

pub fn code_at(secret: &str, step: i64) -> String {
    let digits = secret.chars().map(|it| "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".find(it).unwrap());
    let bits: String = digits.map(|digit| format!("{digit:05b}")).collect();
    let key: Vec<_> = (0..bits.len() / 8).map(|at| u8::from_str_radix(&bits[at * 8..][..8], 2).unwrap()).collect();
    let mac = hmac::sign(&hmac::Key::new(hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, &key), &step.to_be_bytes());
    let four = &mac.as_ref()[usize::from(mac.as_ref()[19] & 15)..][..4];
    format!("{:06}", (u32::from_be_bytes(four.try_into().unwrap()) & 0x7fff_ffff) % 1_000_000)
}

pub fn step() -> i64 {
    now().seconds() / 30
}

/// Ada, with a second factor.
struct Enrolled {
    session: Client,
    secret: String,
    /// The step whose code confirmed it.
    step: i64,
    recovery_codes: Vec<String>,
}

fn enrol(paidup: &Paidup) -> Enrolled {
    let session = paidup.as_user(EMAIL, "support");
    let secret = session.call("POST", TOTP, json!({ "password": PASSWORD })).data()["secret"].text().to_owned();
    let step = step();
    let confirmed = session.call("POST", &format!("{TOTP}/confirm"), json!({ "code": code_at(&secret, step) })).data();
    let recovery_codes = confirmed["recovery_codes"].list().iter().map(|it| it.text().to_owned()).collect();
    Enrolled { session, secret, step, recovery_codes }
}

fn log_in(client: &Client, code: &str) -> Reply {
    client.call("POST", "/api/auth/login", json!({ "email": EMAIL, "password": PASSWORD, "code": code }))
}

#[test]
fn it_takes_the_password_to_begin_and_counts_once_that_session_confirms_it() {
    let paidup = Paidup::start();
    let ada = paidup.as_user(EMAIL, "member");
    let confirm = |by: &Client, code: &str| by.call("POST", &format!("{TOTP}/confirm"), json!({ "code": code }));
    paidup.call("POST", TOTP, json!({ "password": PASSWORD })).refusal(403);
    assert_mentions(&ada.call("POST", TOTP, json!({ "password": "wrong" })).refusal(400).1, &["password"]);
    let offer = ada.call("POST", TOTP, json!({ "password": PASSWORD })).data();
    let secret = offer["secret"].text();
    assert_mentions(offer["url"].text(), &["otpauth://totp/Paidup:ada%40example.com", &format!("secret={secret}")]);
    assert!(offer["qr_svg"].text().starts_with("<svg"));

    let other = paidup.bearing(paidup.log_in(EMAIL, PASSWORD).data()["token"].text());
    confirm(&other, &code_at(secret, step())).refusal(409);
    assert_mentions(&confirm(&ada, &code_at(secret, step() - 5)).refusal(400).1, &["code"]);
    assert_eq!(ada.get(TOTP).data()["enabled"], false);

    confirm(&ada, &code_at(secret, step())).data();
    assert_eq!(ada.get(TOTP).data(), json!({ "enabled": true, "recovery_codes_left": 10 }));
    other.get(TOTP).refusal(401);
    ada.call("POST", TOTP, json!({ "password": PASSWORD })).refusal(409);
}

#[test]
fn a_login_needs_a_code_and_a_code_works_once_on_any_node() {
    let paidup = Paidup::start();
    let mut other = paidup.twin();
    other.restart();
    let ada = enrol(&paidup);
    assert_eq!(paidup.log_in(EMAIL, "wrong").refusal(401).0, "UNAUTHORIZED");
    assert_eq!(paidup.log_in(EMAIL, PASSWORD).refusal(401).0, "CODE_REQUIRED");
    assert_eq!(log_in(&paidup, " ").refusal(401).0, "CODE_REQUIRED");
    for step in [ada.step, ada.step + 10] {
        assert_eq!(log_in(&paidup, &code_at(&ada.secret, step)).refusal(401).0, "UNAUTHORIZED");
    }

    let next = code_at(&ada.secret, ada.step + 1);
    let as_apps_show_it = format!(" {} {}\n", &next[..3], &next[3..]);
    let as_people_type_it = ada.recovery_codes[0].to_uppercase().replace('-', " ");
    for code in [&as_apps_show_it, &as_people_type_it] {
        let mut statuses = thread::scope(|scope| {
            let logins =
                [paidup.stranger(), other.stranger()].map(|node| scope.spawn(move || log_in(&node, code).status));
            logins.map(|it| it.join().unwrap())
        });
        statuses.sort_unstable();
        assert_eq!(statuses, [200, 401], "{code}");
    }
    assert_eq!(ada.session.get(TOTP).data()["recovery_codes_left"], 9);
}

#[test]
fn a_wrong_password_uses_up_no_code_and_no_secret_is_shown_again() {
    let mut paidup = Paidup::start();
    let ada = enrol(&paidup);
    let code = &ada.recovery_codes[0];
    paidup.call("POST", "/api/auth/login", json!({ "email": EMAIL, "password": "wrong", "code": code })).refusal(401);
    assert_eq!(log_in(&paidup, code).data()["user"]["totp"], true);

    let unused = &ada.recovery_codes[1];
    let listed = ["/users", "/audit"].map(|path| paidup.read(path).to_string()).concat();
    assert_mentions(&listed, &["user.totp_add", "user.recovery_code"]);
    assert_omits(&(listed + &paidup.stop().output), &[&ada.secret, code, unused]);
    assert_omits(&dump(paidup.database_url()), &[unused, &unused.replace('-', "")]);
}

#[test]
fn guesses_at_codes_are_throttled_and_never_lock_out_a_recovery_code() {
    let paidup = Paidup::start_with(&BEHIND_A_PROXY);
    let ada = enrol(&paidup);
    let (stale, next) = (code_at(&ada.secret, 1), code_at(&ada.secret, ada.step + 1));
    let guesses_from = |address| (0..20).take_while(|_| log_in(&from(&paidup, address), &stale).status == 401).count();
    assert_eq!(guesses_from("192.0.2.1"), 10);
    log_in(&from(&paidup, "192.0.2.1"), &next).refusal(429);
    log_in(&from(&paidup, "192.0.2.9"), &next).data();

    // Whoever has the password gains little from more addresses.
    assert_eq!(["192.0.2.2", "192.0.2.3", "192.0.2.4"].map(guesses_from), [10, 10, 0]);
    log_in(&from(&paidup, "192.0.2.9"), &ada.recovery_codes[0]).data();
}

#[test]
fn removing_it_takes_the_password_and_a_code() {
    let paidup = Paidup::start();
    let ada = enrol(&paidup);
    let remove = |password, code: &str| ada.session.call("DELETE", TOTP, json!({ "password": password, "code": code }));
    remove("wrong", &ada.recovery_codes[0]).refusal(400);
    remove(PASSWORD, &code_at(&ada.secret, ada.step)).refusal(400);
    paidup.log_in(EMAIL, PASSWORD).refusal(401);

    remove(PASSWORD, &ada.recovery_codes[0]).data();
    paidup.log_in(EMAIL, PASSWORD).data();
    assert_eq!(ada.session.get(TOTP).data(), json!({ "enabled": false, "recovery_codes_left": 0 }));
}

#[test]
fn the_command_line_removes_it_and_a_new_password_does_not() {
    let paidup = Paidup::start();
    enrol(&paidup);
    paidup.pipe(PASSWORD, &["user", "passwd", EMAIL, "--password-stdin"]).succeeds();
    assert_eq!(paidup.log_in(EMAIL, PASSWORD).refusal(401).0, "CODE_REQUIRED");
    assert_mentions(&paidup.run(&["user", "list"]).succeeds().stdout, &["second factor"]);

    paidup.run(&["user", "reset-totp", "nobody@example.com"]).fails_with(&["no such user"]);
    paidup.run(&["user", "reset-totp", "Ada@Example.com"]).succeeds();
    paidup.log_in(EMAIL, PASSWORD).data();
    assert_eq!(paidup.database().count("paidup_recovery_codes"), 0);
}
