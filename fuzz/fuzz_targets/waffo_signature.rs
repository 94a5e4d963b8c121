#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use paidup_fuzz::{now, signatures};
use providers::{
    Provider, json,
    waffo::{PublicKey, Settings, Signer, Verifier},
};

/// Signs with the test key, which any of Waffo's merchants can have events signed with.
static TEST_SIGNER: LazyLock<Signer> = LazyLock::new(signer);
static WAFFO: LazyLock<Provider> = LazyLock::new(|| {
    let verifier =
        Verifier { store_ids: vec!["STO_1".into()], prod_key: key_of(&signer()), test_key: key_of(&TEST_SIGNER) };
    Settings { verifier, signer: None }.into()
});

fn signer() -> Signer {
    Signer::generate().expect("a key pair can be generated")
}

fn key_of(signer: &Signer) -> Option<PublicKey> {
    PublicKey::parse(&signer.public_key()?)
}

fuzz_target!(|input: &[u8]| {
    let (header, body) = signatures::split(input);
    signatures::check_forgery(&WAFFO, &header, body);

    // RSA is slow, so only inputs with no header of their own are signed. The test key passes test events alone.
    if header.is_empty() {
        let genuine = TEST_SIGNER.sign(body, now()).expect("any body can be signed");
        let is_test = WAFFO.webhooks.read(&json::decode(body), &[]).is_ok_and(|event| event.test);
        assert_eq!(signatures::verify(&WAFFO, &genuine, body).is_ok(), is_test);
    }
});
