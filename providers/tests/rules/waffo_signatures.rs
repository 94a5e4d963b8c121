use std::sync::LazyLock;

use base64::{Engine, prelude::BASE64_STANDARD};
use billing::{MINUTE, SECOND};
use paidup_providers::{
    Provider,
    waffo::{KeyError, PublicKey, Settings, Signer, Verifier},
};
use wire::Diagnosis::{
    *, {self},
};

use crate::fixtures::*;

static PROD: LazyLock<Signer> = LazyLock::new(|| Signer::generate().unwrap());
static TEST: LazyLock<Signer> = LazyLock::new(|| Signer::generate().unwrap());

fn verifier() -> Verifier {
    let key = |signer: &Signer| PublicKey::parse(&signer.public_key().unwrap());
    Verifier { store_ids: vec!["STO_1".into()], prod_key: key(&PROD), test_key: key(&TEST) }
}

fn body(mode: &str) -> Vec<u8> {
    waffo("order.completed", 0).envelope("mode", mode).bytes()
}

fn header(signer: &Signer, body: &[u8]) -> String {
    signer.sign(body, day(0)).unwrap()
}

fn diagnosis(verifier: &Verifier, header: &str, body: &[u8]) -> Option<Diagnosis> {
    verifier.verify(header, body, day(0)).err().map(|it| it.diagnosis)
}

#[test]
fn the_key_must_be_that_of_the_bodys_mode() {
    let check = |signer: &Signer, mode| diagnosis(&verifier(), &header(signer, &body(mode)), &body(mode));
    assert_eq!((check(&PROD, "prod"), check(&TEST, "test")), (None, None));
    for (signer, mode) in [(&TEST, "prod"), (&PROD, "test"), (&TEST, "TEST"), (&TEST, "")] {
        assert_eq!(check(signer, mode), Some(WrongEnvironment), "{mode}");
    }
}

fn pasted_forms(label: &str, bare: &str) -> Vec<String> {
    let lines: Vec<_> = bare.as_bytes().chunks(64).map(|line| str::from_utf8(line).unwrap()).collect();
    let pem = format!("-----BEGIN {label}-----\n{}\n-----END {label}-----\n", lines.join("\n"));
    let forms = ["\n", "\r\n", "\\n", "\\r\\n", " ", ""].map(|end| [pem.replace('\n', end), lines.join(end)]);
    [forms.as_flattened(), &[BASE64_STANDARD.encode(&pem)]].concat()
}

#[test]
fn a_private_key_is_read_in_the_same_forms() {
    let pkcs8 = PROD.private_key().unwrap();
    // PKCS#8 is 26 bytes of wrapping around the PKCS#1 key.
    let pkcs1 = BASE64_STANDARD.encode(&BASE64_STANDARD.decode(&pkcs8).unwrap()[26..]);
    for pasted in [pasted_forms("PRIVATE KEY", &pkcs8), pasted_forms("RSA PRIVATE KEY", &pkcs1)].concat() {
        assert_eq!(Signer::parse(&pasted).unwrap().public_key(), PROD.public_key(), "{pasted}");
    }
}

#[test]
fn what_is_no_private_key_is_refused_with_its_cause() {
    let key = PROD.private_key().unwrap();
    let pem = |label, bare: &str| pasted_forms(label, bare).swap_remove(0);
    for (pasted, cause) in [
        (pem("PUBLIC KEY", &PROD.public_key().unwrap()), KeyError::Public),
        (pem("ENCRYPTED PRIVATE KEY", "AAAA"), KeyError::Encrypted),
        (pem("RSA PRIVATE KEY", "Proc-Type: 4,ENCRYPTED"), KeyError::Encrypted),
        (pem("OPENSSH PRIVATE KEY", "AAAA"), KeyError::OpenSsh),
        ("./private.pem".into(), KeyError::NotBase64),
        ("-----BEGIN PRIVATE KEY-----".into(), KeyError::Unusable),
        (key[..401].into(), KeyError::Unusable),
        (key[..800].into(), KeyError::Unusable),
    ] {
        assert_eq!(Signer::parse(&pasted).err(), Some(cause), "{pasted}");
    }
}

#[test]
fn a_key_is_read_in_every_form_that_people_paste() {
    let spki = PROD.public_key().unwrap();
    // A 2048-bit SPKI is 24 bytes of wrapping around the PKCS#1 key.
    let pkcs1 = BASE64_STANDARD.encode(&BASE64_STANDARD.decode(&spki).unwrap()[24..]);
    for (label, bare) in [("PUBLIC KEY", spki), ("RSA PUBLIC KEY", pkcs1)] {
        for pasted in &pasted_forms(label, &bare) {
            let verifier = Verifier { prod_key: PublicKey::parse(pasted), ..verifier() };
            assert_eq!(diagnosis(&verifier, &header(&PROD, &body("prod")), &body("prod")), None, "{pasted}");
        }
    }
}

#[test]
fn what_is_no_public_key_is_refused() {
    for pasted in ["", "not a key", "AAAA", &PROD.public_key().unwrap()[..200], &PROD.private_key().unwrap()] {
        assert!(PublicKey::parse(pasted).is_none(), "{pasted}");
    }
}

#[test]
fn the_signature_may_be_unpadded_or_url_safe() {
    let header = header(&PROD, &body("prod")).trim_end_matches('=').replace('+', "-").replace('/', "_");
    assert_eq!(diagnosis(&verifier(), &header, &body("prod")), None);
}

#[test]
fn a_signature_may_be_45_minutes_old_or_1_minute_ahead() {
    let check = |skew| diagnosis(&verifier(), &PROD.sign(&body("prod"), day(0) + skew).unwrap(), &body("prod"));
    assert_eq!((check(-45 * MINUTE), check(MINUTE)), (None, None));
    assert_eq!((check(-45 * MINUTE - SECOND), check(MINUTE + SECOND)), (Some(StaleTimestamp), Some(FutureTimestamp)));
}

#[test]
fn each_failure_has_its_diagnosis() {
    let body = body("prod");
    let good = header(&PROD, &body);
    assert_eq!(diagnosis(&verifier(), "", &body), Some(MissingHeader));
    for malformed in ["t=1", "v1=AAAA", "t=soon,v1=AAAA", "ts=1;h1=00"] {
        assert_eq!(diagnosis(&verifier(), malformed, &body), Some(MalformedHeader));
    }
    assert_eq!(diagnosis(&verifier(), "t=1,v1=!", &body), Some(WrongSecret));
    assert_eq!(diagnosis(&verifier(), &good, b"{}"), Some(WrongSecret));
    assert_eq!(diagnosis(&verifier(), &good, &[&body[..], b"\n"].concat()), Some(BodyAltered));
    assert_eq!(diagnosis(&Verifier { store_ids: vec![], ..verifier() }, &good, &body), Some(NoSecret));
    assert_eq!(diagnosis(&Verifier { prod_key: None, ..verifier() }, &good, &body), Some(NoSecret));
}

#[test]
fn another_merchants_store_is_foreign() {
    let provider = Provider::from(Settings { verifier: verifier(), signer: None, merchant: None });
    let foreign = |store| provider.webhooks.foreign(&waffo("order.completed", 0).envelope("storeId", store).read());
    assert_eq!(foreign("STO_1"), None);
    assert!(foreign("STO_2").unwrap().contains("STO_2") && foreign("").is_some());
}
