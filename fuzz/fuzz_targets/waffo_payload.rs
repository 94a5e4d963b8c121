#![no_main]

use billing::Provider;
use libfuzzer_sys::fuzz_target;
use paidup_fuzz::payloads;

fuzz_target!(|input: &[u8]| payloads::check(Provider::Waffo, input));
