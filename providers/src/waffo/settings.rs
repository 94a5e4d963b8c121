use url::Url;

use super::{
    keys::{PublicKey, Signer},
    signature::Verifier,
};

/// Made-up events name it where no store is set.
pub const SIMULATED_STORE: &str = "STO_simulated";

#[derive(Default)]
pub struct Settings {
    pub verifier: Verifier,
    /// Only Waffo has the real one.
    pub signer: Option<Signer>,
    /// Turns sync on.
    pub merchant: Option<Merchant>,
}

/// The seller's API key.
pub struct Merchant {
    pub id: String,
    pub key: Signer,
    /// Without it, Waffo's own.
    pub api_url: Option<Url>,
}

impl Settings {
    /// With a new key that also signs. `None` if no key could be made.
    pub fn simulated() -> Option<Self> {
        let signer = Signer::generate()?;
        let test_key = PublicKey::parse(&signer.public_key()?);
        Some(Self {
            verifier: Verifier { store_ids: vec![SIMULATED_STORE.into()], prod_key: None, test_key },
            signer: Some(signer),
            merchant: None,
        })
    }

    pub(super) fn store_id(&self) -> &str {
        self.verifier.store_ids.first().map_or(SIMULATED_STORE, String::as_str)
    }
}
