#![no_main]

use billing::{Provider, paddle, providers::Providers};
use libfuzzer_sys::fuzz_target;
use paidup_fuzz::{now, signatures};

fuzz_target!(|input: &[u8]| {
    let providers = Providers { paddle: paddle::Verifier::new(["retired", "current"], 300), ..Providers::default() };
    let (header, body) = signatures::split(input);
    signatures::check_forgery(&providers, Provider::Paddle, &header, body);

    // Nothing that follows a genuine signature, such as another `h1`, spoils it.
    let genuine = format!("{};{header}", paddle::sign("current", body, now()));
    assert!(providers.verify(Provider::Paddle, &genuine, body, now()).is_ok());
    signatures::check_forgery(&providers, Provider::Paddle, &genuine, &[body, b" ".as_slice()].concat());
});
