//! Made-up customers and what happens to them, as their provider would report it. `paidup simulate` and the demo both
//! send these.

use serde_json::Value;

use crate::{DAY, HOUR, Provider, Time, named_enum, paddle, waffo};

named_enum! {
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

/// Who buys what.
#[derive(Clone, Debug)]
pub struct Buyer {
    /// Makes every id in the story unique.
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
    pub(crate) fn id(&self, prefix: &str, index: usize) -> String {
        let seed = format!("{}:{prefix}:{index}", self.serial);
        let digest = aws_lc_rs::digest::digest(&aws_lc_rs::digest::SHA256, seed.as_bytes());
        format!("{prefix}_01{}", hex::encode(&digest.as_ref()[..12]))
    }

    pub(crate) fn custom_data(&self) -> Value {
        let mut data = serde_json::json!({ "scope": crate::event::ENTITLEMENT_SCOPE, "app_key": self.app_key });
        if let Some(org_id) = &self.org_id {
            data["org_id"] = org_id.as_str().into();
        }
        data
    }
}

impl Scenario {
    /// The events, oldest first, the last of them about `end`. `None` if the provider has no such story.
    pub fn events(self, provider: Provider, buyer: &Buyer, end: Time) -> Option<Vec<Value>> {
        let length = match self {
            Self::Checkout | Self::Trial | Self::OneTime => 0,
            Self::Renewal | Self::Dunning => 30 * DAY,
            Self::Pause | Self::Cancel | Self::Refund | Self::Chargeback => 9 * DAY + 5 * HOUR,
        };
        match provider {
            Provider::Paddle => Some(paddle::story::tell(self, buyer, end - length, end)),
            Provider::Waffo => waffo::story::tell(self, buyer, end - length, end),
        }
    }
}
