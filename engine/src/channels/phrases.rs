//! What a buyer did, in the words that follow their name.

use billing::{
    Money,
    access::{Entitlement, Reason},
    catalog::{App, find_app},
    fact::{About, Action, Fact, Item, Purpose, TransactionStatus},
    selection::Selection,
};

use crate::wording;

/// `Team, 5 seats, with 2 × Storage`
pub(super) fn what(entitlement: &Entitlement, apps: &[App]) -> String {
    let app = entitlement.app_key.as_deref().and_then(|key| find_app(apps, key));
    let bought = app.and_then(|app| of_items(app, &entitlement.items));
    bought.or_else(|| entitlement.product_name(apps)).unwrap_or("something that unlocks no app".to_owned())
}

fn of_items(app: &App, items: &[Item]) -> Option<String> {
    let selection = Selection::new(app, items);
    let main = selection.quantity().map(|quantity| {
        let name = selection.plan.map_or(app.title(), |plan| plan.title());
        match selection.plan.and_then(|plan| plan.per_unit.first_key_value()) {
            Some((unit, 1)) if quantity == 1 => format!("{name}, 1 {}", unit.strip_suffix('s').unwrap_or(unit)),
            Some((unit, 1)) => format!("{name}, {quantity} {unit}"),
            _ => times(quantity, name),
        }
    });
    let add_ons = selection.add_ons.iter().filter_map(|(key, quantity)| Some(times(*quantity, app.plan(key)?.title())));
    match (main, add_ons.reduce(|all, next| format!("{all} and {next}"))) {
        (Some(main), Some(add_ons)) => Some(format!("{main}, with {add_ons}")),
        (main, add_ons) => main.or(add_ons),
    }
}

fn times(quantity: i64, name: &str) -> String {
    if quantity == 1 { name.to_owned() } else { format!("{quantity} × {name}") }
}

/// Of the first entitlement that differs, which it also gives.
pub(super) fn of_change<'a>(
    before: &'a [Entitlement],
    after: &'a [Entitlement],
    apps: &[App],
) -> Option<(String, &'a Entitlement)> {
    let like = |all: &'a [Entitlement], it: &Entitlement| {
        all.iter().find(|other| (other.holding_id(), &other.app_key) == (it.holding_id(), &it.app_key))
    };
    let changed = after.iter().find_map(|new| Some((phrase(like(before, new), new, apps)?, new)));
    let gone = || before.iter().find(|old| old.active && like(after, old).is_none());
    changed.or_else(|| gone().map(|old| (format!("no longer has {}", what(old, apps)), old)))
}

fn phrase(old: Option<&Entitlement>, new: &Entitlement, apps: &[App]) -> Option<String> {
    use Reason::*;
    if let Some(old) = old.filter(|old| old.active && new.active && old.items != new.items) {
        return Some(moved(old, new, apps));
    }
    let it = what(new, apps);
    Some(match (old.map(|old| old.reason), new.reason) {
        (Some(from), to) if from == to && new.active && old?.plans != new.plans => format!("now has {it}"),
        (Some(from), to) if from == to => return None,
        (Some(Ending), Active | Trialing) => format!("is staying on {it}"),
        (Some(Trialing), Active) => format!("finished a trial, and now pays for {it}"),
        (Some(Grace | PastDue), Active) => format!("paid what was overdue for {it}"),
        (Some(Paused), Active) => format!("resumed {it}"),
        (_, Active) => format!("subscribed to {it}"),
        (_, Trialing) => format!("started a trial of {it}"),
        (_, Purchased) => format!("bought {it}"),
        (_, Granted) => format!("was given {it}"),
        (_, Ending) => format!("won't renew {it}, and has it {}", new.until?.as_end()),
        (_, Grace) => format!("missed a payment for {it}"),
        (_, PastDue) => format!("hasn't paid, and has lost {it}"),
        (_, Paused) => format!("paused {it}"),
        (_, Canceled) => format!("canceled {it}"),
        (_, Refunded) => format!("was refunded for {it}"),
        (_, Chargeback) => format!("disputed the payment for {it}"),
        (None, NoPaidPlan) => return None,
        (_, Expired | Revoked | NoPaidPlan) => format!("no longer has {it}"),
        (_, PriceMismatch | UnknownStatus) => return None,
    })
}

fn moved(old: &Entitlement, new: &Entitlement, apps: &[App]) -> String {
    let app = new.app_key.as_deref().and_then(|key| find_app(apps, key));
    let [from, to] = [old, new].map(|it| app.and_then(|app| Selection::new(app, &it.items).plan));
    let (was, is) = (what(old, apps), what(new, apps));
    match from.filter(|_| from != to) {
        Some(from) if new.plans.contains(&from.plan_key) => {
            format!("moves from {} to {is}, at the period's end", from.title())
        }
        Some(from) => format!("moved from {} to {is}", from.title()),
        None if was == is => format!("moved to another price of {is}"),
        None if new.terms.kept_until.is_some() => format!("changes to {is} at the period's end (was {was})"),
        None => format!("changed to {is} (was {was})"),
    }
}

/// `None` unless money moved, or failed to. `own` is what the payment is for.
pub(super) fn of_payment(fact: &Fact, own: Option<&Entitlement>, apps: &[App]) -> Option<String> {
    let total = fact.amount().filter(|it| it.amount != 0)?;
    let due = if let About::Transaction(it) = &fact.about { it.due } else { None };
    let amount = match due.filter(|due| *due < total.amount) {
        Some(0) => format!("{total} from credit"),
        Some(due) => format!("{} after credit", Money { amount: due, ..total.clone() }),
        None => total.to_string(),
    };
    let goods = |items: Vec<Item>| {
        let listed =
            apps.iter().filter_map(|app| of_items(app, &items)).reduce(|all, next| format!("{all} and {next}"));
        listed.or_else(|| own?.product_name(apps)).map(|it| format!(" for {it}")).unwrap_or_default()
    };
    Some(match &fact.about {
        About::Transaction(it) if total.amount < 0 => {
            it.completed_at?;
            format!("got {} of credit for a change", Money { amount: total.amount.saturating_neg(), ..total.clone() })
        }
        About::Transaction(it) if it.purpose == Purpose::Update && it.completed_at.is_some() => {
            format!("paid {amount} for a change{}", own.map(|it| format!(" to {}", what(it, apps))).unwrap_or_default())
        }
        About::Transaction(it) => {
            let goods = goods([&it.recurring_items[..], &it.one_time_items].concat());
            match it.status? {
                _ if wording::is_declined(fact) => format!("could not pay {amount}{goods}"),
                TransactionStatus::Completed if it.purpose == Purpose::Renewal => format!("paid {amount} again{goods}"),
                TransactionStatus::Completed => format!("paid {amount}{goods}"),
                TransactionStatus::PastDue => format!("owes {amount}{goods}"),
                _ => return None,
            }
        }
        About::Adjustment(it) if it.approved => {
            let goods = own.map(|it| format!(" for {}", what(it, apps))).unwrap_or_default();
            match it.action {
                Action::Refund => format!("was refunded {amount}{goods}"),
                Action::Chargeback => format!("disputed {amount}{goods}"),
                _ => return None,
            }
        }
        _ => return None,
    })
}
