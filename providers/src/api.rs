//! What Paidup may ask of a provider's API.

use std::{collections::BTreeSet, time::Duration};

use async_trait::async_trait;
use billing::{
    Time,
    access::Lookup,
    fact::{Item, TransactionStatus},
    lifecycle::{Billing, Write},
    offer::Offer,
    price::Price,
};
use serde_json::Value;

use crate::Feed;

/// A group of [`Api`]'s methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capability {
    /// `feeds`, and `snapshots` if it has them.
    Sync,
    /// `find_customers`, `read_customer`, `read_transaction`, and `read_businesses` if it has any.
    LookUp,
    /// `offers`, `find_discount`, `customer_for` and `open_checkout`.
    Checkout,
    /// `read_subscription`, `preview`, `write`, `payment_method_checkout`, `invoice_url` and `refund`. A provider
    /// that has this has `LookUp` and `Checkout` too.
    Change,
    Portal,
    Prices,
    CheckDestination,
    /// [`Feed::check`].
    CheckFeed,
}

/// Each message is a sentence that is safe to show.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ApiError {
    #[error("{0}")]
    NotConfigured(String),
    #[error("The provider's API doesn't offer this.")]
    Unsupported,
    /// The key is wrong, has expired, or lacks a permission.
    #[error("{0}")]
    KeyRefused(String),
    /// The provider understood the request, and did nothing.
    #[error("{message}")]
    Refused { status: u16, code: Option<String>, message: String },
    /// The provider refused an order for what the caller put in it.
    #[error("{0}")]
    OrderRefused(String),
    #[error("{0}")]
    DiscountRefused(String),
    /// The charge failed, and nothing was changed.
    #[error("{0}")]
    Declined(String),
    /// The charge would be less than the provider collects at once.
    #[error("{0}")]
    ChargeTooSmall(String),
    /// The subscription takes no change until its overdue payment is made.
    #[error("{0}")]
    PastDue(String),
    /// This one subscription takes no change for a while.
    #[error("{message}")]
    Locked { retry_after: Duration, message: String },
    /// Nothing was done, and the same request may be sent later.
    #[error("{message}")]
    RateLimited { retry_after: Option<Duration>, message: String },
    /// No answer came, or a 5xx. A write may have been carried out, so it must not be repeated blindly.
    #[error("{message}")]
    OutcomeUnknown { retry_after: Option<Duration>, message: String },
    /// The provider said yes, in a reply that can't be used.
    #[error("{0}")]
    BadReply(String),
}

impl ApiError {
    /// What an HTTP status that is no success means.
    pub(crate) fn of_status(status: u16, retry_after: Option<Duration>, code: Option<String>, message: String) -> Self {
        match status {
            401 | 403 => Self::KeyRefused(message),
            429 => Self::RateLimited { retry_after, message },
            408 | 500..600 => Self::OutcomeUnknown { retry_after, message },
            _ => Self::Refused { status, code, message },
        }
    }
}

pub type Result<T, E = ApiError> = std::result::Result<T, E>;

/// An event as [`Webhooks::read`](crate::Webhooks::read) takes it. A *snapshot* is an entity's current state in that form.
pub type EventBody = Vec<u8>;

/// Who is waiting for a read. Each has its own share of the provider's rate limit.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Sync,
    /// Support's look at one buyer, or at the prices.
    Support,
    /// A buyer is waiting, so it is tried once, briefly, and not at all when its share is used up.
    Confirm,
    /// As `Confirm`, and outside the shares.
    Checkout,
    /// A subscription's lock is held, so it is tried once, and outside the shares.
    Change,
}

#[derive(Default)]
pub struct Page {
    pub events: Vec<EventBody>,
    /// What to pass as `after` for the next page, if there is one.
    pub next: Option<String>,
}

pub struct Transaction {
    /// One that is being paid counts as paid.
    pub status: Option<TransactionStatus>,
    pub customer_id: Option<String>,
    /// Of itself, and if it is completed, of all its adjustments.
    pub snapshots: Vec<EventBody>,
}

pub struct Subscription {
    pub snapshot: EventBody,
    /// Those of its items.
    pub prices: Vec<Offer>,
}

/// What a change of items would cost. Amounts are in the currency's smallest unit.
pub struct Quote {
    pub due_now: i64,
    pub credit: i64,
    /// Before any credit. `None` if it is not going to renew.
    pub next_total: Option<i64>,
    pub next_billed_at: Option<Time>,
    pub currency: String,
}

#[derive(Clone)]
pub struct Order {
    /// Each price's id, and its quantity.
    pub items: Vec<(String, u32)>,
    pub custom_data: Value,
    pub customer_id: Option<String>,
    pub discount_id: Option<String>,
}

#[derive(Clone, PartialEq)]
pub struct Checkout {
    pub transaction_id: String,
    pub url: Option<String>,
}

pub struct Discount {
    pub id: String,
    /// It is neither archived nor used up.
    pub is_available: bool,
    /// A buyer may type its code.
    pub is_public: bool,
    pub expires_at: Option<Time>,
}

/// Whether the provider is set up to send this installation its events.
pub enum Destination {
    /// It lacks these of the profile's `import_events`, and of its `invoice_events`.
    Working { unsent_events: Vec<&'static str>, unsent_invoice_events: Vec<&'static str> },
    /// What is wrong, and what to do.
    Faulty(String),
}

impl Destination {
    /// To lack the events of invoices is a fault only for a seller who has an invoiced subscription.
    pub fn for_a_seller(self, has_invoiced_subscription: bool) -> Self {
        match self {
            Self::Working { unsent_invoice_events: unsent, .. } if has_invoiced_subscription && !unsent.is_empty() => {
                let unsent = unsent.join(", ");
                Self::Faulty(format!(
                    "a subscription is paid by invoice, and it doesn't subscribe to {unsent}. Add them."
                ))
            }
            destination => destination,
        }
    }
}

/// A provider implements the methods of the capabilities that its profile lists.
#[async_trait]
pub trait Api: Send + Sync {
    /// What is wrong, if the key is of another environment than the installation.
    fn key_mismatch(&self) -> Option<&'static str> {
        None
    }

    /// Why nothing that it gives may enter the ledger, if that is so.
    fn why_untrusted(&self) -> Option<&'static str> {
        None
    }

    /// Each is ready to be read from its start. `full` is whether the operator has asked for all that can be had.
    fn feeds(&self, _now: Time, _full: bool) -> Vec<Box<dyn Feed + '_>> {
        Vec::new()
    }

    /// The lists that `snapshots` takes, named for people.
    fn snapshot_lists(&self) -> Vec<&'static str> {
        Vec::new()
    }

    async fn snapshots(&self, _list: &str, _after: Option<&str>) -> Result<Page> {
        Err(ApiError::Unsupported)
    }

    /// The ids of the customers that `buyer` names.
    async fn find_customers(&self, _buyer: &Lookup) -> Result<BTreeSet<String>> {
        Err(ApiError::Unsupported)
    }

    /// Snapshots of the customer and of all that they have bought. A part would be of no use, as it might lack a refund.
    async fn read_customer(&self, _id: &str, _purpose: Purpose) -> Result<Vec<EventBody>> {
        Err(ApiError::Unsupported)
    }

    /// Snapshots of the companies that the customer buys for.
    async fn read_businesses(&self, _customer_id: &str, _purpose: Purpose) -> Result<Vec<EventBody>> {
        Ok(Vec::new())
    }

    async fn read_transaction(&self, _id: &str, _purpose: Purpose) -> Result<Option<Transaction>> {
        Err(ApiError::Unsupported)
    }

    async fn open_checkout(&self, _order: &Order) -> Result<Checkout> {
        Err(ApiError::Unsupported)
    }

    /// Those of these prices, and of these products' prices, that are for sale.
    async fn offers(&self, _price_ids: &[&str], _product_ids: &[&str]) -> Result<Vec<Offer>> {
        Err(ApiError::Unsupported)
    }

    /// By its id, or by its code in any case.
    async fn find_discount(&self, _name: &str) -> Result<Option<Discount>> {
        Err(ApiError::Unsupported)
    }

    /// The id of the customer with that email, who is created if there is none.
    async fn customer_for(&self, _email: &str) -> Result<String> {
        Err(ApiError::Unsupported)
    }

    async fn read_subscription(&self, _id: &str) -> Result<Option<Subscription>> {
        Err(ApiError::Unsupported)
    }

    /// Changes nothing.
    async fn preview(&self, _subscription_id: &str, _items: &[Item], _billing: Billing) -> Result<Quote> {
        Err(ApiError::Unsupported)
    }

    /// Sent once, whatever happens. Gives a snapshot of the subscription afterwards.
    async fn write(&self, _subscription_id: &str, _write: &Write) -> Result<EventBody> {
        Err(ApiError::Unsupported)
    }

    /// It updates the subscription's payment method, and pays what is overdue.
    async fn payment_method_checkout(&self, _subscription_id: &str) -> Result<Checkout> {
        Err(ApiError::Unsupported)
    }

    /// A short-lived link to the PDF.
    async fn invoice_url(&self, _transaction_id: &str) -> Result<String> {
        Err(ApiError::Unsupported)
    }

    /// Of all of it. Sent once, whatever happens. Gives a snapshot of the adjustment.
    async fn refund(&self, _transaction_id: &str, _reason: &str) -> Result<EventBody> {
        Err(ApiError::Unsupported)
    }

    /// Gives the portal's URL.
    async fn open_portal(&self, _customer_id: &str) -> Result<String> {
        Err(ApiError::Unsupported)
    }

    /// Those that are for sale.
    async fn prices(&self) -> Result<Vec<Price>> {
        Err(ApiError::Unsupported)
    }

    /// `routes` are the URLs of this installation's webhook route.
    async fn check_destination(&self, _routes: &[String]) -> Result<Destination> {
        Err(ApiError::Unsupported)
    }
}
