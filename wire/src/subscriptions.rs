//! Every subscription at once.

use std::fmt::Display;

use billing::{
    ProviderId, Time,
    access::{Lookup, Reason},
    fact::Status,
    offer::BillingInterval,
};

use crate::{
    CollectionMode,
    filter::{add_value, query_string, texts},
};

records! {
    pub struct ListedSubscription {
        pub id: String,
        pub provider: ProviderId,
        /// Its org, or else its customer.
        pub account: Lookup,
        pub customer_id: Option<String>,
        pub company: Option<String>,
        /// The buyer's.
        pub name: Option<String>,
        pub email: Option<String>,
        pub status: Status,
        /// As an access check gives it. A subscription that was refunded may still be `active` at its provider.
        pub reason: Reason,
        pub collection_mode: CollectionMode,
        pub items: Vec<ListedItem>,
        pub interval: Option<BillingInterval>,
        /// How many intervals one period has.
        pub frequency: Option<i64>,
        /// `null` while it is paused or canceled, or set to become so.
        pub renews_at: Option<Time>,
        pub past_due_since: Option<Time>,
    }

    #[derive(Default)]
    pub struct ListedItem {
        pub app_key: Option<String>,
        pub plan: Option<String>,
        pub price_id: Option<String>,
        pub product_id: Option<String>,
        pub quantity: i64,
        /// The price's own amount, in the currency's smallest unit: before discounts, tax and prices by country.
        pub unit_price: Option<String>,
        pub currency_code: Option<String>,
    }

    pub struct SubscriptionPage {
        /// In the order of their ids.
        pub subscriptions: Vec<ListedSubscription>,
        pub total: i64,
        /// To pass as `after`, if there are more.
        pub next: Option<String>,
        /// Set while every account is being worked out again, as after an upgrade or a change to the catalog.
        pub percent_projected: Option<u8>,
        /// Set while a change has waited over 30 seconds to be worked out. It is when that change was made.
        pub behind_since: Option<Time>,
    }
}

impl ListedItem {
    pub fn unit_money(&self) -> Option<billing::Money> {
        Some(billing::Money { amount: self.unit_price.as_ref()?.parse().ok()?, currency: self.currency_code.clone()? })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct SubscriptionFilter {
    pub status: Vec<Status>,
    pub price_id: Vec<String>,
    pub plan: Vec<String>,
    pub app_key: Vec<String>,
    pub collection_mode: Vec<CollectionMode>,
    pub renews_before: Option<Time>,
    pub limit: Option<u32>,
    pub after: Option<String>,
}

impl SubscriptionFilter {
    pub const MAX_LIMIT: u32 = 500;

    /// Fails with a sentence. An empty parameter is absent.
    pub fn parse(query: &str) -> Result<Self, String> {
        let mut filter = Self::default();
        for (name, value) in form_urlencoded::parse(query.as_bytes()) {
            let value = value.trim();
            let must_be = |what: &str| format!("{name} must be {what}.");
            match &*name {
                _ if value.is_empty() => {}
                "price_id" => add_value(&name, &mut filter.price_id, Some(value.to_owned()))?,
                "plan" => add_value(&name, &mut filter.plan, Some(value.to_owned()))?,
                "app_key" => add_value(&name, &mut filter.app_key, Some(value.to_owned()))?,
                "status" => add_value(&name, &mut filter.status, Some(one_of(&name, Status::ALL, value)?))?,
                "collection_mode" => {
                    add_value(&name, &mut filter.collection_mode, Some(one_of(&name, CollectionMode::ALL, value)?))?;
                }
                "renews_before" => {
                    let unreadable = || must_be("a time such as 2026-05-02T16:07:49Z, or a date");
                    filter.renews_before =
                        filter.renews_before.max(Some(Time::parse_typed(value).ok_or_else(unreadable)?));
                }
                "limit" if value.bytes().all(|digit| digit.is_ascii_digit()) => {
                    filter.limit = Some(value.parse().unwrap_or(u32::MAX));
                }
                "limit" => return Err(must_be("a whole number")),
                "after" => filter.after = Some(value.to_owned()),
                _ => {}
            }
        }
        Ok(filter)
    }

    pub fn to_query(&self) -> String {
        query_string([
            ("status", texts(&self.status)),
            ("price_id", self.price_id.clone()),
            ("plan", self.plan.clone()),
            ("app_key", self.app_key.clone()),
            ("collection_mode", texts(&self.collection_mode)),
            ("renews_before", texts(self.renews_before)),
            ("limit", texts(self.limit)),
            ("after", texts(&self.after)),
        ])
    }

    pub fn page_size(&self) -> u32 {
        self.limit.filter(|limit| *limit > 0).unwrap_or(crate::DEFAULT_LIMIT).min(Self::MAX_LIMIT)
    }
}

fn one_of<T: Copy + Display>(name: &str, all: &[T], value: &str) -> Result<T, String> {
    let found = all.iter().copied().find(|it| it.to_string().eq_ignore_ascii_case(value));
    found.ok_or_else(|| format!("{name} must be one of {}.", texts(all).join(", ")))
}
