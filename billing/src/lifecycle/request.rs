//! What can be asked of a subscription, and why it may be refused.

use std::collections::BTreeMap;

use crate::{
    Time,
    catalog::App,
    clip,
    offer::BillingInterval,
    plan::{Plan, PlanKind},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Change(Change),
    Cancel { now: bool, may_cut_paid_time: bool },
    Pause { resume_at: Option<Time> },
    Undo,
    UndoRefundedChange,
    Resume,
    ExtendTrial { ends_at: Time },
}

/// What is left out stays as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Change {
    pub plan: Option<String>,
    pub interval: Option<BillingInterval>,
    pub price_id: Option<String>,
    pub quantity: Option<u32>,
    /// By the plan's key. A quantity of 0 removes it.
    pub add_ons: BTreeMap<String, u32>,
}

/// Each text is a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The request is wrong, and the sentence names the field.
    Invalid(String),
    PriceRetired(String),
    Canceled,
    PastDue,
    /// The org would be billed twice.
    SubscriptionExists,
    ChangePending,
    CutsPaidTime,
    NotChangeable(String),
}

impl Refusal {
    pub(super) fn because(sentence: impl Into<String>) -> Self {
        Self::NotChangeable(sentence.into())
    }
}

impl Change {
    /// Refuses what the catalog alone shows to be wrong, and gives the plan that is named.
    pub fn check<'a>(&self, app: &'a App) -> Result<Option<&'a Plan>, Refusal> {
        let invalid = |sentence: String| Err(Refusal::Invalid(sentence));
        if let Some(key) = self.add_ons.keys().find(|key| app.plan(key).is_none_or(|it| it.kind != PlanKind::AddOn)) {
            return invalid(format!("add_ons: {} is not one of the app's add-ons.", clip(key, 100)));
        }
        if self.interval == Some(BillingInterval::Once) {
            return invalid("interval must be day, week, month or year. A one-time price is sold by checkout.".into());
        }
        let Some(key) = &self.plan else { return Ok(None) };
        match app.plan(key).map(|plan| (plan, plan.kind)) {
            Some((plan, PlanKind::Paid)) => Ok(Some(plan)),
            Some((_, PlanKind::Free)) => invalid(format!("plan: {key} is the free plan. To go back to it, cancel.")),
            Some((_, PlanKind::AddOn)) => invalid(format!("plan: {key} is an add-on. Name it in add_ons.")),
            None => invalid(format!("plan: {} is not one of the app's plans.", clip(key, 100))),
        }
    }

    /// Whether it may take a price that the subscription doesn't have.
    pub fn needs_prices(&self) -> bool {
        self.plan.is_some()
            || self.interval.is_some()
            || self.price_id.is_some()
            || self.add_ons.values().any(|quantity| *quantity > 0)
    }
}
