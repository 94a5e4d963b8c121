//! What a billing page shows, from the ledger alone.

use std::collections::BTreeMap;

use billing::{
    access::{PaymentRecord, SubscriptionRecord},
    catalog::App,
    fact::{Item, Status},
    lifecycle::{BillingAction, Choice, Situation},
    selection::Selection,
};
use wire::{BillingPayment, BillingSubscription, BillingSummary, CollectionMode, KeptPlan, OpenInvoice};

use super::{Lifecycle, target::Ledger};

const MAX_PAYMENTS: usize = 100;

impl Lifecycle {
    /// Without an app, it is of all that the account has.
    pub(super) fn summarize(&self, ledger: &Ledger, app: Option<&App>, choice: Option<Choice>) -> BillingSummary {
        let (statement, key) = (&ledger.statement, app.map(|app| &app.app_key));
        let record = choice.map(|it| it.subscription);
        let of_app = statement.access.entitlements.iter().filter(|it| key.is_none() || it.app_key.as_ref() == key);
        let mut bought = record.into_iter().flat_map(|it| &it.entitlements).chain(of_app);
        let payments = statement.payments.iter().filter(|it| key.is_none_or(|key| it.app_keys.contains(key)));
        let invoices = statement.open_invoices.iter().filter(|it| key.is_none_or(|key| it.app_keys.contains(key)));
        let changeable = choice.filter(|it| !it.is_tied && self.api_of(it.subscription.provider).is_ok());
        let mut actions = changeable.map(|it| ledger.situation(it.subscription, app).actions()).unwrap_or_default();
        // The provider refuses it meanwhile. The ledger may be behind, so a request is still passed on.
        let mut pending = statement.payments.iter().filter(|it| it.has_pending_refund);
        if pending.any(|it| it.subscription_id.as_ref() == record.map(|it| &it.state.id)) {
            actions.retain(|action| *action != BillingAction::Change);
        }
        BillingSummary {
            plan: key.and_then(|key| statement.access.apps.get(key)?.plan.clone()),
            customer_id: bought.find_map(|it| it.customer_id.clone()),
            subscription: record.map(|it| subscription(&ledger.situation(it, app), it)),
            payments: payments.take(MAX_PAYMENTS).map(payment).collect(),
            open_invoices: invoices.map(|it| OpenInvoice::new(it, self.config.clock.now())).collect(),
            actions,
        }
    }
}

fn subscription(situation: &Situation, record: &SubscriptionRecord) -> BillingSubscription {
    let (state, gives_access) = (situation.subscription, record.entitlements.iter().any(|it| it.active));
    let status = state.status.unwrap_or(Status::Active);
    let scheduled = |becomes| state.ending.filter(|it| it.becomes == becomes).and_then(|it| it.at);
    let (plan, quantity, add_ons) = selected(situation.app, &state.items);
    let keeps = situation.waiting().filter(|_| gives_access).map(|kept| {
        let (plan, quantity, add_ons) = selected(situation.app, &kept.items);
        KeptPlan { plan, quantity, add_ons, until: kept.until }
    });
    BillingSubscription {
        id: state.id.clone(),
        provider: record.provider,
        status,
        collection_mode: CollectionMode::new(state.is_invoiced),
        plan,
        interval: state.cycle.map(|it| it.interval),
        frequency: state.cycle.map(|it| it.frequency),
        quantity,
        add_ons,
        renews_at: state.renews_at(),
        trial_ends_at: state.trial_ends_at(),
        cancels_at: scheduled(Status::Canceled),
        pauses_at: scheduled(Status::Paused),
        resumes_at: state.resumes_at,
        keeps,
    }
}

/// The plan, its quantity and the add-ons.
fn selected(app: Option<&App>, items: &[Item]) -> (Option<String>, Option<i64>, BTreeMap<String, i64>) {
    let Some(it) = app.map(|app| Selection::new(app, items)) else { return Default::default() };
    let add_ons = it.add_ons.iter().map(|(key, quantity)| ((*key).to_owned(), *quantity)).collect();
    (it.plan.map(|plan| plan.plan_key.clone()), it.quantity(), add_ons)
}

fn payment(record: &PaymentRecord) -> BillingPayment {
    BillingPayment {
        transaction_id: record.transaction_id.clone(),
        paid_at: record.paid_at,
        total: record.total.amount.to_string(),
        currency_code: record.total.currency.clone(),
        refunded: record.is_refunded || record.is_disputed,
        refund_pending: record.has_pending_refund,
    }
}
