//! Refunds and chargebacks. Each function gives the reason and the event that end access, if any do.

use std::collections::BTreeSet;

use super::{
    Policy, Reason,
    history::{Approved, Payment, SubscriptionHistory},
};
use crate::{
    Time,
    fact::{Action, Fact, Purpose},
};

type Revoked<'a> = Option<(Reason, &'a Fact)>;

pub(super) fn ends_purchase<'a>(payment: &Payment<'a>, policy: Policy) -> Revoked<'a> {
    chargeback(&payment.adjustments, None).or_else(|| refund(payment, policy))
}

pub(super) fn ends_subscription<'a>(subscription: &SubscriptionHistory<'a>, payments: &[&Payment<'a>], policy: Policy) -> Revoked<'a> {
    let newest = payments.iter().rfind(|payment| payment.paid_for(Purpose::Period));
    let paid_at = newest.and_then(|payment| payment.completed_at);
    let paid_for_a_change_since = || {
        payments.iter().any(|later| {
            later.completed_at > paid_at && later.paid_for(Purpose::Update) && refund(later, policy).is_none()
        })
    };
    chargeback(&subscription.adjustments, paid_at).or_else(|| refund(newest?, policy).filter(|_| !paid_for_a_change_since()))
}

/// A full refund, or the one that brings the sum up to the total.
fn refund<'a>(payment: &Payment<'a>, policy: Policy) -> Revoked<'a> {
    let total = payment.completion?.1.total.as_ref().map(|total| total.amount).filter(|total| *total > 0);
    let mut returned = 0_i64;
    let mut refunds =
        payment.adjustments.iter().filter(|it| policy.refund_revokes && it.adjustment.action == Action::Refund);
    let completing = refunds.find(|refund| {
        returned = returned.saturating_add(refund.adjustment.total.as_ref().map_or(0, |part| part.amount));
        refund.adjustment.full || total.is_some_and(|total| returned >= total)
    })?;
    Some((Reason::Refunded, completing.fact))
}

/// A chargeback or warning that was neither reversed nor followed by a period payment.
fn chargeback<'a>(adjustments: &[Approved<'a>], paid_at: Option<Time>) -> Revoked<'a> {
    let reversed_by = |action| -> BTreeSet<_> {
        adjustments.iter().filter(|it| it.adjustment.action == action).map(|it| &it.adjustment.transaction_id).collect()
    };
    let (chargebacks, warnings) = (reversed_by(Action::ChargebackReverse), reversed_by(Action::WarningReverse));
    let standing = adjustments.iter().rfind(|it| {
        let reversed = match it.adjustment.action {
            Action::Chargeback => &chargebacks,
            Action::Warning => &warnings,
            _ => return false,
        };
        !reversed.contains(&it.adjustment.transaction_id) && paid_at.is_none_or(|paid_at| paid_at <= it.since)
    })?;
    Some((Reason::Chargeback, standing.fact))
}
