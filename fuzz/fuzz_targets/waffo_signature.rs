#![no_main]

use std::sync::LazyLock;

use billing::{
    Provider,
    providers::Providers,
    waffo::{PublicKey, Signer, Verifier},
};
use libfuzzer_sys::fuzz_target;
use paidup_fuzz::{now, signatures};

/// Signs with the test key, which any of Waffo's merchants can have events signed with.
static TEST_SIGNER: LazyLock<Signer> = LazyLock::new(signer);
static PROVIDERS: LazyLock<Providers> = LazyLock::new(|| Providers {
    waffo: Verifier { store_ids: vec!["STO_1".into()], prod_key: key_of(&signer()), test_key: key_of(&TEST_SIGNER) },
    ..Providers::default()
});

fn signer() -> Signer {
    Signer::generate().expect("a key pair can be generated")
}

fn key_of(signer: &Signer) -> Option<PublicKey> {
    PublicKey::parse(&signer.public_key()?)
}

fuzz_target!(|input: &[u8]| {
    let (header, body) = signatures::split(input);
    signatures::check_forgery(&PROVIDERS, Provider::Waffo, &header, body);

    // RSA is slow, so only inputs with no header of their own are signed. The test key passes test events alone.
    if header.is_empty() {
        let genuine = TEST_SIGNER.sign(body, now()).expect("any body can be signed");
        let is_test = PROVIDERS.read(Provider::Waffo, body).is_ok_and(|event| event.test);
        assert_eq!(PROVIDERS.verify(Provider::Waffo, &genuine, body, now()).is_ok(), is_test);
    }
});
