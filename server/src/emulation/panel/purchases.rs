//! The newest purchases, as the emulator has them and as Paidup does. A lost webhook shows as a difference.

use billing::access::{Entitlement, Lookup};
use emulator::{
    Account,
    account::{SubscriptionStatus, Transaction, TransactionStatus},
    pages::PATH,
};
use maud::{Markup, html};
use wire::paths;

use crate::emulation::{auth::Admin, host::unavailable};

const SHOWN: usize = 8;

pub(super) struct Purchase {
    pub transaction_id: String,
    customer_id: String,
    pub email: String,
    org_id: Option<String>,
    /// Its subscription, or else its transaction.
    lookup: Lookup,
    pub bought: String,
    state: String,
    has_renewals: bool,
    card_declines: bool,
    is_invoiced: bool,
    /// The oldest invoice that is not paid.
    unpaid: Option<String>,
    /// Its last payment, unless that has been given back.
    refundable: Option<String>,
    /// `None` if Paidup has heard nothing of it.
    pub entitlement: Option<Entitlement>,
}

/// Those whose email, org or one of whose ids has `search` in it.
pub(super) async fn newest(admin: &Admin, search: &str) -> emulator::Result<Vec<Purchase>> {
    let search = search.to_lowercase();
    let find = move |account: &mut Account| {
        let found = account.transactions.all().rev().filter(|it| it.is_purchase()).filter(|it| {
            let email = it.customer_id.as_ref().and_then(|id| account.customers.get(id).ok()).map(|it| &*it.email);
            [email, org_of(it), Some(&it.id), it.customer_id.as_deref(), it.subscription_id.as_deref()]
                .iter()
                .flatten()
                .any(|it| it.to_lowercase().contains(&search))
        });
        found.take(SHOWN).map(|it| describe(account, it)).collect::<emulator::Result<Vec<_>>>()
    };
    let mut purchases = admin.emulator.run(find).await?;
    for purchase in &mut purchases {
        let access = admin.engine.access.at(&purchase.lookup, None).await.map_err(unavailable)?;
        purchase.entitlement = access.entitlements.into_iter().max_by_key(|it| it.active);
    }
    Ok(purchases)
}

fn org_of(transaction: &Transaction) -> Option<&str> {
    transaction.custom_data["org_id"].as_str()
}

fn describe(account: &Account, first: &Transaction) -> emulator::Result<Purchase> {
    let customer = account.customers.get(first.customer_id.as_deref().unwrap_or_default())?;
    let subscription = first.subscription_id.as_ref().map(|id| account.subscriptions.get(id)).transpose()?;
    let belongs =
        |it: &&Transaction| it.id == first.id || subscription.is_some() && it.subscription_id == first.subscription_id;
    let last_payment = account.transactions.all().rev().filter(belongs).find(|it| it.is_payment());
    let is_returned = last_payment.is_some_and(Transaction::is_returned);
    let state = subscription.map_or("Bought once.".to_owned(), |it| it.state_in_words());
    let unpaid = account.transactions.all().filter(belongs).find(|it| it.is_unpaid_invoice());
    let state = match unpaid {
        Some(it) if it.status == TransactionStatus::PastDue => format!("{state} An invoice is overdue."),
        Some(_) => format!("{state} An invoice is open."),
        None => state,
    };
    let products = first.bill.lines.iter().map(|line| line.price.product.name.as_str()).collect::<Vec<_>>();
    Ok(Purchase {
        transaction_id: first.id.clone(),
        customer_id: customer.id.clone(),
        email: customer.email.clone(),
        org_id: org_of(first).map(str::to_owned),
        lookup: subscription.map_or(Lookup::Transaction(first.id.clone()), |it| Lookup::Subscription(it.id.clone())),
        bought: subscription.map_or(products.join(", "), |it| it.items_in_words()),
        state: if is_returned { format!("{state} The last payment was given back.") } else { state },
        has_renewals: subscription.is_some_and(|it| it.status != SubscriptionStatus::Canceled),
        card_declines: customer.card_declines,
        is_invoiced: subscription.is_some_and(|it| it.is_invoiced()),
        unpaid: unpaid.map(|it| it.id.clone()),
        refundable: last_payment.filter(|_| !is_returned).map(|it| it.id.clone()),
        entitlement: None,
    })
}

impl Purchase {
    /// Paddle knows no orgs, so one that Paidup has never heard of can be refreshed only by its email.
    pub fn account_page(&self) -> String {
        let org = self.org_id.clone().filter(|_| self.entitlement.is_some());
        paths::account(&org.map_or(Lookup::Email(self.email.clone()), Lookup::Org))
    }

    pub fn row(&self, search: &str) -> Markup {
        let button = |action: &str, id: &str, text: &str| {
            html! {
                form method="post" action=(PATH) {
                    input type="hidden" name="id" value=(id);
                    input type="hidden" name="q" value=(search);
                    button name="action" value=(action) { (text) }
                }
            }
        };
        html! {
            tr {
                td {
                    a href=(self.account_page()) { (self.email) }
                    br;
                    span.note { (self.bought) @if let Some(org) = &self.org_id { " for " (org) } }
                }
                td data-label="Paddle says" {
                    (self.state) @if self.card_declines { " " strong { "The card fails." } }
                }
                td data-label="Paidup says" {
                    @match &self.entitlement {
                        None => strong { "No access: it has heard of no payment." },
                        Some(it) => {
                            (if it.active { "Has access: " } else { "No access: " })
                            (it.reason.as_str().replace('_', " ")) "."
                        }
                    }
                }
                td {
                    div.buttons {
                        @if self.card_declines {
                            (button("mend", &self.customer_id, "Mend the card"))
                        } @else if self.has_renewals && !self.is_invoiced {
                            (button("decline", &self.customer_id, "Fail the card"))
                        }
                        @if let Some(id) = &self.unpaid { (button("pay", id, "Pay the invoice")) }
                        @if let Some(id) = &self.refundable { (button("refund", id, "Refund")) }
                        @if self.has_renewals {
                            (button("cancel", self.lookup.value(), "Cancel now"))
                            a href={ (PATH) "/portal/" (self.customer_id) } { "Portal" }
                        }
                    }
                }
            }
        }
    }
}
