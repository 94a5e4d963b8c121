//! One call that changes a subscription at its provider.

use crate::{
    SECOND, Time,
    fact::{Ending, Item, Status, Subscription},
    selection::same_items,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Write {
    /// The whole list. A declined charge must leave the old one.
    Items {
        items: Vec<Item>,
        billing: Billing,
    },
    CancelNow,
    CancelAtPeriodEnd,
    PauseAtPeriodEnd {
        resume_at: Option<Time>,
    },
    /// Takes back whatever is scheduled.
    Unschedule,
    ResumeNow,
    ResumeAt(Time),
    /// Without billing.
    EndTrialAt(Time),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Billing {
    /// The difference for the rest of the period is charged or credited now.
    Prorated,
    /// The same, with the next renewal.
    ProratedLater,
    Unbilled,
}

impl Write {
    /// Whether `subscription` is as this would leave it.
    pub fn is_applied(&self, subscription: &Subscription) -> bool {
        let (status, scheduled) = (subscription.status, subscription.scheduled());
        match *self {
            Self::Items { ref items, .. } => same_items(items, &subscription.items),
            Self::CancelNow => status == Some(Status::Canceled),
            Self::CancelAtPeriodEnd => [status, scheduled].contains(&Some(Status::Canceled)),
            Self::PauseAtPeriodEnd { resume_at } => {
                [status, scheduled].contains(&Some(Status::Paused)) && same_time(subscription.resumes_at, resume_at)
            }
            Self::Unschedule => scheduled.is_none() && !subscription.resumes,
            Self::ResumeNow => status.is_some_and(|status| status < Status::Paused),
            Self::ResumeAt(at) => same_time(subscription.resumes_at, Some(at)),
            Self::EndTrialAt(at) => same_time(subscription.trial_ends_at(), Some(at)),
        }
    }

    /// What this would make of `subscription`, as far as that is known beforehand. A new period's dates are not.
    pub fn applied_to(&self, subscription: &Subscription) -> Subscription {
        let old = subscription.clone();
        let ending = |becomes| Some(Ending { becomes, at: subscription.period_end });
        let unscheduled = Subscription { ending: None, resumes: false, resumes_at: None, ..old.clone() };
        match *self {
            Self::Items { ref items, .. } => Subscription { items: items.clone(), ..old },
            Self::CancelNow => Subscription { status: Some(Status::Canceled), period_end: None, ..unscheduled },
            Self::CancelAtPeriodEnd => Subscription { ending: ending(Status::Canceled), ..unscheduled },
            Self::PauseAtPeriodEnd { resume_at: resumes_at } => {
                Subscription { ending: ending(Status::Paused), resumes: resumes_at.is_some(), resumes_at, ..old }
            }
            Self::Unschedule => unscheduled,
            Self::ResumeNow => Subscription { status: Some(Status::Active), ..unscheduled },
            Self::ResumeAt(at) => Subscription { resumes: true, resumes_at: Some(at), ..old },
            Self::EndTrialAt(at) => Subscription { period_end: Some(at), next_billed_at: Some(at), ..old },
        }
    }
}

/// A provider may keep fewer decimals than it was given.
fn same_time(one: Option<Time>, other: Option<Time>) -> bool {
    one.map(|it| it.floor(SECOND)) == other.map(|it| it.floor(SECOND))
}
