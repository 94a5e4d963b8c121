//! Made-up customers and what happens to them, as their provider would report it. `paidup simulate` and the demo both
//! send these.

mod buyer;
mod kind;
mod paddle;
mod waffo;

pub use buyer::Buyer;
pub use kind::Scenario;
use serde_json::Value;

use crate::{DAY, HOUR, Provider, Time};

impl Scenario {
    /// The events, oldest first, the last of them about `end`. `None` if the provider has no such scenario.
    pub fn events(self, provider: Provider, buyer: &Buyer, end: Time) -> Option<Vec<Value>> {
        let length = match self {
            Self::Checkout | Self::Trial | Self::OneTime => 0,
            Self::Renewal | Self::Dunning => 30 * DAY,
            Self::Pause | Self::Cancel | Self::Refund | Self::Chargeback => 9 * DAY + 5 * HOUR,
        };
        match provider {
            Provider::Paddle => Some(paddle::events(self, buyer, end - length, end)),
            Provider::Waffo => waffo::events(self, buyer, end - length, end),
            Provider::Manual => None,
        }
    }
}
