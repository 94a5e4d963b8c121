use serde_json::Value;
use sha2::{Digest, Sha256};

/// Who buys what.
#[derive(Clone, Debug)]
pub struct Buyer {
    /// Makes every id in a scenario unique.
    pub serial: u64,
    pub email: String,
    /// `None` for a checkout that forgot to name its owner.
    pub org_id: Option<String>,
    pub app_key: String,
    pub price_id: String,
    pub product_name: String,
    /// In the currency's smallest unit.
    pub amount: i64,
    pub currency: String,
    pub store_id: String,
}

impl Buyer {
    /// An id of the usual length that is the same each time it is asked for.
    pub(super) fn id(&self, prefix: &str, index: usize) -> String {
        let seed = format!("{}:{prefix}:{index}", self.serial);
        let digest = Sha256::digest(seed);
        format!("{prefix}_01{}", hex::encode(&digest[..12]))
    }

    pub(super) fn custom_data(&self) -> Value {
        let mut data = serde_json::json!({ "scope": crate::event::ENTITLEMENT_SCOPE, "app_key": self.app_key });
        if let Some(org_id) = &self.org_id {
            data["org_id"] = org_id.as_str().into();
        }
        data
    }
}
