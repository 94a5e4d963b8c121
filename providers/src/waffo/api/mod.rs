//! Waffo's API. Paidup only reads it.

mod client;
mod deliveries;
mod feed;

use billing::Time;
use client::Client;
use feed::StoreFeed;
use sha2::{Digest, Sha256};

use super::{
    settings::Merchant,
    signature::{Mode, Verifier},
};
use crate::{Api, Feed};

pub(super) struct WaffoApi {
    client: Client,
    store_ids: Vec<String>,
    /// Where only one mode's public key is set, the other's webhooks are refused, and so are its events here.
    refused_mode: Option<Mode>,
    /// Stands for all that decides what a feed gives. A key shows only its own mode, so with a new one no cursor holds.
    fingerprint: String,
}

impl WaffoApi {
    pub fn new(merchant: Merchant, verifier: &Verifier) -> Option<Self> {
        let refused_mode = match (&verifier.prod_key, &verifier.test_key) {
            (Some(_), None) => Some(Mode::Test),
            (None, Some(_)) => Some(Mode::Production),
            _ => None,
        };
        let digest =
            Sha256::digest([&*merchant.key.public_key()?, refused_mode.map_or("", Mode::public_key_setting)].concat());
        let mut store_ids = verifier.store_ids.clone();
        store_ids.sort();
        store_ids.dedup();
        Some(Self { client: Client::new(merchant)?, store_ids, refused_mode, fingerprint: hex::encode(&digest[..8]) })
    }
}

impl Api for WaffoApi {
    fn feeds(&self, now: Time, full: bool) -> Vec<Box<dyn Feed + '_>> {
        self.store_ids.iter().map(|store_id| Box::new(StoreFeed::new(self, store_id, now, full)) as _).collect()
    }
}
