//! Canceling, pausing, taking either back, resuming, and extending a trial.

use super::{Refusal, Situation, Write};
use crate::{Time, access::Reason, fact::Status};

type Writes = Result<Vec<Write>, Refusal>;

impl Situation<'_> {
    pub(super) fn cancel(&self, now: bool, may_cut_paid_time: bool) -> Writes {
        let has_time_left = self.status() <= Status::Active;
        let write = if now || !has_time_left { Write::CancelNow } else { Write::CancelAtPeriodEnd };
        if write.is_applied(self.subscription) {
            return Ok(Vec::new());
        }
        self.require_one_app("canceled")?;
        let is_paid = self.status() == Status::Active
            && !self.own().all(|it| matches!(it.reason, Reason::Refunded | Reason::Chargeback));
        match write {
            Write::CancelNow if is_paid && !may_cut_paid_time => Err(Refusal::CutsPaidTime),
            Write::CancelNow => Ok(vec![write]),
            _ => Ok(self.in_place_of_a_pause(write)),
        }
    }

    pub(super) fn pause(&self, resume_at: Option<Time>) -> Writes {
        let write = Write::PauseAtPeriodEnd { resume_at };
        if write.is_applied(self.subscription) {
            return Ok(Vec::new());
        }
        self.require_one_app("paused")?;
        if self.status() == Status::PastDue {
            return Err(Refusal::PastDue);
        }
        if self.subscription.scheduled() == Some(Status::Canceled) {
            return Err(Refusal::because("The subscription is set to cancel. Undo that before you pause it."));
        }
        let Some(resume_at) = resume_at else {
            let is_paused = self.status() == Status::Paused;
            return Ok(if is_paused { vec![Write::Unschedule] } else { self.in_place_of_a_pause(write) });
        };
        if let Some(end) = self.subscription.period_end.filter(|end| resume_at <= *end) {
            return Err(Refusal::Invalid(format!("resume_at must be after the pause begins, on {}.", end.as_start())));
        }
        if ![self.subscription.status, self.subscription.scheduled()].contains(&Some(Status::Paused)) {
            return Ok(vec![write]);
        }
        self.require_billed_once()?;
        Ok(vec![Write::ResumeAt(resume_at)])
    }

    pub(super) fn undo(&self) -> Writes {
        if self.subscription.ending.is_none() {
            return Ok(Vec::new());
        }
        self.require_billed_once().map(|()| vec![Write::Unschedule])
    }

    pub(super) fn resume(&self) -> Writes {
        if self.status() != Status::Paused {
            return Ok(Vec::new());
        }
        self.require_billed_once().map(|()| vec![Write::ResumeNow])
    }

    pub(super) fn extend_trial(&self, ends_at: Time) -> Writes {
        let write = Write::EndTrialAt(ends_at);
        match self.subscription.trial_ends_at() {
            None => Err(Refusal::because("The subscription is not in a trial.")),
            Some(_) if write.is_applied(self.subscription) => Ok(Vec::new()),
            Some(end) if ends_at < end => {
                Err(Refusal::Invalid(format!("ends_at must be later: the trial lasts {} already.", end.as_end())))
            }
            Some(_) if self.subscription.ending.is_some() => {
                Err(Refusal::because("The trial is set to cancel or pause. Undo that before you extend it."))
            }
            Some(_) => Ok(vec![write]),
        }
    }

    /// A provider holds one scheduled change, and doesn't replace it unasked.
    fn in_place_of_a_pause(&self, write: Write) -> Vec<Write> {
        self.subscription.ending.map(|_| Write::Unschedule).into_iter().chain([write]).collect()
    }

    /// For what makes it renew again. That goes for all its apps, whichever of them asks.
    fn require_billed_once(&self) -> Result<(), Refusal> {
        let paid = self.entitlements.iter().filter(|it| self.is_own(it) && !it.is_add_on());
        let is_doubled = paid.filter_map(|it| it.app_key.as_deref()).any(|key| self.is_billed_elsewhere(key));
        if is_doubled { Err(Refusal::SubscriptionExists) } else { Ok(()) }
    }
}
