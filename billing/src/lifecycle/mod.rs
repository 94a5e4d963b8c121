//! What to send to a provider so that a subscription becomes what a request says that it should be.
//!
//! [`Situation::decide`] is a pure function of the subscription, the catalog and the request. Once the provider has
//! carried out its writes, the same request gives none.

mod change;
mod choice;
mod items;
mod keeping;
mod refund;
mod request;
mod schedule;
mod write;

pub use choice::{Choice, choose};
pub use refund::standing_refund;
pub use request::{Change, Refusal, Request};
pub use write::{Billing, Write};

use crate::{
    access::{Entitlement, Reason},
    catalog::App,
    fact::{Kept, Status, Subscription},
    named_enum,
    offer::Offer,
};

/// All that a decision depends on, beside the request.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub subscription: &'a Subscription,
    /// As the ledger has it from before its items last changed.
    pub previous: Option<&'a Subscription>,
    /// What the ledger says that it keeps from before downgrades, oldest first.
    pub kept: &'a [Kept],
    /// The app that asks. Support speaks for none, and so for all.
    pub app: Option<&'a App>,
    pub apps: &'a [App],
    /// All that its account has, of every app.
    pub entitlements: &'a [Entitlement],
    /// The app's prices that are active at the provider, retired ones too, if [`Change::needs_prices`].
    pub offers: &'a [Offer],
    /// The prices that the subscription has, whether they are still sold or not.
    pub held: &'a [Offer],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Decision {
    /// In this order. Empty if the subscription already is as the request says.
    pub writes: Vec<Write>,
    /// To be kept from before anything is sent.
    pub start: Option<Kept>,
    /// No longer to be kept from before anything is sent, as the change is prorated.
    pub end_before: Vec<Kept>,
    /// No longer to be kept once the subscription has it all again, so that a change outside Paidup keeps nothing.
    pub end_after: Vec<Kept>,
    /// The buyer has what they had until the period ends.
    pub waits: bool,
    /// Some of what the subscription has was refunded, so credit for it would give the money back twice.
    pub must_not_credit: bool,
}

impl Decision {
    fn sending(write: Write) -> Self {
        Self { writes: vec![write], ..Self::default() }
    }
}

named_enum! {
    /// A route under `/api/billing/{app}/orgs/{org_id}`.
    pub enum BillingAction {
        Change = "change",
        Cancel = "cancel",
        Pause = "pause",
        Undo = "undo",
        Resume = "resume",
        PaymentMethod = "payment-method",
    }
}

impl<'a> Situation<'a> {
    pub fn decide(&self, request: &Request) -> Result<Decision, Refusal> {
        let writes = match request {
            Request::Cancel { .. } if self.status() == Status::Canceled => Vec::new(),
            _ if self.status() == Status::Canceled => return Err(Refusal::Canceled),
            Request::Change(change) => return self.change(change),
            &Request::Cancel { now, may_cut_paid_time } => self.cancel(now, may_cut_paid_time)?,
            &Request::Pause { resume_at } => self.pause(resume_at)?,
            Request::Undo => self.undo()?,
            Request::UndoRefundedChange => return self.undo_refunded_change(),
            Request::Resume => self.resume()?,
            &Request::ExtendTrial { ends_at } => self.extend_trial(ends_at)?,
        };
        Ok(Decision { writes, ..Decision::default() })
    }

    /// Whether `request` would be accepted, and would send something.
    pub fn would_change(&self, request: &Request) -> bool {
        self.decide(request).is_ok_and(|it| !it.writes.is_empty())
    }

    /// Those that would do something now.
    pub fn actions(&self) -> Vec<BillingAction> {
        let does_something = |request| self.would_change(&request);
        let is_open = |action: &BillingAction| match action {
            BillingAction::Change => self.decide(&Request::Change(Change::default())).is_ok(),
            BillingAction::Cancel => does_something(Request::Cancel { now: false, may_cut_paid_time: false }),
            BillingAction::Pause => {
                let is_running = self.subscription.ending.is_none() && self.status() != Status::Paused;
                is_running && does_something(Request::Pause { resume_at: None })
            }
            BillingAction::Undo => does_something(Request::Undo),
            BillingAction::Resume => does_something(Request::Resume),
            BillingAction::PaymentMethod => self.require_payment_method().is_ok(),
        };
        BillingAction::ALL.iter().copied().filter(is_open).collect()
    }

    /// Refuses unless it has a payment method that can be updated.
    pub fn require_payment_method(&self) -> Result<(), Refusal> {
        match self.status() {
            Status::Canceled => Err(Refusal::Canceled),
            Status::Paused => Err(Refusal::because("The payment method of a paused subscription can't be updated.")),
            _ if self.subscription.is_invoiced => {
                Err(Refusal::because("The subscription is paid by invoice, so it has no payment method."))
            }
            _ => Ok(()),
        }
    }

    fn status(&self) -> Status {
        self.subscription.status.unwrap_or(Status::Active)
    }

    /// Its own entitlements, to the app that asks or to all.
    fn own(&self) -> impl Iterator<Item = &'a Entitlement> {
        let is_asked = |it: &Entitlement| self.app.is_none_or(|app| it.app_key.as_ref() == Some(&app.app_key));
        self.entitlements.iter().filter(move |it| self.is_own(it) && is_asked(it))
    }

    /// Those of the account's other subscriptions.
    fn others(&self) -> impl Iterator<Item = &'a Entitlement> {
        self.entitlements.iter().filter(|it| it.subscription_id.is_some() && !self.is_own(it))
    }

    fn is_own(&self, entitlement: &Entitlement) -> bool {
        entitlement.subscription_id.as_ref() == Some(&self.subscription.id)
    }

    /// Whether another subscription to a paid plan of that app will renew.
    fn is_billed_elsewhere(&self, app_key: &str) -> bool {
        let mut billed = self.others().filter(|it| it.will_be_billed() && it.reason != Reason::PriceMismatch);
        billed.any(|it| it.app_key.as_deref() == Some(app_key) && !it.is_add_on())
    }

    /// The other apps that it has items of.
    fn other_apps(&self) -> impl Iterator<Item = &'a App> {
        let others = self.apps.iter().filter(|other| self.app.is_some_and(|app| app.app_key != other.app_key));
        others.filter(|other| self.subscription.items.iter().any(|item| other.lists(item)))
    }

    /// `done` is what the request would have done to it, such as `canceled`.
    fn require_one_app(&self, done: &str) -> Result<(), Refusal> {
        self.other_apps().next().map_or(Ok(()), |other| {
            let other = other.title();
            Err(Refusal::because(format!("The subscription also pays for {other}, so one app can't have it {done}.")))
        })
    }
}
