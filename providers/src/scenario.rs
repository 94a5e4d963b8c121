//! Made-up customers and what happens to them. `paidup simulate`, the demo and the conformance suite send these.

use billing::{DAY, HOUR};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::custom_data::ENTITLEMENT_SCOPE;

billing::named_enum! {
    pub enum Scenario {
        Checkout = "checkout",
        Trial = "trial",
        Renewal = "renewal",
        Dunning = "dunning",
        Pause = "pause",
        Cancel = "cancel",
        Refund = "refund",
        Chargeback = "chargeback",
        OneTime = "one-time",
    }
}

impl Scenario {
    /// From its checkout to its last event.
    pub(crate) fn length(self) -> i64 {
        match self {
            Self::Checkout | Self::Trial | Self::OneTime => 0,
            Self::Renewal | Self::Dunning => 30 * DAY,
            Self::Pause | Self::Cancel | Self::Refund | Self::Chargeback => 9 * DAY + 5 * HOUR,
        }
    }
}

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
}

impl Buyer {
    /// An id of the usual length that is the same each time it is asked for.
    pub(crate) fn id(&self, prefix: &str, index: usize) -> String {
        let seed = format!("{}:{prefix}:{index}", self.serial);
        let digest = Sha256::digest(seed);
        format!("{prefix}_01{}", hex::encode(&digest[..12]))
    }

    pub(crate) fn custom_data(&self) -> Value {
        let mut data = serde_json::json!({ "scope": ENTITLEMENT_SCOPE, "app_key": self.app_key });
        if let Some(org_id) = &self.org_id {
            data["org_id"] = org_id.as_str().into();
        }
        data
    }
}
