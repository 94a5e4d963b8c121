//! Sending an org to the provider to pay.

use std::{sync::Arc, time::Duration};

use billing::{SECOND, access::Lookup, catalog::App, fact::TransactionStatus, plan::PlanKind, sale, sale::Refusal};
use providers::{
    Capability,
    api::{Checkout as Opened, Order},
};
use serde_json::json;
use store::{checkouts, leases, leases::Lease, ledger::hashes};
use wire::{Checkout, CheckoutRequest};

use super::Subscriptions;
use crate::{
    Error, Result, alerts,
    auth::{Caller, Right},
};

/// The most that a provider takes.
const MAX_UNITS: u32 = 999_999_999;
/// Longer than the provider is waited for.
const LEASE: i64 = 35 * SECOND;
const POLL_INTERVAL: Duration = Duration::from_millis(50);

impl Subscriptions {
    pub async fn checkout(self: &Arc<Self>, by: &Caller, app: &str, request: CheckoutRequest) -> Result<Checkout> {
        let (app, org_id) = self.app_and_org(by, Right::Access, app, request.org_id.as_deref()).await?;
        let quantity = Some(request.quantity.unwrap_or(1)).filter(|it| (1..=MAX_UNITS).contains(it));
        let quantity = quantity.ok_or_else(|| Error::invalid(format!("quantity must be from 1 to {MAX_UNITS}.")))?;
        let Some(price_id) = price_to_sell(&app, &request)? else {
            self.require_sellable(&app, &org_id, None).await?;
            return Err(Error::NotConfigured("The app's catalog entry lists no price.".into()));
        };
        let owner = self.config.owner(&org_id, &app.app_key, app.source_tenant_id.as_deref());
        // Open checkouts are stored under a hash of this.
        let key =
            json!({ "items": [{ "price_id": price_id, "quantity": quantity }], "custom_data": owner.custom_data() })
                .to_string();
        let order = Order { price_id: price_id.to_owned(), quantity, owner };
        let key = format!("{:016x}{:016x}", hashes::hash("checkout", &key), hashes::org(&org_id).0);

        let lease_name = format!("checkout:{key}");

        loop {
            let stored = checkouts::get(&self.db, &key).await?;
            let reusable = match &stored {
                Some(open) if !self.is_closed(&open.transaction_id).await? => Some(open.clone()),
                _ => None,
            };
            // Only now: a payment that has closed the last transaction must also be seen to have bought the app.
            let is_reactivation = self.require_sellable(&app, &org_id, Some(price_id)).await?;
            let provider = self.config.providers.api(Capability::Checkout)?.0.id();
            let opened = match reusable {
                Some(open) => Some(open),
                None => {
                    // In a task of its own, so that a reload doesn't leave the lease held.
                    let (this, lease_name, key, order) = (self.clone(), lease_name.clone(), key.clone(), order.clone());
                    let opening =
                        tokio::spawn(async move { this.open_checkout(&lease_name, &key, stored, &order).await });
                    opening.await.map_err(Error::internal)??
                }
            };
            if let Some(Opened { transaction_id, url }) = opened {
                return Ok(Checkout { transaction_id, checkout_url: url, provider, is_reactivation });
            }
            while leases::holder(&self.db, &lease_name).await?.is_some() {
                tokio::time::sleep(POLL_INTERVAL).await;
            }
        }
    }

    /// Says whether the org has had the app before.
    async fn require_sellable(&self, app: &App, org_id: &str, price_id: Option<&str>) -> Result<bool> {
        let held = self.loader.access(&Lookup::Org(org_id.to_owned()), Some(&app.app_key), None).await?.entitlements;
        let known = sale::obstacles(&held, app, price_id, None);
        let product_may_decide = known.if_recurring.is_some()
            && price_id.is_some_and(|id| app.plan_of_price(id).is_none())
            && app.plans.iter().any(|plan| !plan.product_ids.is_empty());
        let price = match (self.config.providers.api(Capability::Checkout), price_id) {
            (Ok((_, api)), Some(price_id)) if product_may_decide || known.if_one_time != known.if_recurring => {
                // In doubt it recurs, and is of no known product.
                api.price_terms(price_id).await.unwrap_or_default()
            }
            _ => Default::default(),
        };
        let obstacles = sale::obstacles(&held, app, price_id, price.product_id.as_deref());
        match if price.is_one_time { obstacles.if_one_time } else { obstacles.if_recurring } {
            Some(Refusal::AlreadyActive) => Err(Error::AlreadyActive),
            Some(Refusal::SubscriptionExists) => Err(Error::SubscriptionExists),
            None => Ok(held.iter().any(|it| it.grant_id.is_none() && !it.is_add_on())),
        }
    }

    async fn is_closed(&self, transaction_id: &str) -> Result<bool> {
        let status = self.transaction_status(transaction_id).await?;
        Ok(matches!(status, Some(TransactionStatus::Completed | TransactionStatus::Canceled)))
    }

    /// Opens a checkout in the place of `replaced`. `None` if someone else is doing so, or has.
    async fn open_checkout(
        &self,
        lease_name: &str,
        key: &str,
        replaced: Option<Opened>,
        order: &Order,
    ) -> Result<Option<Opened>> {
        let Some(lease) = Lease::acquire(&self.db, lease_name, LEASE).await? else { return Ok(None) };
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

fn price_to_sell<'a>(app: &'a App, request: &'a CheckoutRequest) -> Result<Option<&'a str>> {
    let (prices, whose): (Vec<_>, _) = match &request.plan {
        Some(key) => {
            let plan = app.plan(key).ok_or_else(|| Error::invalid("plan is not one of the app's plans."))?;
            if plan.kind == PlanKind::Free {
                return Err(Error::invalid("plan is the free one, which every account has."));
            }
            (plan.price_ids.iter().collect(), "plan")
        }
        None => {
            // The default is the app's own first price, and else that of its lowest paid plan.
            let mut plans: Vec<_> = app.plans.iter().collect();
            plans.sort_by_key(|plan| (plan.kind, plan.days.is_some(), plan.rank));
            (app.price_ids.iter().chain(plans.into_iter().flat_map(|plan| &plan.price_ids)).collect(), "app")
        }
    };
    match &request.price_id {
        _ if prices.is_empty() => Ok(None),
        Some(price_id) if prices.contains(&price_id) => Ok(Some(price_id)),
        Some(_) => Err(Error::invalid(format!("priceId is not one of the {whose}'s prices."))),
        None => Ok(prices.first().map(|id| id.as_str())),
    }
}
