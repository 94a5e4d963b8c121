//! Refunds and chargebacks: whether they end access, and which event does.

use std::collections::BTreeMap;

use super::{
    Policy, Reason,
    approved::{Approved, in_force},
    history::SubscriptionHistory,
    payment::{Payment, newest_period},
};
use crate::{
    Time,
    fact::{Action, Fact, Line, Milestone, Purpose},
};

pub(super) type Revoked<'a> = Option<(Reason, &'a Fact)>;
/// Whether a line gives what is being asked about.
pub(super) type Gives<'f> = &'f dyn Fn(&Line) -> bool;

pub(super) fn ends_purchase<'a>(payment: &Payment<'a>, gives: Gives, policy: Policy) -> Revoked<'a> {
    let refunded = || payment.write_off().or_else(|| refund(payment, &|line| !line.recurs && gives(line), policy));
    chargeback(&payment.adjustments, None).or_else(|| Some((Reason::Refunded, refunded()?)))
}

pub(super) fn ends_subscription<'a>(
    subscription: &SubscriptionHistory<'a>,
    payments: &[&Payment<'a>],
    gives: Gives,
    policy: Policy,
) -> Revoked<'a> {
    let refund = |payment| refund(payment, &|line| line.recurs && gives(line), policy);
    let newest = newest_period(payments);
    let paid_at = newest.and_then(|payment| payment.completed_at);
    let paid_for_a_change_since = || {
        payments.iter().any(|later| {
            let is_a_change = later.completed().is_some_and(|it| it.purpose == Purpose::Update && it.costs_something());
            is_a_change && later.completed_at > paid_at && later.write_off().is_none() && refund(later).is_none()
        })
    };
    let refunded = || match newest {
        Some(newest) => refund(newest).filter(|_| !paid_for_a_change_since()),
        None => refund_of_activation(subscription).filter(|_| policy.refund_revokes),
    };
    chargeback(&subscription.adjustments, paid_at).or_else(|| Some((Reason::Refunded, refunded()?)))
}

/// An order's activation stands for its payment, as long as there has been no other.
fn refund_of_activation<'a>(subscription: &SubscriptionHistory<'a>) -> Option<&'a Fact> {
    let reached = |milestone| subscription.events.iter().find(|(_, it)| it.milestone == Some(milestone));
    let (_, activation) = reached(Milestone::Activated).filter(|_| reached(Milestone::Renewed).is_none())?;
    let price = activation.price.as_ref().map(|price| price.amount);
    refund_of_total(&in_force(&subscription.adjustments, Action::Refund), price)
}

fn refund<'a>(payment: &Payment<'a>, gives: Gives, policy: Policy) -> Option<&'a Fact> {
    let transaction = payment.completed().filter(|_| policy.refund_revokes)?;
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
fn chargeback<'a>(adjustments: &[Approved<'a>], paid_at: Option<Time>) -> Revoked<'a> {
    let disputes = [Action::Warning, Action::Chargeback].into_iter().flat_map(|action| in_force(adjustments, action));
    let newest = disputes.max_by_key(|dispute| dispute.since)?;
    paid_at.is_none_or(|paid_at| paid_at <= newest.since).then_some((Reason::Chargeback, newest.fact))
}
