//! Facts and oddities, in words.

use billing::{
    Time,
    access::{Access, Rules},
    catalog::{App, product_name, terms_name},
    fact::{
        About, Action, Adjustment, Fact, Grant, Item, Purpose, Status, Subscription, Transaction, TransactionStatus,
    },
    offer::{BillingInterval, Cycle},
    plan::NegotiatedTerms,
};

pub(crate) fn is_declined(fact: &Fact) -> bool {
    fact.event_type.ends_with(".payment_failed")
}

pub(crate) fn summary(fact: &Fact, apps: &[App]) -> String {
    match &fact.about {
        About::Transaction(_) if is_declined(fact) => "Payment was declined".to_owned(),
        About::Subscription(it) => subscription(it),
        About::Transaction(it) => transaction(it).to_owned(),
        About::Adjustment(it) => adjustment(it),
        About::Customer { .. } => "Customer's details".to_owned(),
        About::Business(it) => format!("Details of {}", it.name.as_deref().unwrap_or("a business")),
        About::Notice { .. } => "Notice that changes nothing".to_owned(),
        About::Grant(it) => grant(it, fact.event_type == billing::own_entry::GrantEntry::CHANGED, apps),
        About::Keep { kept, ends: false, .. } => {
            format!("Before a downgrade, Paidup kept {} {}", name_items(&kept.items, apps), kept.until.as_end())
        }
        About::Keep { kept, .. } => format!("Paidup has no more need to keep {}", name_items(&kept.items, apps)),
    }
}

/// `5 × Teams Pro + Teams Storage`
pub fn name_items(items: &[Item], apps: &[App]) -> String {
    let name = |item: &Item| {
        let app = apps.iter().find(|app| app.lists(item));
        let name = app.map(|app| product_name(apps, &app.app_key, app.plan_of(item).map(|plan| &*plan.plan_key)));
        let name = name.or_else(|| item.price_id.clone()).unwrap_or("an item".to_owned());
        if item.quantity == 1 { name } else { format!("{} × {name}", item.quantity) }
    };
    items.iter().map(name).collect::<Vec<_>>().join(" + ")
}

/// `monthly`, or `every 3 months`
pub(crate) fn how_often(cycle: Cycle) -> String {
    match cycle.interval {
        BillingInterval::Day if cycle.frequency == 1 => "daily".to_owned(),
        BillingInterval::Once => cycle.to_string(),
        unit if cycle.frequency == 1 => format!("{unit}ly"),
        _ => cycle.to_string(),
    }
}

/// `Teams Pro`, or `negotiated terms for Teams (audit, 150 projects)`
pub fn name_grant(apps: &[App], app_key: &str, plan: Option<&str>, negotiated: &NegotiatedTerms) -> String {
    if negotiated.is_empty() {
        product_name(apps, app_key, plan)
    } else {
        format!("{} ({negotiated})", terms_name(apps, app_key))
    }
}

/// Of a grant.
pub fn how_long(ends_at: Option<Time>, while_paid: bool) -> String {
    match (ends_at.map(Time::as_end), while_paid) {
        (None, false) => "without an end".to_owned(),
        (None, true) => "for as long as a plan is paid for".to_owned(),
        (Some(end), false) => end,
        (Some(end), true) => format!("{end}, while a plan is paid for"),
    }
}

fn grant(it: &Grant, is_a_change: bool, apps: &[App]) -> String {
    let Grant { author, app_key, reason, .. } = it;
    let what = name_grant(apps, app_key, it.plan.as_deref(), &it.negotiated);
    let what = if it.quantity == 1 { what } else { format!("{} × {what}", it.quantity) };
    let until = how_long(it.ends_at, it.while_paid);
    match (it.revoked, is_a_change) {
        (true, _) => format!("{author} revoked the grant of {what}"),
        (_, true) => format!("{author} changed a grant to {what} {until}: {reason}"),
        _ => format!("{author} granted {what} {until}: {reason}"),
    }
}

fn subscription(it: &Subscription) -> String {
    let state = match it.status {
        Some(Status::Trialing) => "is in its trial",
        Some(Status::Active) => "is active",
        Some(Status::PastDue) => "is past due",
        Some(Status::Paused) => "is paused",
        Some(Status::Canceled) => "is canceled",
        None if it.status_is_unknown => "has an unknown status",
        None => "changed its plan",
    };
    let ending = match it.ending.map(|ending| ending.becomes) {
        Some(Status::Paused) => ", with a pause scheduled",
        Some(_) => ", with a cancel scheduled",
        None => "",
    };
    format!("Subscription {state}{ending}")
}

fn transaction(it: &Transaction) -> &'static str {
    match (it.status, it.purpose) {
        (Some(TransactionStatus::Completed), _) if it.is_free() => "Transaction completed, with nothing to pay",
        (Some(TransactionStatus::Completed), _) if it.due == Some(0) => "Transaction completed, covered by credit",
        (Some(TransactionStatus::Completed), Purpose::Update) => "Payment for a change of plan",
        (Some(TransactionStatus::Completed), _) => "Payment completed",
        (Some(TransactionStatus::Paid), _) => "Payment received, and being processed",
        (Some(TransactionStatus::Billed), _) => "Billed, and waiting for payment",
        (Some(TransactionStatus::PastDue), _) => "Payment is past due",
        (Some(TransactionStatus::Canceled), _) => "Transaction canceled",
        (Some(TransactionStatus::Draft | TransactionStatus::Ready), _) => "Checkout opened, and not paid yet",
        (None, _) => "Transaction with an unknown status",
    }
}

fn adjustment(it: &Adjustment) -> String {
    let kind = match it.action {
        Action::Refund if it.full => "Full refund",
        Action::Refund => "Refund",
        Action::Chargeback => "Chargeback",
        Action::ChargebackReverse => "Reversal of a chargeback",
        Action::Warning => "Chargeback warning",
        Action::WarningReverse => "Reversal of a chargeback warning",
        Action::Credit => "Credit",
        Action::CreditReverse => "Reversal of a credit",
        Action::Other => "Adjustment",
    };
    let state = match (it.approved, it.failed) {
        (true, _) => "approved",
        (_, true) => "failed",
        _ if it.pending => "waiting for approval",
        _ if it.reversed => "reversed",
        _ => "not approved",
    };
    format!("{kind}, {state}")
}

pub(crate) fn warnings(access: &Access, facts: &[Fact], rules: Rules) -> Vec<String> {
    const LIMIT: usize = 10;
    let mut warnings = Vec::new();
    if facts.iter().any(|fact| !rules.counts(fact)) {
        warnings
            .push("Some of these events are test traffic, which changes access only where PAIDUP_ENV=sandbox.".into());
    }
    for fact in facts.iter().filter(|fact| matches!(&fact.about, About::Adjustment(it) if it.failed)) {
        let of_amount = fact.amount().map(|amount| format!(" of {amount}")).unwrap_or_default();
        let order = fact.subject();
        warnings.push(format!("A refund{of_amount} failed. Review {order} with the provider; access is unchanged."));
    }
    for entitlement in access.entitlements.iter().filter(|it| it.active && it.grant_id.is_none()) {
        let id = entitlement.holding_id();
        if entitlement.org_id.is_none() {
            warnings.push(format!("{id} has no owner, so an app that asks by org doesn't find it."));
        } else if entitlement.app_key.is_none() && !rules.catalog.apps.is_empty() {
            warnings.push(format!("{id} is for no app: the catalog lists none of its prices, and no event names one."));
        }
    }
    warnings.truncate(LIMIT);
    warnings
}
