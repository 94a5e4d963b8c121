//! A price that a provider has for sale, as far as choosing one depends on it.

use crate::{fact::Item, named_enum};

named_enum! {
    /// How often a price is paid.
    pub enum BillingInterval { Day = "day", Week = "week", Month = "month", Year = "year", Once = "once" }
}

/// So many of an interval, as three months.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    pub interval: BillingInterval,
    pub frequency: i64,
}

impl Cycle {
    pub const ONCE: Self = Self::every(BillingInterval::Once);

    pub const fn every(interval: BillingInterval) -> Self {
        Self { interval, frequency: 1 }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Offer {
    pub price_id: String,
    pub product_id: Option<String>,
    /// `None` if it is not known. Such a price is taken to recur.
    pub cycle: Option<Cycle>,
    pub trial: Option<Cycle>,
    /// Its trial starts without a payment method, and so without a checkout.
    pub is_cardless: bool,
}

impl Offer {
    /// A price of which only the id is known.
    pub fn unknown(price_id: &str) -> Self {
        Self { price_id: price_id.to_owned(), ..Self::default() }
    }

    pub fn is_one_time(&self) -> bool {
        self.cycle == Some(Cycle::ONCE)
    }

    pub fn item(&self) -> Item {
        Item { price_id: Some(self.price_id.clone()), product_id: self.product_id.clone(), quantity: 1 }
    }
}
