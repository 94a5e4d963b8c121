use aws_lc_rs::hmac;
use billing::{SECOND, Time};
use paidup_providers::paddle::{Verifier, sign};
use wire::Diagnosis::{
    *, {self},
};

use crate::fixtures::{PADDLE, providers};

const SECRET: &str = "VALID_SECRET";
const BODY: &[u8] = br#"{"data": ["1", "2"]}"#;
/// The answer that Paddle's SDKs are tested with.
const H1: &str = "a300428748dce5c70e4da19bffd60769591ea969c99dea3105d0ec9612cf43f9";
const TS: i64 = 1_698_796_800;

fn then() -> Time {
    Time::from_micros(TS * SECOND)
}

fn diagnosis(secrets: &[&str], header: &str, body: &[u8]) -> Option<Diagnosis> {
    Verifier::new(secrets.iter().copied(), 300).verify(header, body, then()).err().map(|it| it.diagnosis)
}

#[test]
fn the_known_answer_is_made_and_accepted() {
    assert_eq!(sign(SECRET, BODY, then()), format!("ts={TS};h1={H1}"));
    assert_eq!(diagnosis(&[SECRET], &format!("ts={TS};h1={H1}"), BODY), None);
}

#[test]
fn one_matching_value_is_enough_in_any_layout() {
    for header in [
        format!("h1={H1};ts={TS}"),
        format!("ts={TS};h1=not-hex;h1={};h1={H1}", "0".repeat(64)),
        format!("ts={TS};h1={H1};h1=00;h2=future"),
        format!("ts={TS}; v1={}", H1.to_uppercase()),
    ] {
        assert_eq!(diagnosis(&[SECRET], &header, BODY), None, "{header}");
    }
}

#[test]
fn any_secret_may_match_whatever_its_form() {
    let secrets = ["pdl_ntfset_a+b/c=", "pdl_ntf_x", "test_looks_like_a_token"];
    for secret in secrets {
        assert_eq!(diagnosis(&secrets, &sign(secret, b"\xff\x00", then()), b"\xff\x00"), None);
    }
}

#[test]
fn a_changed_body_time_or_signature_is_a_wrong_secret() {
    assert_eq!(diagnosis(&[SECRET], &format!("ts={TS};h1={H1}"), br#"{"data": ["1", "3"]}"#), Some(WrongSecret));
    for header in [format!("ts={};h1={H1}", TS + 1), format!("ts={TS};h1={}", &H1[..32]), format!("ts={TS};h1=zz")] {
        assert_eq!(diagnosis(&[SECRET], &header, BODY), Some(WrongSecret), "{header}");
    }
}

#[test]
fn no_header_is_missing_or_paddle_classic() {
    assert_eq!(diagnosis(&[SECRET], " ", BODY), Some(MissingHeader));
    assert_eq!(diagnosis(&[SECRET], "", b"alert_name=x&p_signature=abc"), Some(ClassicAlert));
    assert_eq!(diagnosis(&[SECRET], "", br#"{"p_signature":"abc"}"#), Some(ClassicAlert));
}

#[test]
fn a_header_without_a_time_or_a_value_is_malformed() {
    for header in
        ["nonsense", "h1=00", "ts=1", "ts=1;h1=", "ts=soon;h1=00", "ts=-1;h1=00", "ts=99999999999999999999;h1=00"]
    {
        assert_eq!(diagnosis(&[SECRET], header, BODY), Some(MalformedHeader), "{header}");
    }
}

#[test]
fn an_empty_secret_is_no_secret() {
    for secrets in [&[][..], &[""]] {
        assert_eq!(diagnosis(secrets, &sign("", BODY, then()), BODY), Some(NoSecret));
    }
}

#[test]
fn the_tolerance_holds_both_ways_and_the_sentence_gives_the_skew() {
    let verify =
        |skew: i64| Verifier::new([SECRET], 300).verify(&sign(SECRET, BODY, then() + skew * SECOND), BODY, then());
    assert_eq!((verify(-300), verify(300)), (Ok(0), Ok(0)));
    for (skew, expected) in [(-301, StaleTimestamp), (301, FutureTimestamp)] {
        let rejection = verify(skew).unwrap_err();
        assert_eq!(rejection.diagnosis, expected);
        assert!(providers().get(PADDLE).unwrap().describe(rejection).contains("301 seconds"));
    }
}

#[test]
fn the_time_is_blamed_only_if_the_hmac_is_right() {
    assert_eq!(diagnosis(&[SECRET], &sign("another", BODY, then() - 900 * SECOND), BODY), Some(WrongSecret));
}

#[test]
fn a_dot_for_the_colon_is_a_wrong_delimiter() {
    let key = hmac::Key::new(hmac::HMAC_SHA256, SECRET.as_bytes());
    let h1 = hex::encode(hmac::sign(&key, &[format!("{TS}.").as_bytes(), BODY].concat()));
    assert_eq!(diagnosis(&[SECRET], &format!("ts={TS};h1={h1}"), BODY), Some(WrongDelimiter));
}

#[test]
fn added_whitespace_is_an_altered_body_unless_it_is_inside_a_string() {
    let header = sign(SECRET, br#"{"a":"b \" c"}"#, then());
    assert_eq!(diagnosis(&[SECRET], &header, b"{\r\n  \"a\": \"b \\\" c\"\r\n}"), Some(BodyAltered));
    assert_eq!(diagnosis(&[SECRET], &header, br#"{"a":"b  \" c"}"#), Some(WrongSecret));
    assert_eq!(diagnosis(&[SECRET], &sign(SECRET, BODY, then()), &[BODY, b"\n"].concat()), Some(BodyAltered));
}

#[test]
fn another_paddle_credential_is_recognised() {
    for pasted in ["pdl_live_apikey_x", "pdl_sdbx_apikey_x", "live_x", "test_x", "ntfset_x"] {
        assert_eq!(diagnosis(&[pasted], &sign(SECRET, BODY, then()), BODY), Some(SecretIsApiKey), "{pasted}");
    }
}
