//! What looks wrong with an account, so that support finds it before the buyer writes in.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{
    Time,
    access::{Entitlement, OpenInvoice, Reason, Rules},
    catalog::{App, Catalog, lacks_app, product_name},
    fact::Status,
    named_enum,
    plan::PlanKind,
};

named_enum! {
    // Standings store a bit for each, by its place here.
    pub enum FindingKind {
        NoOwner = "no_owner",
        Unlisted = "unlisted",
        BilledWithoutAccess = "billed_without_access",
        BilledTwice = "billed_twice",
        RenewalMissing = "renewal_missing",
        RefundedChange = "refunded_change",
        AddOnAlone = "add_on_alone",
        RepeatTrial = "repeat_trial",
        InvoiceOverdue = "invoice_overdue",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Finding {
    pub kind: FindingKind,
    pub sentence: String,
    /// The subscriptions, purchases, grants or invoices that cause it.
    pub ids: Vec<String>,
    #[serde(skip)]
    pub causes: Vec<Cause>,
}

/// What a dismissal is of. When the same subscription goes wrong in another way, that is another cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    pub id: String,
    /// Such as the id of the refund. Empty where the id says it all.
    pub detail: String,
    pub is_chargeback: bool,
}

/// At most one of each kind. `own` and `invoices` are those whose account this is.
pub fn findings(own: &[&Entitlement], invoices: &[&OpenInvoice], rules: Rules, now: Time) -> Vec<Finding> {
    let (doubled, apps) = (doubled(own, rules.catalog), by_app(own));
    let app_of = |it: &Entitlement| apps.get(&it.app_key.as_deref()).copied().unwrap_or_default();
    let causes = |kind, it: &Entitlement| match kind {
        FindingKind::NoOwner => it.active && it.org_id.is_none() && it.grant_id.is_none(),
        FindingKind::Unlisted => it.active && is_unlisted(it, rules.catalog),
        FindingKind::BilledWithoutAccess => is_billed_without_access(it),
        FindingKind::BilledTwice => doubled.contains(it.holding_id()),
        FindingKind::RenewalMissing => renewal_overdue_at(it, rules).is_some_and(|overdue| overdue <= now),
        FindingKind::RefundedChange => is_running(it) && !it.terms.refunded_changes.is_empty(),
        FindingKind::AddOnAlone => {
            it.is_add_on() && will_renew(it) && app_of(it).last_paid_plan.is_some() && !app_of(it).is_active
        }
        FindingKind::RepeatTrial => {
            it.active && it.terms.is_trialing && app_of(it).first_trial.is_some_and(|(_, id)| id != it.holding_id())
        }
        FindingKind::InvoiceOverdue => false,
    };
    let findings = FindingKind::ALL.iter().filter_map(|&kind| {
        let causes: Vec<_> = own.iter().copied().filter(|it| causes(kind, it)).collect();
        let ids: BTreeSet<_> = causes.iter().map(|it| it.holding_id()).collect();
        let sentence = sentence(kind, causes.first()?, ids.len(), &rules.catalog.apps)?;
        let causes = causes.iter().map(|it| cause(kind, it, app_of(it))).collect();
        Some(Finding { kind, sentence, ids: ids.into_iter().map(str::to_owned).collect(), causes })
    });
    findings.chain(invoice_overdue(invoices, now)).collect()
}

/// Its sentence is about the invoice that has been overdue the longest.
fn invoice_overdue(invoices: &[&OpenInvoice], now: Time) -> Option<Finding> {
    let overdue: Vec<_> = invoices.iter().filter_map(|it| Some((*it, it.days_overdue(now)?))).collect();
    let (oldest, days) = overdue.iter().min_by_key(|(it, days)| (-days, &it.transaction_id))?;
    let invoice = oldest.number.as_ref().map_or("An invoice".to_owned(), |number| format!("Invoice {number}"));
    let company = oldest.company.as_ref().map(|company| format!(" to {company}")).unwrap_or_default();
    let total = oldest.total.as_ref().map(|total| format!(" for {total}")).unwrap_or_default();
    let lateness = match days {
        0 => "fell due today".to_owned(),
        1 => "is 1 day overdue".to_owned(),
        days => format!("is {days} days overdue"),
    };
    let others = match overdue.len() - 1 {
        0 => String::new(),
        1 => " 1 more invoice is overdue.".to_owned(),
        count => format!(" {count} more invoices are overdue."),
    };
    let ids: BTreeSet<_> = overdue.iter().map(|(it, _)| it.transaction_id.clone()).collect();
    Some(Finding {
        kind: FindingKind::InvoiceOverdue,
        sentence: format!("{invoice}{company}{total} {lateness}.{others}"),
        causes: ids.iter().map(|id| Cause { id: id.clone(), detail: String::new(), is_chargeback: false }).collect(),
        ids: ids.into_iter().collect(),
    })
}

fn cause(kind: FindingKind, it: &Entitlement, app: AppSummary) -> Cause {
    let bought = || {
        let ids = it.items.iter().filter_map(|item| item.price_id.as_deref().or(item.product_id.as_deref()));
        Vec::from_iter(ids.collect::<BTreeSet<_>>()).join(" ")
    };
    let detail = match (kind, &it.terms.revoked_by) {
        (FindingKind::BilledWithoutAccess, Some(adjustment)) => adjustment.clone(),
        (FindingKind::BilledWithoutAccess | FindingKind::Unlisted, _) => bought(),
        (FindingKind::RenewalMissing, _) => it.period_end.map(|end| end.to_string()).unwrap_or_default(),
        (FindingKind::RefundedChange, _) => it.terms.refunded_changes.join(" "),
        (FindingKind::AddOnAlone, _) => app.last_paid_plan.map(|(_, id)| id.to_owned()).unwrap_or_default(),
        _ => String::new(),
    };
    Cause { id: it.holding_id().to_owned(), detail, is_chargeback: it.reason == Reason::Chargeback }
}

/// What all of an account's entitlements to one app come to.
#[derive(Clone, Copy, Default)]
struct AppSummary<'a> {
    is_active: bool,
    /// When it was last decided, and its subscription, purchase or grant.
    last_paid_plan: Option<(Time, &'a str)>,
    /// When it began, and its subscription.
    first_trial: Option<(Time, &'a str)>,
}

fn by_app<'a>(own: &[&'a Entitlement]) -> BTreeMap<Option<&'a str>, AppSummary<'a>> {
    let mut apps = BTreeMap::<_, AppSummary>::new();
    for it in own {
        apps.entry(it.app_key.as_deref()).or_default().is_active |= it.unlocks();
        let is_paid = it.terms.plans.iter().any(|plan| plan.kind == PlanKind::Paid);
        for key in it.terms.paid_apps.iter().chain(it.app_key.iter().filter(|_| is_paid)) {
            let app = apps.entry(Some(key)).or_default();
            // An add-on's own subscription has an event with each renewal, and its plan is no less gone for that.
            let at = if it.is_add_on() { Time::MIN } else { it.decided_at };
            app.last_paid_plan = app.last_paid_plan.max(Some((at, it.holding_id())));
        }
        for (key, at) in &it.terms.trials {
            let app = apps.entry(key.as_deref()).or_default();
            app.first_trial = app.first_trial.into_iter().chain([(*at, it.holding_id())]).min();
        }
    }
    apps
}

/// When its renewal counts as missing, if no event comes.
pub fn renewal_overdue_at(it: &Entitlement, rules: Rules) -> Option<Time> {
    let is_open_ended = matches!(it.reason, Reason::Active | Reason::Trialing) && it.until.is_none();
    let period_end = it.period_end.filter(|end| is_open_ended && it.terms.last_event_at <= Some(*end))?;
    Some(period_end + rules.policy.grace)
}

fn is_unlisted(it: &Entitlement, catalog: &Catalog) -> bool {
    let needs_a_plan = it.app_key.as_ref().and_then(|key| catalog.app(key)).is_some_and(|app| match it.grant_id {
        Some(_) => app.has_paid_plans() && !it.is_negotiated(),
        None => !app.plans.is_empty(),
    });
    lacks_app(&catalog.apps, it.app_key.as_deref()) || needs_a_plan && it.plans.is_empty()
}

fn is_billed_without_access(it: &Entitlement) -> bool {
    match it.reason {
        _ if it.subscription_id.is_none() => false,
        Reason::PriceMismatch => it.terms.stated.is_some_and(Reason::grants),
        // Once it is set to cancel, nobody is billed again.
        Reason::Refunded | Reason::Chargeback => is_running(it) && it.terms.scheduled != Some(Status::Canceled),
        _ => false,
    }
}

fn will_renew(it: &Entitlement) -> bool {
    it.terms.scheduled.is_none() && is_running(it)
}

fn is_running(it: &Entitlement) -> bool {
    matches!(it.terms.stated, Some(Reason::Active | Reason::Trialing | Reason::Ending | Reason::Grace))
}

/// Those that give an org an app for good or on and on, where two do and one will be billed again.
fn doubled<'a>(own: &[&'a Entitlement], catalog: &Catalog) -> BTreeSet<&'a str> {
    let mut by_app = BTreeMap::<_, Vec<&Entitlement>>::new();
    for it in own.iter().filter(|it| it.active && it.org_id.is_some() && it.is_lasting()) {
        if let Some(app_key) = it.app_key.as_ref().filter(|_| will_renew(it) || it.reason == Reason::Purchased) {
            by_app.entry(app_key).or_default().push(it);
        }
    }
    let doubled = by_app.into_iter().filter_map(|(app_key, mut all)| {
        let rank = |it: &Entitlement| it.rank(catalog.app(app_key)?);
        let lowest_renewing = all.iter().filter(|it| will_renew(it)).map(|it| rank(it)).min()?;
        // Subscribing to more than one owns for good is an upgrade.
        all.retain(|it| will_renew(it) || rank(it).is_none() || lowest_renewing <= rank(it));
        (all.len() > 1).then_some(all)
    });
    doubled.flatten().map(Entitlement::holding_id).collect()
}

/// `count` is how many subscriptions, purchases and grants cause it. `None` for a kind that none can.
fn sentence(kind: FindingKind, first: &Entitlement, count: usize, apps: &[App]) -> Option<String> {
    let app = first.app_key.as_deref().map_or("the app".to_owned(), |key| product_name(apps, key, None));
    let (noun, to) = (first.noun(), if first.subscription_id.is_some() { "to" } else { "of" });
    let it = first.product_name(apps).map_or_else(|| noun.to_owned(), |product| format!("{noun} {to} {product}"));
    let sentence = match kind {
        FindingKind::BilledTwice if count == 2 => return Some(format!("The org pays for {app} twice.")),
        FindingKind::BilledTwice => return Some(format!("The org pays for {app} {count} times.")),
        FindingKind::InvoiceOverdue => return None,
        FindingKind::NoOwner => {
            format!("A {it} is paid for and has no owner, so an app that asks by org doesn't find it.")
        }
        FindingKind::Unlisted if first.app_key.is_none() => {
            format!("A {noun} is paid for and unlocks no app: the catalog lists none of its prices.")
        }
        FindingKind::Unlisted if lacks_app(apps, first.app_key.as_deref()) => {
            format!("A {noun} is for the app key “{app}”, which is not in the catalog, so it unlocks no app there.")
        }
        FindingKind::Unlisted => format!("A {it} is in none of its plans, so it adds no feature or limit."),
        FindingKind::BilledWithoutAccess => {
            format!("A {it} is still billed, and gives no access. {}", first.sentence())
        }
        FindingKind::RenewalMissing => {
            format!("The period of a {it} has ended, and no renewal has arrived. Access is kept meanwhile.")
        }
        FindingKind::RefundedChange => {
            format!("A payment for a change to a {it} was refunded, and the change still stands.")
        }
        FindingKind::AddOnAlone => {
            format!("A {it} is an add-on that will renew, and the account no longer has a paid plan of {app}.")
        }
        FindingKind::RepeatTrial => format!("A {it} is in its trial, and the account has had a trial of {app} before."),
    };
    Some(if count == 1 { sentence } else { format!("{sentence} The same goes for {} more.", count - 1) })
}
