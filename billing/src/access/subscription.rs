//! What a subscription's own events and payments say, before refunds and prices are looked at.

use std::cmp::Reverse;

use super::{
    Policy, Reason,
    history::SubscriptionHistory,
    payment::{Payment, newest_period},
    verdict::Verdict,
};
use crate::{
    DAY, Time,
    fact::{Ending, Fact, Interval, Item, Milestone, Purpose, Status},
};

/// How long a fixed term is taken to be when nothing tells. Long, as a short guess would lock out a yearly payer.
const UNKNOWN_TERM: Interval = Interval::Months(12);

/// A renewal may be charged this long before the period ends, which a bare date puts at the end of its day.
const EARLY_RENEWAL: i64 = DAY;

/// A status, as one event stated it.
#[derive(Clone, Copy)]
struct State<'a> {
    fact: &'a Fact,
    status: Status,
    ending: Option<Ending>,
    period_end: Option<Time>,
    fixed_term: bool,
    source: Source,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Status,
    PlanChange,
    Payment,
}

pub(super) fn verdict<'a>(
    subscription: &SubscriptionHistory<'a>,
    payments: &[&Payment<'a>],
    policy: Policy,
    now: Time,
) -> Option<Verdict<'a>> {
    let (states, grace) = (states(subscription, payments), policy.grace);
    let Some(&State { fact, status, ending, period_end, fixed_term, .. }) = states.last() else {
        return paid_but_unannounced(subscription, payments, grace, now);
    };
    let known_end = if fixed_term { end_of_term(subscription, payments, &states) } else { period_end };
    let scheduled = ending.map(|ending| ending.becomes);
    // A replay says `trialing` by default, whatever was bought.
    let is_trialing = status == Status::Trialing && !fact.replay;
    let says = |reason| Verdict { period_end: known_end, scheduled, is_trialing, ..Verdict::new(reason, fact) };

    let verdict = match (status, ending) {
        (Status::Active | Status::Trialing, Some(Ending { becomes, at })) => {
            says(Reason::Ending).until(at.or(known_end).or(Some(fact.occurred_at)), reason(becomes), now)
        }
        (Status::PastDue, _) => {
            let run = states.iter().rev().take_while(|state| state.status == Status::PastDue);
            let since = run.last().map_or(fact.occurred_at, |first| first.fact.occurred_at);
            let grace = if subscription.is_invoiced() { policy.invoice_grace } else { Some(grace) };
            // With no grace, an event dated a moment ahead of our clock must still cut at once.
            let verdict = Verdict { past_due_since: Some(since), ..says(Reason::Grace) };
            verdict.until(grace.map(|grace| since + grace), Reason::PastDue, now.max(since))
        }
        (status, _) => says(reason(status)),
    };
    // An open-ended subscription stays active past its period: a lost renewal event must not lock out a payer.
    let lapses = fact.replay || (fixed_term && verdict.reason == Reason::Active);
    Some(verdict.until(known_end.filter(|_| lapses).map(|end| end + grace), Reason::Expired, now))
}

fn reason(status: Status) -> Reason {
    match status {
        Status::Trialing => Reason::Trialing,
        Status::Active => Reason::Active,
        Status::PastDue => Reason::PastDue,
        Status::Paused => Reason::Paused,
        Status::Canceled => Reason::Canceled,
    }
}

/// The statuses that count, oldest first. The last one decides.
fn states<'a>(subscription: &SubscriptionHistory<'a>, payments: &[&Payment<'a>]) -> Vec<State<'a>> {
    let stated = subscription.events.iter().filter_map(|&(fact, it)| {
        let (status, source) = match (it.status, it.milestone) {
            (None, Some(Milestone::PlanChanged)) => (Status::Active, Source::PlanChange),
            (status, _) => (status?, Source::Status),
        };
        Some(State { fact, status, ending: it.ending, period_end: it.period_end, fixed_term: it.fixed_term, source })
    });
    // A payment of zero is a check of the card.
    let paid = payments.iter().filter_map(|payment| payment.completion).filter(|(_, it)| it.activates && !it.is_free());
    let paid = paid.map(|(fact, _)| State {
        fact,
        status: Status::Active,
        ending: None,
        period_end: None,
        fixed_term: true,
        source: Source::Payment,
    });
    let mut all: Vec<_> = stated.chain(paid).collect();
    // Its own events are in order already.
    if all.iter().any(|state| state.source == Source::Payment) {
        all.sort_by(|a, b| a.fact.order().cmp(&b.fact.order()));
    }

    let really_canceled = all.iter().any(|state| state.status == Status::Canceled && !state.fact.replay);
    let mut states = Vec::new();
    for state in all.into_iter().filter(|state| !(state.fact.replay && really_canceled)) {
        states.extend(follow(states.last().copied(), state));
    }
    states
}

/// What `next` makes of a subscription that was in the state `last`, unless it changes nothing.
fn follow<'a>(last: Option<State<'a>>, next: State<'a>) -> Option<State<'a>> {
    let Some(last) = last else { return Some(next) };
    let is_past_due = last.status == Status::PastDue;
    match (next.source, last.ending) {
        _ if last.fixed_term && last.status == Status::Canceled => None,
        (Source::PlanChange, _) => None,
        // Canceling pays no debt.
        (Source::Status, _) if next.fixed_term && is_past_due && next.ending.is_some() => {
            Some(State { status: Status::PastDue, ..next })
        }
        (Source::Status, _) => Some(next),
        (_, Some(ending)) => is_past_due.then_some(State { ending: Some(Ending { at: None, ..ending }), ..next }),
        (_, None) => (last.status != Status::Canceled).then_some(next),
    }
}

/// A subscription with no status of its own yet.
fn paid_but_unannounced<'a>(
    subscription: &SubscriptionHistory<'a>,
    payments: &[&Payment<'a>],
    grace: i64,
    now: Time,
) -> Option<Verdict<'a>> {
    let Some(payment) = newest_period(payments) else {
        let (fact, _) = subscription.events.iter().rfind(|(_, it)| it.status_is_unknown)?;
        return Some(Verdict::new(Reason::UnknownStatus, fact));
    };
    let ((fact, transaction), paid_at) = (payment.completion?, payment.completed_at?);
    let end = transaction.period_end.or(transaction.interval.map(|it| it.after(paid_at))).unwrap_or(paid_at);
    let verdict = Verdict { period_end: Some(end), ..Verdict::new(Reason::Active, fact) };
    Some(verdict.until(Some(end + grace), Reason::Expired, now))
}

/// The latest known end. A payment that falls in no stated period buys one interval from itself.
fn end_of_term(subscription: &SubscriptionHistory, payments: &[&Payment], states: &[State]) -> Option<Time> {
    let intervals: Vec<_> =
        subscription.events.iter().filter_map(|(fact, it)| Some((fact.occurred_at, it.interval?))).collect();
    // The interval in force at the payment, so that a later change of plan doesn't stretch an old payment.
    let interval_at = |time| {
        let known = intervals.partition_point(|(since, _)| *since <= time);
        intervals.get(known.saturating_sub(1)).map(|(_, interval)| *interval)
    };
    let paid = payments.iter().filter_map(|payment| Some((payment.completed_at?, payment.completed()?)));
    let paid = paid.filter(|(_, it)| !it.is_free());
    let stated = subscription.events.iter().map(|(fact, it)| (fact.occurred_at, it.period_end));
    let stated = stated.chain(paid.clone().map(|(paid_at, it)| (paid_at, it.period_end)));
    // The latest end, and when it was first stated.
    let stated = stated.filter_map(|(at, end)| Some((end?, Reverse(at)))).max();
    let next_is_paid_from = stated.map(|(end, Reverse(since))| end - EARLY_RENEWAL.min((end - since) / 2).max(1));
    let bought = paid.filter(|(paid_at, _)| Some(*paid_at) > next_is_paid_from);
    let bought = bought.filter_map(|(paid_at, it)| Some(it.interval.or_else(|| interval_at(paid_at))?.after(paid_at)));
    let known = bought.chain(stated.map(|(end, _)| end)).max();
    known.or_else(|| {
        let began = states.iter().rfind(|it| it.status == Status::Active && it.ending.is_none())?.fact.occurred_at;
        Some(interval_at(began).unwrap_or(UNKNOWN_TERM).after(began))
    })
}

/// What it is a subscription to now.
pub(super) fn items<'a>(subscription: &SubscriptionHistory<'a>, payments: &[&Payment<'a>]) -> &'a [Item] {
    let own = |understood: bool| {
        let events = subscription.events.iter().rev().filter(move |(_, it)| it.status_is_unknown != understood);
        events.map(|&(_, it)| &it.items)
    };
    // A trial has no period payment, but its checkout names the items.
    let whole = payments.iter().rev().filter_map(|payment| payment.completed());
    let whole = whole.filter(|it| matches!(it.purpose, Purpose::Checkout | Purpose::Renewal));
    let paid =
        newest_period(payments).and_then(Payment::completed).into_iter().chain(whole).map(|it| &it.recurring_items);
    own(true).chain(paid).chain(own(false)).find(|items| !items.is_empty()).map_or(&[], Vec::as_slice)
}

/// Every recurring item that it has ever had.
pub(super) fn items_ever<'a>(subscription: &SubscriptionHistory<'a>, payments: &[&Payment<'a>]) -> Vec<&'a Item> {
    let billed = payments.iter().filter_map(|payment| payment.completed()).flat_map(|it| &it.recurring_items);
    subscription.events.iter().flat_map(|(_, it)| &it.items).chain(billed).collect()
}

/// When a trial began, and what it was of, as each event has it.
pub(super) fn trials<'a>(subscription: &SubscriptionHistory<'a>) -> Vec<(Time, &'a [Item])> {
    let own = || subscription.events.iter().filter(|(fact, _)| !fact.replay).map(|&(_, it)| it);
    // A later event still has the trial's dates, beside items that were added at their full price.
    let saw_it = own().any(|it| it.status == Some(Status::Trialing));
    let telling = own().filter(|it| !saw_it || it.status == Some(Status::Trialing));
    telling.filter_map(|it| Some((it.trial_started_at?, &it.items[..]))).collect()
}
