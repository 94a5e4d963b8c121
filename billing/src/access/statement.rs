//! An account's subscriptions and payments, for a billing page and for support.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use super::{
    Access, Clock, Entitlement, Lookup, OpenInvoice, Reason, Rules, adjustments,
    approved::in_force,
    history::{History, SubscriptionHistory},
    payment::Payment,
};
use crate::{
    Money, ProviderId, Time,
    fact::{Action, Ending, Fact, Item, Kept, Status, Subscription},
    offer::Cycle,
    selection::same_items,
};

pub struct Statement {
    pub access: Access,
    /// In the order of their entitlements.
    pub subscriptions: Vec<SubscriptionRecord>,
    /// Newest first.
    pub payments: Vec<PaymentRecord>,
    /// The first to be due comes first.
    pub open_invoices: Vec<OpenInvoice>,
    /// The provider of each of its transactions, paid or not, by the transaction's id.
    pub transactions: BTreeMap<String, ProviderId>,
}

/// A subscription as the ledger has it.
#[derive(Clone, Debug)]
pub struct SubscriptionRecord {
    pub provider: ProviderId,
    /// It always has a status.
    pub state: Subscription,
    /// The name of the business that it is for.
    pub company: Option<String>,
    /// As it was before its items last changed.
    pub previous: Option<Subscription>,
    /// What it keeps from before downgrades, oldest first.
    pub kept: Vec<Kept>,
    /// The provider itself has said that it is canceled. Otherwise a scheduled cancel may have been taken back unheard.
    pub is_final: bool,
    /// One for each app that it is for. Never empty.
    pub entitlements: Vec<Entitlement>,
}

/// A completed transaction that cost something.
#[derive(Clone, Debug)]
pub struct PaymentRecord {
    pub transaction_id: String,
    pub provider: ProviderId,
    pub subscription_id: Option<String>,
    pub paid_at: Time,
    pub total: Money,
    /// What was taken after credit, less what has been refunded.
    pub refundable: Money,
    pub items: Vec<Item>,
    /// A later change has given credit for some of the time that it paid for.
    pub was_credited: bool,
    /// In full.
    pub is_refunded: bool,
    pub is_disputed: bool,
    pub has_pending_refund: bool,
    /// The apps that it paid for.
    pub app_keys: BTreeSet<String>,
}

impl Statement {
    pub fn subscription(&self, id: &str) -> Option<&SubscriptionRecord> {
        self.subscriptions.iter().find(|it| it.state.id == id)
    }
}

impl SubscriptionRecord {
    /// `None` also if its checkout only named the app, and bought none of its prices.
    pub fn entitlement_to(&self, app_key: &str) -> Option<&Entitlement> {
        let mut own = self.entitlements.iter().filter(|it| it.reason != Reason::PriceMismatch);
        own.find(|it| it.app_key.as_deref() == Some(app_key))
    }

    pub fn is_canceled(&self) -> bool {
        self.state.status == Some(Status::Canceled)
    }
}

impl<'a> Rules<'a> {
    pub fn statement(self, facts: &'a [Fact], lookup: &Lookup, now: Time) -> Statement {
        let history = self.history(facts, Clock::Now(now));
        let mut entitlements = self.evaluate(&history, now);
        let mut open_invoices = self.open_invoices(&history, &entitlements);
        open_invoices.retain(|it| it.is_found_by(lookup));
        entitlements.retain(|it| lookup.finds(it));
        let (holdings, subscriptions) = (by_holding(&entitlements), subscriptions(&history, &entitlements, now));
        let mut transactions: BTreeMap<_, _> =
            open_invoices.iter().map(|it| (it.transaction_id.clone(), it.provider)).collect();
        let gave_credit =
            |it: &&Payment| it.completed().and_then(|it| it.price.as_ref()).is_some_and(|it| it.amount < 0);
        let (credits, mut payments) = (history.payments.values().filter(gave_credit).collect::<Vec<_>>(), Vec::new());
        for (&id, payment) in &history.payments {
            let own = [Some(id), payment.subscription_id].into_iter().filter_map(|id| holdings.get(id?));
            let own: Vec<_> = own.flatten().copied().collect();
            // What was bought once on a subscription can have been linked to another org.
            let is_anothers = || {
                self.catalog
                    .links
                    .get(id)
                    .is_some_and(|link| own.iter().all(|it| it.org_id.as_ref() != Some(&link.org_id)))
            };
            if let Some(first) = own.first().filter(|_| !is_anothers()) {
                transactions.insert(id.to_owned(), first.provider);
                payments.extend(self.payment(&history, payment, &own, &credits));
            }
        }
        payments.sort_by_key(|it| Reverse(it.paid_at));
        let access = Access::new(entitlements, &self.catalog.apps);
        Statement { access, subscriptions, payments, open_invoices, transactions }
    }

    /// `given` are the entitlements of its own, or of its subscription. `credits` are the changes that gave credit.
    fn payment(
        self,
        history: &History,
        payment: &Payment,
        given: &[&Entitlement],
        credits: &[&Payment],
    ) -> Option<PaymentRecord> {
        let (fact, transaction) = payment.completion.filter(|(_, it)| it.costs_something())?;
        let mut pending = history.pending.values().filter(|it| it.action == Action::Refund);
        let total = transaction.price.clone()?;
        let refunds = in_force(&payment.adjustments, Action::Refund);
        let left = refunds
            .iter()
            .fold(transaction.due.unwrap_or(total.amount), |left, it| left.saturating_sub(it.adjustment.amount()));
        let was_credited = credits.iter().any(|credit| {
            let is_within_period =
                payment.completed_at < credit.completed_at && credit.completed_at < transaction.period_end;
            is_within_period && credit.subscription_id == payment.subscription_id
        });
        Some(PaymentRecord {
            refundable: Money { amount: left.max(0), ..total.clone() },
            items: [transaction.charged_items(), transaction.one_time_items.clone()].concat(),
            was_credited,
            transaction_id: transaction.id.clone(),
            provider: fact.provider,
            subscription_id: payment.subscription_id.map(str::to_owned),
            paid_at: payment.completed_at?,
            total,
            is_refunded: adjustments::refund(payment, &|_| true).is_some(),
            is_disputed: adjustments::chargeback(&payment.adjustments, None).is_some(),
            has_pending_refund: pending.any(|it| it.transaction_id.as_ref() == Some(&transaction.id)),
            app_keys: self.apps_billed(transaction, given),
        })
    }
}

fn by_holding(entitlements: &[Entitlement]) -> BTreeMap<&str, Vec<&Entitlement>> {
    let mut holdings = BTreeMap::<_, Vec<_>>::new();
    for entitlement in entitlements {
        holdings.entry(entitlement.holding_id()).or_default().push(entitlement);
    }
    holdings
}

/// Those that give `entitlements`, in their order.
pub(super) fn subscriptions(history: &History, entitlements: &[Entitlement], now: Time) -> Vec<SubscriptionRecord> {
    let mut holdings = by_holding(entitlements);
    let ids = entitlements.iter().filter_map(|it| it.subscription_id.as_deref());
    ids.filter_map(|id| subscription(history, history.subscriptions.get(id)?, &holdings.remove(id)?, now)).collect()
}

/// The rules' verdict stands above the newest event: a cancel takes effect on time even if no event says so.
fn subscription(
    history: &History,
    own: &SubscriptionHistory,
    given: &[&Entitlement],
    now: Time,
) -> Option<SubscriptionRecord> {
    let first = given.first()?;
    let events = || own.events.iter().rev().map(|(_, it)| *it);
    let newest = events().find(|it| it.status.is_some()).cloned().unwrap_or_default();
    let newest_status = newest.status;
    let status = match first.terms.stated? {
        Reason::Canceled => Status::Canceled,
        Reason::Paused => Status::Paused,
        Reason::Grace | Reason::PastDue => Status::PastDue,
        _ if first.terms.is_trialing => Status::Trialing,
        _ => Status::Active,
    };
    let becomes = first.terms.scheduled.filter(|_| status < Status::Paused);
    let billed = || history.payments_of(own).into_iter().rev().find_map(|it| it.completed()?.interval);
    let interval = || events().find_map(|it| it.interval).or_else(billed).map(Cycle::from);
    let stated = own.last_stated();
    let priced = events().find(|it| it.items == first.items && it.unit_prices.iter().any(Option::is_some));
    let state = Subscription {
        id: first.holding_id().to_owned(),
        status: Some(status),
        items: first.items.clone(),
        period_end: first.period_end,
        ending: becomes.map(|becomes| Ending { becomes, at: newest.ending.and_then(|it| it.at).or(first.period_end) }),
        cycle: newest.cycle.or_else(interval),
        is_invoiced: own.is_invoiced(),
        business_id: stated.and_then(|it| it.business_id.clone()),
        unit_prices: priced.map(|it| it.unit_prices.clone()).unwrap_or_default(),
        price: events().find_map(|it| it.price.clone()),
        ..newest
    };
    Some(SubscriptionRecord {
        provider: first.provider,
        company: history.company(first.customer_id.as_deref(), state.business_id.as_deref()).map(str::to_owned),
        previous: events().find(|it| it.status.is_some() && !same_items(&it.items, &state.items)).cloned(),
        state,
        kept: own.kept.iter().filter(|it| now < it.until).map(|&it| it.clone()).collect(),
        is_final: status == Status::Canceled && newest_status == Some(Status::Canceled),
        entitlements: given.iter().map(|&it| it.clone()).collect(),
    })
}
