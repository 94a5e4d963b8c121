//! Sending an org to the provider to pay.

use std::{sync::Arc, time::Duration};

use billing::{
    SECOND,
    access::{Entitlement, Lookup},
    catalog::App,
    fact::TransactionStatus,
    offer::Offer,
    sale::{self, Refusal},
};
use providers::{
    Capability,
    api::{Checkout as Opened, Order},
};
use serde_json::{Map, Value, json};
use store::{checkouts, leases, leases::Lease, ledger::hashes};
use wire::{Checkout, CheckoutRequest};

use super::{Subscriptions, price_list::PriceList, purchaser::Purchaser};
use crate::{
    Error, Result, alerts,
    auth::{Caller, Right},
    text::units,
};

/// Every event of the sale repeats it, and one that is too large to receive would lock the buyer out.
const MAX_CUSTOM_DATA_BYTES: usize = 8192;
/// Longer than the provider is waited for.
const LEASE: i64 = 35 * SECOND;
const POLL_INTERVAL: Duration = Duration::from_millis(50);

impl Subscriptions {
    pub async fn checkout(self: &Arc<Self>, by: &Caller, app: &str, request: CheckoutRequest) -> Result<Checkout> {
        let (app, org_id) = self.app_and_org(by, Right::Access, app, request.org_id.as_deref()).await?;
        let order = self.order(by, &app, &org_id, request).await;
        let (order, offer) = alerts::if_key_refused(&self.db, &self.config, order).await?;
        let key = reuse_key(&order, &org_id);
        loop {
            let stored = checkouts::get(&self.db, &key).await?;
            let reusable = match &stored {
                Some(open) if !self.is_closed(&open.transaction_id).await? => Some(open.clone()),
                _ => None,
            };
            // Again: a payment that has closed the last transaction must also be seen to have bought the app.
            let held = self.entitlements_to(&app, &org_id).await?;
            require_sellable(&held, &app, &offer)?;
            let opened = match reusable {
                Some(open) => Some(open),
                None => {
                    // In a task of its own, so that a reload doesn't leave the lease held.
                    let (this, key, order) = (self.clone(), key.clone(), order.clone());
                    let opening = tokio::spawn(async move { this.open_checkout(&key, stored, &order).await });
                    opening.await.map_err(Error::internal)??
                }
            };
            match opened {
                Some(Opened { url: None, .. }) if self.has_a_trial(&offer).await => return Err(cardless(&offer)),
                Some(Opened { transaction_id, url }) => {
                    let provider = self.config.providers.api(Capability::Checkout)?.0.id();
                    let is_reactivation = held.iter().any(|it| it.grant_id.is_none() && !it.is_add_on());
                    return Ok(Checkout { transaction_id, checkout_url: url, provider, is_reactivation });
                }
                None => {
                    while leases::holder(&self.db, &lease_name(&key)).await?.is_some() {
                        tokio::time::sleep(POLL_INTERVAL).await;
                    }
                }
            }
        }
    }

    /// What to ask of the provider, and the main price in it. Every refusal comes before a customer is created.
    async fn order(&self, by: &Caller, app: &App, org_id: &str, request: CheckoutRequest) -> Result<(Order, Offer)> {
        let purchaser = Purchaser::of(by, &request)?;
        let quantity = units("quantity", request.quantity.unwrap_or(1))?;
        let custom_data = self.custom_data(app, org_id, request.custom_data.clone().unwrap_or_default())?;
        let api = self.config.providers.api(Capability::Checkout).map(|(_, api)| api);
        // Of every app, as the subscription that had the trial may have moved to another.
        let access = self.loader.access(&Lookup::Org(org_id.to_owned()), None, None).await?;
        let app_key = Some(app.app_key.clone());
        let has_had_a_trial = access.entitlements.iter().any(|it| it.terms.trials.contains_key(&app_key));
        let held = access.narrowed(app_key.as_deref()).entitlements;
        // What the org has may be refused or allowed by the price's terms.
        let prices = match PriceList::if_plain(app, &request).filter(|_| held.is_empty()) {
            Some(prices) => prices,
            None => PriceList::read(app, api.clone()).await,
        };
        let Some(offer) = prices.choose(&request, has_had_a_trial)? else {
            require_sellable(&held, app, &Offer::default())?;
            return Err(Error::NotConfigured("The app's catalog entry lists no price.".into()));
        };
        require_sellable(&held, app, &offer)?;
        if offer.is_cardless {
            return Err(cardless(&offer));
        }
        let mut items = vec![(offer.price_id.clone(), quantity)];
        for (key, quantity) in request.add_ons.iter().flatten() {
            items.push((prices.add_on(key, &offer)?.price_id, units(&format!("addOns: {key}"), *quantity)?));
        }
        let api = api?;
        let discount_id = self.discount_id(by, api, request.discount.as_deref()).await?;
        Ok((Order { items, custom_data, discount_id, customer_id: purchaser.customer_id(api).await? }, offer))
    }

    fn custom_data(&self, app: &App, org_id: &str, more: Map<String, Value>) -> Result<Value> {
        if json!(more).to_string().len() > MAX_CUSTOM_DATA_BYTES {
            return Err(Error::invalid(format!("customData is larger than {MAX_CUSTOM_DATA_BYTES} bytes.")));
        }
        let owner = self.config.owner(org_id, &app.app_key, app.source_tenant_id.as_deref());
        owner.custom_data_with(more, self.config.providers.owner_keys()).map_err(|key| {
            Error::invalid(format!("customData must not have {key}. Paidup itself names the owner and the app."))
        })
    }

    /// Asks the provider, if the price was sold without asking.
    async fn has_a_trial(&self, offer: &Offer) -> bool {
        match self.config.providers.api(Capability::Checkout) {
            Ok((_, api)) if offer.cycle.is_none() => {
                api.offers(&[&offer.price_id], &[]).await.is_ok_and(|all| all.iter().any(|it| it.trial.is_some()))
            }
            _ => offer.trial.is_some(),
        }
    }

    async fn is_closed(&self, transaction_id: &str) -> Result<bool> {
        use TransactionStatus::{Billed, Canceled, Completed, PastDue};
        let status = self.transaction_status(transaction_id).await?;
        // One that is billed has been made an invoice.
        Ok(matches!(status, Some(Completed | Canceled | Billed | PastDue)))
    }

    /// Opens a checkout in the place of `replaced`. `None` if someone else is doing so, or has.
    async fn open_checkout(&self, key: &str, replaced: Option<Opened>, order: &Order) -> Result<Option<Opened>> {
        let Some(lease) = Lease::acquire(&self.db, &lease_name(key), LEASE).await? else { return Ok(None) };
        let opening = async {
            if checkouts::get(&self.db, key).await? != replaced {
                return Ok(None);
            }
            let opened = self.config.providers.api(Capability::Checkout)?.1.open_checkout(order).await?;
            checkouts::put(&self.db, key, &opened).await?;
            Ok(Some(opened))
        };
        let outcome = opening.await;
        lease.release(&self.db).await?;
        alerts::if_key_refused(&self.db, &self.config, outcome).await
    }
}

fn require_sellable(held: &[Entitlement], app: &App, offer: &Offer) -> Result<()> {
    match sale::refusal(held, app, offer) {
        Some(Refusal::AlreadyActive) => Err(Error::AlreadyActive),
        Some(Refusal::SubscriptionExists) => Err(Error::SubscriptionExists),
        None => Ok(()),
    }
}

fn cardless(offer: &Offer) -> Error {
    Error::invalid(format!(
        "The price {} has a trial that needs no card, and such a trial has no checkout. Sell a price whose trial asks \
         for a payment method, or give the trial as a grant with an end.",
        offer.price_id
    ))
}

/// What an open checkout is stored under. Nodes of format 2 make the same key for the same plain order.
fn reuse_key(order: &Order, org_id: &str) -> String {
    let items = order.items.iter().map(|(id, quantity)| json!({ "price_id": id, "quantity": quantity }));
    let mut text = json!({ "items": items.collect::<Value>(), "custom_data": order.custom_data }).to_string();
    if order.customer_id.is_some() || order.discount_id.is_some() {
        text += &json!([order.customer_id, order.discount_id]).to_string();
    }
    format!("{:016x}{:016x}", hashes::hash("checkout", &text), hashes::org(org_id).0)
}

fn lease_name(key: &str) -> String {
    format!("checkout:{key}")
}
