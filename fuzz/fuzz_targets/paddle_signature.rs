#![no_main]

use libfuzzer_sys::fuzz_target;
use paidup_fuzz::{now, signatures};
use providers::{Provider, paddle};

fuzz_target!(|input: &[u8]| {
    let secrets = vec!["retired".into(), "current".into()];
    let provider = Provider::from(paddle::Settings { secrets, tolerance_seconds: 300, ..paddle::Settings::default() });
    let (header, body) = signatures::split(input);
    signatures::check_forgery(&provider, &header, body);

    // Nothing that follows a genuine signature, such as another `h1`, spoils it.
    let genuine = format!("{};{header}", paddle::sign("current", body, now()));
    assert!(signatures::verify(&provider, &genuine, body).is_ok());
    signatures::check_forgery(&provider, &genuine, &[body, b" ".as_slice()].concat());
});
