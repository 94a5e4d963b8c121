//! Invoices that are still to be paid. They decide no access: a subscription's status does.

use std::collections::{BTreeMap, BTreeSet};

use super::{Entitlement, Lookup, Rules, history::History, ownership::Sources, payment::Payment};
use crate::{
    DAY, Money, ProviderId, Time,
    fact::{About, Fact, Transaction, TransactionStatus},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenInvoice {
    pub transaction_id: String,
    pub provider: ProviderId,
    pub subscription_id: Option<String>,
    pub number: Option<String>,
    pub purchase_order: Option<String>,
    pub company: Option<String>,
    /// What is left to pay after credit.
    pub total: Option<Money>,
    pub due_at: Option<Time>,
    /// When the provider first called it past due, if it still does.
    pub past_due_since: Option<Time>,
    pub org_id: Option<String>,
    pub customer_id: Option<String>,
    pub email: Option<String>,
    /// The apps that it bills for.
    pub app_keys: BTreeSet<String>,
}

impl OpenInvoice {
    /// The widest account that it belongs to.
    pub fn account(&self) -> Lookup {
        let org = self.org_id.clone().map(Lookup::Org);
        org.or_else(|| self.customer_id.clone().map(Lookup::Customer))
            .or_else(|| self.subscription_id.clone().map(Lookup::Subscription))
            .unwrap_or_else(|| Lookup::Transaction(self.transaction_id.clone()))
    }

    pub fn is_found_by(&self, lookup: &Lookup) -> bool {
        let name = match lookup {
            Lookup::Org(_) => self.org_id.as_ref(),
            Lookup::Customer(_) => self.customer_id.as_ref(),
            Lookup::Email(_) => self.email.as_ref(),
            Lookup::Subscription(_) => self.subscription_id.as_ref(),
            Lookup::Transaction(_) => Some(&self.transaction_id),
        };
        name.is_some_and(|name| name == lookup.value())
    }

    /// Counted by dates in UTC, so it is 0 on the day that it falls due. `None` unless it is overdue.
    pub fn days_overdue(&self, now: Time) -> Option<i64> {
        let since = self.due_at.filter(|due| *due <= now).into_iter().chain(self.past_due_since).min()?;
        Some((now.floor(DAY) - since.floor(DAY)).max(0) / DAY)
    }

    /// When the clock alone next changes [`Self::days_overdue`].
    pub fn changes_at(&self, now: Time) -> Option<Time> {
        if self.days_overdue(now).is_some() { Some(now.floor(DAY) + DAY) } else { self.due_at }
    }
}

impl<'a> Rules<'a> {
    /// The first to be due comes first. `entitlements` are all that `history` gives.
    pub(super) fn open_invoices(self, history: &History<'a>, entitlements: &[Entitlement]) -> Vec<OpenInvoice> {
        let open: Vec<_> = history.payments.values().filter_map(|it| Some((it, open_state(it)?))).collect();
        let mut by_subscription = BTreeMap::<_, Vec<_>>::new();
        for entitlement in entitlements.iter().filter(|it| !open.is_empty() && it.subscription_id.is_some()) {
            by_subscription.entry(entitlement.holding_id()).or_default().push(entitlement);
        }
        let given = |payment: &Payment| by_subscription.get(payment.subscription_id?).map(Vec::as_slice);
        let mut invoices: Vec<_> = (open.into_iter())
            .map(|(payment, state)| self.open_invoice(history, payment, state, given(payment).unwrap_or_default()))
            .collect();
        invoices.sort_by_key(|it| it.due_at.into_iter().chain(it.past_due_since).min().unwrap_or(Time::MAX));
        invoices
    }

    /// `given` are the entitlements of its subscription, whose owner is its own.
    fn open_invoice(
        self,
        history: &History<'a>,
        payment: &Payment<'a>,
        (fact, state): (&Fact, &Transaction),
        given: &[&Entitlement],
    ) -> OpenInvoice {
        let newest =
            |field: fn(&Transaction) -> &Option<String>| states(payment).rev().find_map(|it| field(it.1).clone());
        let sources = Sources::of_purchase(history, &state.id, payment, self.catalog);
        let is_linked = self.catalog.links.contains_key(&state.id);
        let subscribed = given.first().filter(|_| !is_linked).and_then(|it| it.org_id.as_deref());
        let customer_id = sources.customer_id().or(given.first().and_then(|it| it.customer_id.as_deref()));
        let mut app_keys = self.apps_billed(state, given);
        app_keys.extend(sources.named_app(self.catalog).filter(|_| app_keys.is_empty()).map(|(key, _)| key.to_owned()));
        let is_past_due = |it: &Transaction| it.status == Some(TransactionStatus::PastDue);
        OpenInvoice {
            transaction_id: state.id.clone(),
            provider: fact.provider,
            subscription_id: payment.subscription_id.map(str::to_owned),
            number: newest(|it| &it.invoice_number),
            purchase_order: newest(|it| &it.purchase_order),
            company: history.company(customer_id, newest(|it| &it.business_id).as_deref()).map(str::to_owned),
            total: state.price.clone().map(|price| Money { amount: state.due.unwrap_or(price.amount), ..price }),
            due_at: states(payment).rev().find_map(|(_, it)| it.due_at),
            past_due_since: (states(payment).find(|(_, it)| is_past_due(state) && is_past_due(it)))
                .map(|(first, _)| first.occurred_at),
            org_id: subscribed.or_else(|| sources.owner()).map(str::to_owned),
            customer_id: customer_id.map(str::to_owned),
            email: sources.email().map(str::to_owned),
            app_keys,
        }
    }

    /// The apps that list its items, or else those of `given`.
    pub(super) fn apps_billed(self, transaction: &Transaction, given: &[&Entitlement]) -> BTreeSet<String> {
        let listing = self.catalog.apps_listing(transaction.recurring_items.iter().chain(&transaction.one_time_items));
        if listing.is_empty() {
            return given.iter().filter_map(|it| it.app_key.clone()).collect();
        }
        listing.iter().map(|app| app.app_key.clone()).collect()
    }
}

/// Oldest first.
fn states<'a>(payment: &Payment<'a>) -> impl DoubleEndedIterator<Item = (&'a Fact, &'a Transaction)> {
    payment.events.iter().filter_map(|&fact| match &fact.about {
        About::Transaction(it) if it.status.is_some() => Some((fact, it)),
        _ => None,
    })
}

/// Its latest state, if it is an invoice and that leaves it open.
fn open_state<'a>(payment: &Payment<'a>) -> Option<(&'a Fact, &'a Transaction)> {
    use TransactionStatus::{Billed, Draft, PastDue, Ready};
    let (last, _) = states(payment).next_back()?;
    // An invoice can be billed and settled in one instant, and then the events' ids must not decide.
    let tied = states(payment)
        .rev()
        .take_while(|(it, _)| (it.occurred_at, it.updated_at) == (last.occurred_at, last.updated_at));
    let progress =
        |it: &Transaction| [Draft, Ready, Billed, PastDue].iter().take_while(|s| it.status != Some(**s)).count();
    let latest = tied.min_by_key(|(_, it)| std::cmp::Reverse(progress(it)))?;
    (latest.1.is_invoice && matches!(latest.1.status, Some(Billed | PastDue))).then_some(latest)
}
