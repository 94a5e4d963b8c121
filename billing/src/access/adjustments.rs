//! Refunds and chargebacks: whether they end access, and which event does.

use std::collections::BTreeMap;

use super::{
    Policy, Reason,
    approved::{Approved, in_force},
    history::SubscriptionHistory,
    payment::Payment,
    verdict::Verdict,
};
use crate::{
    MINUTE, Time,
    fact::{Action, Fact, Item, Line, Milestone},
    selection::{added, same_items},
};

pub(super) struct Revoked<'a> {
    pub reason: Reason,
    pub fact: &'a Fact,
    /// Set if an earlier payment still covers the time until then.
    pub paid_until: Option<Time>,
}

/// Whether a line gives what is being asked about.
pub(super) type Gives<'f> = &'f dyn Fn(&Line) -> bool;

pub(super) fn ends_purchase<'a>(payment: &Payment<'a>, gives: Gives, policy: Policy) -> Option<Revoked<'a>> {
    let refund = || refund(payment, &|line| !line.recurs && gives(line)).filter(|_| policy.refund_revokes);
    let refunded = || payment.write_off().or_else(refund);
    chargeback(&payment.adjustments, None)
        .or_else(|| Some(Revoked { reason: Reason::Refunded, fact: refunded()?, paid_until: None }))
}

/// `items` are what it is a subscription to now.
pub(super) fn ends_subscription<'a>(
    subscription: &SubscriptionHistory<'a>,
    payments: &[&Payment<'a>],
    items: &[Item],
    gives: Gives,
    policy: Policy,
) -> Option<Revoked<'a>> {
    let refund = |payment| refund(payment, &|line| line.recurs && gives(line)).filter(|_| policy.refund_revokes);
    // The newest period payment, and the newest that is not a refunded change.
    let (mut newest, mut base) = (None, None);
    for &payment in payments {
        if !payment.opens_a_period(newest) {
            continue;
        }
        if !payment.is_change() || refund(payment).is_none() {
            (newest, base) = (Some(payment), Some(payment));
        } else if !payment.is_undone(newest, items) {
            newest = Some(payment);
        }
    }
    let paid_for_a_change_since = |time| {
        payments.iter().any(|later| {
            let is_paid = later.completed().is_some_and(|it| it.costs_something()) && later.write_off().is_none();
            later.is_change() && is_paid && later.completed_at > time && refund(later).is_none()
        })
    };
    let refunded = match newest {
        Some(newest) => refund(newest).filter(|_| !paid_for_a_change_since(newest.completed_at)),
        None => refund_of_activation(subscription).filter(|_| policy.refund_revokes),
    };
    let paid_at = if refunded.is_some() { base } else { newest }.and_then(|payment| payment.completed_at);
    chargeback(&subscription.adjustments, paid_at).or_else(|| {
        let fact = refunded?;
        let paid_until = base.filter(|base| refund(base).is_none()).and_then(|base| base.completed()?.period_end);
        Some(Revoked { reason: Reason::Refunded, fact, paid_until })
    })
}

/// The ids of the current period's payments for changes that were refunded, and not undone.
pub(super) fn refunded_changes(
    subscription: &SubscriptionHistory,
    payments: &[&Payment],
    items: &[Item],
    gives: Gives,
    verdict: &Verdict,
) -> Vec<String> {
    // The newest period payment, and the newest that is not a refunded change.
    let (mut newest, mut base, mut changes) = (None, None, Vec::new());
    for &payment in payments {
        let is_refunded = payment.is_change() && refund(payment, &|line| line.recurs && gives(line)).is_some();
        if is_refunded && !payment.is_undone(base, items) && !is_taken_back(subscription, payment) {
            changes.extend(payment.completed());
            newest = Some(payment).filter(|it| it.opens_a_period(newest)).or(newest);
        } else if !is_refunded && payment.opens_a_period(newest) {
            (newest, base) = (Some(payment), Some(payment));
            changes.clear();
        }
    }
    // A renewal that fails opens the next period without a payment.
    let is_past = |end: Time| end <= verdict.decided_by.occurred_at && Some(end) < verdict.period_end;
    changes.into_iter().filter(|it| !it.period_end.is_some_and(is_past)).map(|it| it.id.clone()).collect()
}

/// Whether the subscription got exactly what `payment` charged for when it was paid, and next went back to what it had.
/// The payments alone can't tell that of seats, as a change may list only how many more there are.
fn is_taken_back(subscription: &SubscriptionHistory, payment: &Payment) -> bool {
    let Some((charged, paid_at)) = payment.completed().map(|it| it.charged_items()).zip(payment.completed_at) else {
        return false;
    };
    let mut states: Vec<_> = subscription.events.iter().map(|(fact, it)| (fact.occurred_at, &it.items)).collect();
    states.dedup_by(|later, earlier| same_items(later.1, earlier.1));
    states.windows(3).any(|states| {
        let [(_, before), (at, changed), (_, after)] = states else { return false };
        (*at - paid_at).abs() < 5 * MINUTE
            && same_items(*before, *after)
            && same_items(&added(changed, before), &charged)
    })
}

/// An order's activation stands for its payment, as long as there has been no other.
fn refund_of_activation<'a>(subscription: &SubscriptionHistory<'a>) -> Option<&'a Fact> {
    let reached = |milestone| subscription.events.iter().find(|(_, it)| it.milestone == Some(milestone));
    let (_, activation) = reached(Milestone::Activated).filter(|_| reached(Milestone::Renewed).is_none())?;
    let price = activation.price.as_ref().map(|price| price.amount);
    refund_of_total(&in_force(&subscription.adjustments, Action::Refund), price)
}

pub(super) fn refund<'a>(payment: &Payment<'a>, gives: Gives) -> Option<&'a Fact> {
    let transaction = payment.completed()?;
    let refunds = in_force(&payment.adjustments, Action::Refund);
    let lines = transaction.lines.iter().filter(|line| gives(line) && line.total.is_none_or(|total| total > 0));
    refund_of_total(&refunds, transaction.due).or_else(|| refund_of_lines(&refunds, lines))
}

/// A full refund, or the one that brings the sum up to the total.
fn refund_of_total<'a>(refunds: &[Approved<'a>], total: Option<i64>) -> Option<&'a Fact> {
    let mut returned = 0_i64;
    let completing = refunds.iter().find(|refund| {
        returned = returned.saturating_add(refund.adjustment.amount());
        refund.adjustment.full || total.is_some_and(|total| total > 0 && returned >= total)
    });
    completing.map(|refund| refund.fact)
}

/// The refund after which all of `lines` are refunded. There must be at least one.
fn refund_of_lines<'a, 'l>(refunds: &[Approved<'a>], lines: impl Iterator<Item = &'l Line>) -> Option<&'a Fact> {
    if refunds.is_empty() {
        return None;
    }
    let mut left: BTreeMap<&str, Option<i64>> = lines.map(|line| (line.id.as_str(), line.total)).collect();
    if left.is_empty() {
        return None;
    }
    let completing = refunds.iter().find(|refund| {
        for line in &refund.adjustment.lines {
            let Some(rest) = left.get_mut(line.id.as_str()) else { continue };
            *rest = rest.map(|rest| rest.saturating_sub(line.amount));
            if line.full || rest.is_some_and(|rest| rest <= 0) {
                left.remove(line.id.as_str());
            }
        }
        left.is_empty()
    });
    completing.map(|refund| refund.fact)
}

/// A chargeback or warning that was neither reversed nor followed by a period payment.
pub(super) fn chargeback<'a>(adjustments: &[Approved<'a>], paid_at: Option<Time>) -> Option<Revoked<'a>> {
    let disputes = [Action::Warning, Action::Chargeback].into_iter().flat_map(|action| in_force(adjustments, action));
    let newest = disputes.max_by_key(|dispute| dispute.since)?;
    let stands = paid_at.is_none_or(|paid_at| paid_at <= newest.since);
    stands.then_some(Revoked { reason: Reason::Chargeback, fact: newest.fact, paid_until: None })
}
