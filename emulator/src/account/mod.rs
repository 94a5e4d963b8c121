//! One seller's account at Paddle. Every operation checks first and writes after, so a refusal changes nothing.

mod adjustments;
mod bill;
mod businesses;
mod changes;
mod clock;
mod customers;
mod discounts;
mod events;
mod fields;
mod money;
mod orders;
mod payments;
mod prices;
mod products;
mod renewals;
mod saving;
mod schedule;
mod subscription_bills;
mod subscriptions;
mod table;
mod transactions;

use std::collections::{BTreeMap, BTreeSet};

pub use adjustments::{Adjustment, NewAdjustment};
pub use bill::{Bill, Line};
pub use businesses::{Business, BusinessChange, NewBusiness};
pub use changes::SubscriptionChange;
use chrono::TimeDelta;
pub use customers::{Address, Customer, CustomerChange, NewAddress, NewCustomer};
pub use discounts::{Discount, DiscountChange, NewDiscount};
pub use events::{Delivery, EVENT_TYPES, Event, Webhook};
pub use fields::Status;
pub(crate) use money::in_words;
pub use money::{Amount, Money};
pub use orders::{InvoiceTerms, NewItem, NewTransaction, TransactionChange};
pub use payments::{Payer, Purchase};
pub use prices::{ListedPrice, NewPrice, Price, PriceChange, PriceDefinition};
pub use products::{NewProduct, Product};
pub use schedule::{Action, Cancel, EffectiveFrom, Pause, Resume};
use serde::{Deserialize, Serialize};
pub use subscriptions::{Subscription, SubscriptionStatus};
pub use table::{Record, Table};
pub use transactions::{Transaction, TransactionStatus};

use crate::Time;

pub struct Account {
    /// What the addresses of the buyers' pages start with.
    pages_url: String,
    /// It moves on by a microsecond with each id and change, so that no two share an instant.
    now: Time,
    settings: Settings,
    saved_settings: Option<Settings>,
    pub products: Table<Product>,
    prices: Table<Price>,
    /// The host's, by id. A defined price hides one of these.
    listed_prices: BTreeMap<String, Price>,
    pub discounts: Table<Discount>,
    pub customers: Table<Customer>,
    pub addresses: Table<Address>,
    pub businesses: Table<Business>,
    pub transactions: Table<Transaction>,
    pub subscriptions: Table<Subscription>,
    pub adjustments: Table<Adjustment>,
    pub events: Table<Event>,
    /// The ids of the events whose webhooks are not known to have arrived.
    outbox: Table<()>,
    /// Those of them that nobody is sending yet.
    unsent: Vec<String>,
    /// When to look at which entity. An entry that a later change has outdated is passed over.
    agenda: BTreeSet<(Time, String)>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Settings {
    ahead_micros: i64,
    delivery: Delivery,
    /// Webhooks that were lost on purpose.
    dropped: u64,
    invoices: u64,
}

impl Account {
    pub fn new(pages_url: &str, now: Time) -> Self {
        Self {
            pages_url: pages_url.to_owned(),
            now,
            settings: Settings::default(),
            saved_settings: None,
            products: Table::new("product"),
            prices: Table::new("price"),
            listed_prices: BTreeMap::new(),
            discounts: Table::new("discount"),
            customers: Table::new("customer"),
            addresses: Table::new("address"),
            businesses: Table::new("business"),
            transactions: Table::new("transaction"),
            subscriptions: Table::new("subscription"),
            adjustments: Table::new("adjustment"),
            events: Table::new("event"),
            outbox: Table::new("outbox"),
            unsent: Vec::new(),
            agenda: BTreeSet::new(),
        }
    }

    /// A new account that sells what this one does.
    pub fn emptied(&self, now: Time) -> Self {
        let mut account = Self::new(&self.pages_url, now);
        self.products.all().for_each(|it| account.products.put(it.id.clone(), it.clone()));
        self.prices.all().for_each(|it| account.prices.put(it.id.clone(), it.clone()));
        self.discounts.all().for_each(|it| account.discounts.put(it.id.clone(), it.unused()));
        account
    }

    pub fn now(&self) -> Time {
        self.now
    }

    fn tick(&mut self) -> Time {
        self.now += TimeDelta::microseconds(1);
        self.now
    }

    /// As Paddle's: 26 characters that sort by time. The last 14 are random, as a buyer's page is reached by id alone.
    pub(crate) fn new_id(&mut self, prefix: &str) -> String {
        const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
        let micros = u128::from(self.tick().timestamp_micros().unsigned_abs());
        let number = (micros / 1000) << 80 | (micros % 1000) << 70 | rand::random::<u128>() >> 58;
        let digits = (0..26).rev().map(|place| char::from(DIGITS[(number >> (5 * place)) as usize % 32]));
        format!("{prefix}_{}", digits.collect::<String>())
    }
}
