//! What looks wrong with an account, so that support finds it before the buyer writes in.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{
    Time,
    access::{Entitlement, Reason, Rules},
    catalog::Catalog,
    fact::Status,
    named_enum,
};

named_enum! {
    pub enum FindingKind {
        NoOwner = "no_owner",
        Unlisted = "unlisted",
        BilledWithoutAccess = "billed_without_access",
        BilledTwice = "billed_twice",
        RenewalMissing = "renewal_missing",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Finding {
    pub kind: FindingKind,
    pub sentence: String,
    /// The subscriptions, purchases and grants that cause it.
    pub ids: Vec<String>,
}

/// At most one of each kind. `own` are the entitlements whose account this is.
pub fn findings(own: &[&Entitlement], rules: Rules, now: Time) -> Vec<Finding> {
    let doubled = doubled(own);
    let causes = |kind, it: &Entitlement| match kind {
        FindingKind::NoOwner => it.active && it.org_id.is_none() && it.grant_id.is_none(),
        FindingKind::Unlisted => it.active && is_unlisted(it, rules.catalog),
        FindingKind::BilledWithoutAccess => is_billed_without_access(it),
        FindingKind::BilledTwice => doubled.contains(it.holding_id()),
        FindingKind::RenewalMissing => renewal_overdue_at(it, rules).is_some_and(|overdue| overdue <= now),
    };
    let findings = FindingKind::ALL.iter().filter_map(|&kind| {
        let causes: Vec<_> = own.iter().copied().filter(|it| causes(kind, it)).collect();
        let ids: BTreeSet<_> = causes.iter().map(|it| it.holding_id()).collect();
        let sentence = sentence(kind, causes.first()?, &ids);
        Some(Finding { kind, sentence, ids: ids.into_iter().map(str::to_owned).collect() })
    });
    findings.collect()
}

/// When its renewal counts as missing, if no event comes.
pub fn renewal_overdue_at(it: &Entitlement, rules: Rules) -> Option<Time> {
    let is_open_ended = matches!(it.reason, Reason::Active | Reason::Trialing) && it.until.is_none();
    let period_end = it.period_end.filter(|end| is_open_ended && it.terms.last_event_at <= Some(*end))?;
    Some(period_end + rules.policy.grace)
}

fn is_unlisted(it: &Entitlement, catalog: &Catalog) -> bool {
    let Some(app_key) = &it.app_key else { return !catalog.apps.is_empty() };
    let needs_a_plan = catalog.app(app_key).is_some_and(|app| match it.grant_id {
        Some(_) => app.has_paid_plans(),
        None => !app.plans.is_empty(),
    });
    needs_a_plan && it.plans.is_empty()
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
fn doubled<'a>(own: &[&'a Entitlement]) -> BTreeSet<&'a str> {
    let mut by_app = BTreeMap::<_, Vec<&Entitlement>>::new();
    for it in own.iter().filter(|it| it.active && it.org_id.is_some() && it.app_key.is_some() && it.is_lasting()) {
        if will_renew(it) || it.reason == Reason::Purchased {
            by_app.entry(&it.app_key).or_default().push(it);
        }
    }
    let doubled = by_app.into_values().filter(|all| all.len() > 1 && all.iter().any(|it| will_renew(it)));
    doubled.flatten().map(Entitlement::holding_id).collect()
}

fn sentence(kind: FindingKind, first: &Entitlement, ids: &BTreeSet<&str>) -> String {
    let (id, app) = (first.holding_id(), first.app_key.as_deref().unwrap_or("the app"));
    let others: Vec<_> = ids.iter().copied().filter(|other| *other != id).collect();
    let more = match others[..] {
        [] => String::new(),
        [only] => only.to_owned(),
        _ => format!("{} more", others.len()),
    };
    let sentence = match kind {
        FindingKind::BilledTwice => return format!("The org pays for {app} more than once: through {id} and {more}."),
        FindingKind::NoOwner => {
            format!("{id} is paid for and has no owner, so an app that asks by org doesn't find it.")
        }
        FindingKind::Unlisted if first.app_key.is_none() => {
            format!("{id} is paid for and unlocks no app: the catalog lists none of its prices.")
        }
        FindingKind::Unlisted => {
            format!("{id} gives {app} and is in none of its plans, so it adds no feature or limit.")
        }
        FindingKind::BilledWithoutAccess => format!("{id} is still billed, and gives no access. {}", first.sentence()),
        FindingKind::RenewalMissing => {
            format!("The period of {id} has ended, and no renewal has arrived. Access is kept meanwhile.")
        }
    };
    if more.is_empty() { sentence } else { format!("{sentence} The same goes for {more}.") }
}
