//! Whether one subscription or purchase grants access.

use super::{Reason, adjustments::Revoked};
use crate::{
    Time,
    fact::{Fact, Status},
};

#[derive(Clone, Copy)]
pub(super) struct Verdict<'a> {
    pub reason: Reason,
    pub until: Option<Time>,
    pub decided_by: &'a Fact,
    pub period_end: Option<Time>,
    pub past_due_since: Option<Time>,
    /// What a subscription is set to become.
    pub scheduled: Option<Status>,
    pub is_trialing: bool,
}

impl<'a> Verdict<'a> {
    pub fn new(reason: Reason, decided_by: &'a Fact) -> Self {
        Self {
            reason,
            until: None,
            decided_by,
            period_end: None,
            past_due_since: None,
            scheduled: None,
            is_trialing: false,
        }
    }

    /// Holds until `end`, and is `then` from that instant on.
    pub fn until(self, end: Option<Time>, then: Reason, now: Time) -> Self {
        match end {
            Some(end) if self.reason.grants() && self.until.is_none_or(|earlier| end < earlier) => {
                if now < end {
                    Self { until: Some(end), ..self }
                } else {
                    Self { reason: then, until: None, ..self }
                }
            }
            _ => self,
        }
    }

    /// A refund or chargeback ends only access that would otherwise be active.
    pub fn unless(self, revoked: Option<Revoked<'a>>, now: Time) -> Self {
        match revoked.filter(|_| self.reason.grants()) {
            Some(Revoked { reason, paid_until: Some(end), .. }) if now < end => self.until(Some(end), reason, now),
            Some(Revoked { reason, fact, .. }) => Self { reason, until: None, decided_by: fact, ..self },
            None => self,
        }
    }
}
