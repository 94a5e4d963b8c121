//! Canceling, pausing and resuming a subscription, now or at a set time.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Account, Subscription, SubscriptionStatus::*, TransactionStatus};
use crate::{Error, Result, Time, error::require, time::checked_time};

/// For this long before a renewal, nothing can be changed.
pub(super) const RENEWAL_LOCK: TimeDelta = TimeDelta::minutes(30);

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct ScheduledChange {
    pub action: Action,
    pub effective_at: Time,
    pub resume_at: Option<Time>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Cancel,
    Pause,
    Resume,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum EffectiveFrom {
    NextBillingPeriod,
    Immediately,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OnResume {
    #[default]
    StartNewBillingPeriod,
    ContinueExistingBillingPeriod,
}

#[derive(Default, Deserialize)]
pub struct Cancel {
    pub effective_from: Option<EffectiveFrom>,
}

#[derive(Default, Deserialize)]
pub struct Pause {
    pub effective_from: Option<EffectiveFrom>,
    pub resume_at: Option<Time>,
    pub on_resume: Option<OnResume>,
}

#[derive(Default, Deserialize)]
pub struct Resume {
    /// `immediately`, or a time.
    effective_from: Option<String>,
    on_resume: Option<OnResume>,
}

impl Subscription {
    pub(super) fn require_nothing_scheduled(&self) -> Result<()> {
        let detail = "A change is already scheduled. Set scheduled_change to null first.";
        require(self.scheduled.is_none(), "subscription_locked_pending_changes", detail)
    }

    pub(super) fn require_not_past_due(&self) -> Result<()> {
        require(self.status != PastDue, "subscription_update_when_past_due", "The subscription is past due.")
    }
}

impl Account {
    /// A copy to work on, unless it is canceled or about to renew.
    pub(super) fn changeable(&self, id: &str) -> Result<Subscription> {
        let subscription = self.subscriptions.get(id)?;
        subscription.require_not_canceled()?;
        let renews_at = subscription.next_billed_at().filter(|_| matches!(subscription.status, Active | Trialing));
        if renews_at.is_some_and(|at| at - self.now <= RENEWAL_LOCK) {
            let detail = "The subscription renews within 30 minutes, and is locked until then.";
            return Err(Error::new(409, "subscription_locked_renewal", detail));
        }
        Ok(subscription.clone())
    }

    pub fn cancel(&mut self, id: &str, cancel: Cancel) -> Result<()> {
        let mut subscription = self.changeable(id)?;
        let usual =
            if subscription.status == Paused { EffectiveFrom::Immediately } else { EffectiveFrom::NextBillingPeriod };
        if cancel.effective_from.unwrap_or(usual) == EffectiveFrom::Immediately {
            return self.cancel_now(subscription, self.now);
        }
        let detail = "A paused subscription can only be canceled immediately.";
        require(subscription.status != Paused, "subscription_is_inactive_action_invalid", detail)?;
        subscription.require_not_past_due()?;
        subscription.require_nothing_scheduled()?;
        let effective_at = subscription.period.ends_at;
        subscription.scheduled = Some(ScheduledChange { action: Action::Cancel, effective_at, resume_at: None });
        self.put_subscription(&mut subscription);
        Ok(())
    }

    pub fn pause(&mut self, id: &str, pause: Pause) -> Result<()> {
        let mut subscription = self.changeable(id)?;
        require(subscription.status != Paused, "subscription_cannot_be_paused", "It is already paused.")?;
        subscription.require_not_past_due()?;
        let is_now = pause.effective_from == Some(EffectiveFrom::Immediately);
        let effective_at = if is_now { self.now } else { subscription.period.ends_at };
        let resume_at = pause.resume_at.map(|at| later_than("resume_at", at, effective_at)).transpose()?;
        subscription.on_resume = pause.on_resume.unwrap_or_default();
        if is_now {
            let detail = "A trial can only be paused at its end.";
            require(subscription.status != Trialing, "subscription_update_when_trialing", detail)?;
            self.pause_now(subscription, effective_at, resume_at);
        } else {
            subscription.require_nothing_scheduled()?;
            subscription.scheduled = Some(ScheduledChange { action: Action::Pause, effective_at, resume_at });
            self.put_subscription(&mut subscription);
        }
        Ok(())
    }

    /// With a time, it also sets when a pause that is only scheduled will end.
    pub fn resume(&mut self, id: &str, resume: Resume) -> Result<()> {
        let mut subscription = self.changeable(id)?;
        let unreadable = |_| Error::field("effective_from", "must be immediately, or a time in RFC 3339");
        let at = resume.effective_from.filter(|it| it != "immediately").map(|it| it.parse().map_err(unreadable));
        subscription.on_resume = resume.on_resume.unwrap_or(subscription.on_resume);
        subscription.scheduled = Some(match (subscription.status, subscription.scheduled, at.transpose()?) {
            (Paused, _, None) => return self.resume_on_request(subscription),
            (Paused, _, Some(at)) => {
                let effective_at = later_than("effective_from", at, self.now)?;
                ScheduledChange { action: Action::Resume, effective_at, resume_at: None }
            }
            (_, Some(pause), Some(at)) if pause.action == Action::Pause => {
                ScheduledChange { resume_at: Some(later_than("effective_from", at, pause.effective_at)?), ..pause }
            }
            _ => return Err(Error::refused("subscription_must_be_paused", "The subscription is not paused.")),
        });
        self.put_subscription(&mut subscription);
        Ok(())
    }

    pub(crate) fn unschedule(&mut self, id: &str) -> Result<()> {
        let mut subscription = self.changeable(id)?;
        subscription.scheduled = None;
        self.put_subscription(&mut subscription);
        Ok(())
    }

    /// Ends a trial now, and bills the first period.
    pub fn activate(&mut self, id: &str) -> Result<()> {
        let mut subscription = self.changeable(id)?;
        require(subscription.status == Trialing, "subscription_cannot_activate", "Only a trial can be activated.")?;
        subscription.require_nothing_scheduled()?;
        subscription.end_period_at(self.now);
        self.require_payable_period(&mut subscription)?;
        self.renew(subscription)
    }

    pub(super) fn carry_out(&mut self, subscription: Subscription, change: ScheduledChange) -> Result<()> {
        match change.action {
            Action::Cancel => self.cancel_now(subscription, change.effective_at),
            Action::Resume => self.resume_now(subscription, change.effective_at),
            Action::Pause => {
                self.pause_now(subscription, change.effective_at, change.resume_at);
                Ok(())
            }
        }
    }

    /// What its card still owes is no longer collected. An invoice stays open.
    pub(super) fn cancel_now(&mut self, mut subscription: Subscription, at: Time) -> Result<()> {
        let overdue = std::mem::take(&mut subscription.overdue);
        (subscription.status, subscription.canceled_at) = (Canceled, Some(at));
        (subscription.scheduled, subscription.dunning, subscription.paused_at) = (None, None, None);
        self.put_subscription(&mut subscription);
        for id in overdue {
            let transaction = self.transactions.get(&id)?;
            if transaction.status == TransactionStatus::PastDue && transaction.billing_details.is_none() {
                self.cancel_transaction(transaction.clone())?;
            }
        }
        Ok(())
    }

    fn pause_now(&mut self, mut subscription: Subscription, at: Time, resume_at: Option<Time>) {
        (subscription.status, subscription.paused_at, subscription.dunning) = (Paused, Some(at), None);
        subscription.scheduled =
            resume_at.map(|effective_at| ScheduledChange { action: Action::Resume, effective_at, resume_at: None });
        self.put_subscription(&mut subscription);
    }

    fn resume_on_request(&mut self, mut subscription: Subscription) -> Result<()> {
        if subscription.on_resume == OnResume::StartNewBillingPeriod {
            self.require_payable_period(&mut subscription)?;
        } else {
            let code = "subscription_continuing_existing_billing_period_not_allowed";
            require(self.now < subscription.period.ends_at, code, "The billing period is over.")?;
        }
        self.resume_now(subscription, self.now)
    }

    fn resume_now(&mut self, mut subscription: Subscription, at: Time) -> Result<()> {
        (subscription.status, subscription.paused_at, subscription.scheduled) = (Active, None, None);
        if subscription.on_resume == OnResume::ContinueExistingBillingPeriod && at < subscription.period.ends_at {
            self.put_subscription(&mut subscription);
            return Ok(());
        }
        subscription.restart_period(at);
        self.bill_period(subscription)
    }

    fn require_payable_period(&self, subscription: &mut Subscription) -> Result<()> {
        self.count_immediate_charge(subscription)?;
        let bill = self.bill_of(subscription, self.period_lines(subscription, self.now), 0);
        if self.would_decline(subscription, &bill) { Err(Error::declined()) } else { Ok(()) }
    }
}

fn later_than(field: &str, time: Time, earliest: Time) -> Result<Time> {
    match checked_time(field, time)? {
        time if time > earliest => Ok(time),
        _ => Err(Error::field(field, format!("must be later than {}", earliest.to_rfc3339()))),
    }
}
