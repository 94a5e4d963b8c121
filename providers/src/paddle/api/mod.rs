//! Paddle's API.

mod changing;
mod client;
mod destinations;
mod feed;
mod lists;
mod permissions;
mod rate_limit;
mod selling;
mod snapshot;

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
use client::{Client, required, unreadable};
use lists::{List, field};
use secrecy::{ExposeSecret, SecretString};
use serde_json::json;
use snapshot::{snapshot, transaction_snapshot};
use tokio::time::timeout;
use url::Url;

use super::{
    payload, prices,
    settings::{SANDBOX_HOST, Settings},
};
use crate::{
    Feed,
    api::{
        Api, ApiError, Checkout, Destination, Discount, EventBody, Order, Page, Purpose, Quote, Result, Subscription,
        Transaction,
    },
    json::Object,
};

type Snapshot = fn(&str) -> Option<EventBody>;

/// Each list, with its name for people and the form that its entities are stored in. Adjustments go before what they
/// take back, so that a sync that fails halfway gives no access for something refunded.
const SNAPSHOT_LISTS: [(&str, List, Snapshot); 5] = [
    ("customers", List::CUSTOMERS, |it| snapshot("customer.updated", it)),
    ("adjustments", List::ADJUSTMENTS, |it| snapshot("adjustment.updated", it)),
    ("subscriptions", List::SUBSCRIPTIONS, |it| snapshot("subscription.updated", it)),
    ("transactions", List::TRANSACTIONS, transaction_snapshot),
    ("invoices", List::INVOICES, transaction_snapshot),
];
const MAX_PRICE_PAGES: usize = 5;
/// Half of what the setup checklist waits for the whole check.
const INVOICED_TIMEOUT: Duration = Duration::from_millis(1500);

const SANDBOX_KEY_IN_PRODUCTION: &str = "PADDLE_API_KEY is a sandbox key and PAIDUP_ENV is production, so nothing is \
    fetched from Paddle. Set a live key, or PAIDUP_ENV=sandbox.";
const LIVE_KEY_IN_SANDBOX: &str = "PADDLE_API_KEY is a live key and PAIDUP_ENV is sandbox, so checkouts charge real \
    money while simulated events grant access. Set a sandbox key, or PAIDUP_ENV=production.";

pub(super) struct PaddleApi {
    client: Client,
    webhook_secrets: Vec<SecretString>,
    has_sandbox_key_in_production: bool,
    has_live_key_in_sandbox: bool,
}

impl PaddleApi {
    /// `None` without a key.
    pub fn new(settings: &Settings) -> Option<Self> {
        let (key, has_sandbox_key) = (settings.api_key.clone()?, settings.has_sandbox_key());
        let host = if has_sandbox_key { SANDBOX_HOST } else { "api.paddle.com" };
        let base = settings.api_url.clone().or_else(|| Url::parse(&format!("https://{host}")).ok())?;
        Some(Self {
            webhook_secrets: settings.secrets.clone(),
            has_sandbox_key_in_production: has_sandbox_key && !settings.sandbox,
            has_live_key_in_sandbox: key.expose_secret().starts_with("pdl_live_")
                && !has_sandbox_key
                && settings.sandbox,
            client: Client::new(key, base, settings.emulator_panel.is_some()),
        })
    }
}

#[async_trait]
impl Api for PaddleApi {
    fn key_mismatch(&self) -> Option<&'static str> {
        self.why_untrusted().or(self.has_live_key_in_sandbox.then_some(LIVE_KEY_IN_SANDBOX))
    }

    /// Nothing in a sandbox's events marks them as tests, so production must never store them.
    fn why_untrusted(&self) -> Option<&'static str> {
        self.has_sandbox_key_in_production.then_some(SANDBOX_KEY_IN_PRODUCTION)
    }

    /// A full sync reads snapshots, which reach further back than the events do.
    fn feeds(&self, now: Time, _full: bool) -> Vec<Box<dyn Feed + '_>> {
        vec![Box::new(feed::Events::new(&self.client, now))]
    }

    fn snapshot_lists(&self) -> Vec<&'static str> {
        SNAPSHOT_LISTS.iter().map(|(name, ..)| *name).collect()
    }

    async fn snapshots(&self, list: &str, after: Option<&str>) -> Result<Page> {
        let (_, list, snapshot) =
            SNAPSHOT_LISTS.into_iter().find(|(name, ..)| *name == list).ok_or(ApiError::Unsupported)?;
        let page = self.client.page(list, after, Purpose::Sync).await?;
        Ok(Page { events: page.items.iter().filter_map(|it| snapshot(it.get())).collect(), next: page.next })
    }

    async fn find_customers(&self, buyer: &Lookup) -> Result<BTreeSet<String>> {
        let (list, id) = match buyer {
            Lookup::Email(typed) => {
                let found = self.client.customers_with_email(typed, Purpose::Support).await?;
                return Ok(found.iter().filter_map(|it| field(it, "id")).collect());
            }
            Lookup::Subscription(id) => (List::SUBSCRIPTIONS, id),
            Lookup::Transaction(id) => (List::TRANSACTIONS, id),
            Lookup::Customer(id) | Lookup::Org(id) => return Ok([id.clone()].into()),
        };
        let entity = self.client.entity(list.name, id, None, Purpose::Support).await?;
        Ok(entity.and_then(|it| field(&it, "customer_id")).into_iter().collect())
    }

    async fn read_customer(&self, id: &str, purpose: Purpose) -> Result<Vec<EventBody>> {
        let [(_, customers, customer_snapshot), adjustments, subscriptions, ..] = SNAPSHOT_LISTS;
        let transactions = ("transactions", List::TRANSACTIONS_AND_INVOICES, transaction_snapshot as Snapshot);
        let mut snapshots = Vec::new();
        for (_, list, snapshot) in [adjustments, subscriptions, transactions] {
            let theirs = self.client.all_with(list, "customer_id", id, purpose).await?;
            snapshots.extend(theirs.iter().filter_map(|it| snapshot(it.get())));
        }
        let customer = self.client.entity(customers.name, id, None, purpose).await?;
        snapshots.extend(customer.and_then(|it| customer_snapshot(it.get())));
        Ok(snapshots)
    }

    async fn read_businesses(&self, customer_id: &str, purpose: Purpose) -> Result<Vec<EventBody>> {
        let mut theirs = self.client.all(List::businesses_of(customer_id), purpose).await?;
        theirs.retain(|it| field(it, "customer_id").as_deref() == Some(customer_id));
        Ok(theirs.iter().filter_map(|it| snapshot("business.updated", it.get())).collect())
    }

    async fn read_transaction(&self, id: &str, purpose: Purpose) -> Result<Option<Transaction>> {
        const INCLUDED: &str = "adjustments";
        let entity = self.client.entity(List::TRANSACTIONS.name, id, Some(INCLUDED), purpose).await?;
        let Some(entity) = entity else { return Ok(None) };
        let fields = Object::parse(entity.get()).map_err(unreadable)?;
        let status = match payload::is_being_paid(&fields) {
            true => Some(TransactionStatus::Paid),
            false => fields.text("status").and_then(|status| TransactionStatus::parse(&status)),
        };
        let mut adjustments: Vec<_> = fields.get(INCLUDED).array().into_iter().map(|it| it.raw().to_owned()).collect();
        if status == Some(TransactionStatus::Completed) && !fields.get(INCLUDED).is_array() {
            let listed = self.client.all_with(List::ADJUSTMENTS, "transaction_id", id, purpose).await?;
            adjustments.extend(listed.iter().map(|it| it.get().to_owned()));
        }
        let own = status.and_then(|status| snapshot(&format!("transaction.{status}"), &fields.without(INCLUDED)));
        let snapshots = adjustments.iter().filter_map(|it| snapshot("adjustment.updated", it)).chain(own).collect();
        Ok(Some(Transaction { status, customer_id: fields.text("customer_id"), snapshots }))
    }

    async fn open_checkout(&self, order: &Order) -> Result<Checkout> {
        self.client.open_checkout(order).await
    }

    async fn offers(&self, price_ids: &[&str], product_ids: &[&str]) -> Result<Vec<Offer>> {
        self.client.offers(price_ids, product_ids).await
    }

    async fn find_discount(&self, name: &str) -> Result<Option<Discount>> {
        self.client.find_discount(name).await
    }

    async fn customer_for(&self, email: &str) -> Result<String> {
        self.client.customer_for(email).await
    }

    async fn read_subscription(&self, id: &str) -> Result<Option<Subscription>> {
        self.client.read_subscription(id).await
    }

    async fn preview(&self, subscription_id: &str, items: &[Item], billing: Billing) -> Result<Quote> {
        self.client.preview(subscription_id, items, billing).await
    }

    async fn write(&self, subscription_id: &str, write: &Write) -> Result<EventBody> {
        self.client.change(subscription_id, write).await
    }

    async fn payment_method_checkout(&self, subscription_id: &str) -> Result<Checkout> {
        self.client.payment_method_checkout(subscription_id).await
    }

    async fn invoice_url(&self, transaction_id: &str) -> Result<String> {
        self.client.invoice_url(transaction_id).await
    }

    async fn refund(&self, transaction_id: &str, reason: &str) -> Result<EventBody> {
        self.client.refund(transaction_id, reason).await
    }

    async fn open_portal(&self, customer_id: &str) -> Result<String> {
        let session = self.client.post(&["customers", customer_id, "portal-sessions"], &json!({})).await?;
        required(&session["urls"]["general"]["overview"], "portal link")
    }

    async fn prices(&self) -> Result<Vec<Price>> {
        let (mut prices, mut after) = (Vec::new(), None);
        for _ in 0..MAX_PRICE_PAGES {
            let page = self.client.page(List::PRICES, after.as_deref(), Purpose::Support).await?;
            prices.extend(page.items.iter().filter_map(|entity| prices::listed(entity.get())));
            after = page.next;
            if after.is_none() {
                break;
            }
        }
        Ok(prices)
    }

    async fn check_destination(&self, routes: &[String]) -> Result<Destination> {
        let all = self.client.all(List::DESTINATIONS, Purpose::Support).await?;
        let all = all.iter().map(|it| serde_json::from_str(it.get()).map_err(unreadable)).collect::<Result<_>>()?;
        let destination = destinations::check(all, routes, &self.webhook_secrets);
        if !matches!(&destination, Destination::Working { unsent_invoice_events: unsent, .. } if !unsent.is_empty()) {
            return Ok(destination);
        }
        // A slow reply, or a key that may not read subscriptions, leaves it as advice.
        let invoiced =
            timeout(INVOICED_TIMEOUT, self.client.page(List::RUNNING_INVOICED, None, Purpose::Support)).await;
        let mut invoiced = invoiced.into_iter().flatten().flat_map(|page| page.items);
        Ok(destination.for_a_seller(invoiced.any(|it| field(&it, "collection_mode").as_deref() == Some("manual"))))
    }
}
