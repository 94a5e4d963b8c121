#![no_main]

use libfuzzer_sys::fuzz_target;
use paidup_fuzz::payloads;

fuzz_target!(|input: &[u8]| payloads::check(providers::paddle::PROFILE.id, input));
