//! What support can do with any subscription, whoever owns it and whichever apps it is for.

use std::sync::Arc;

use billing::{
    Time,
    access::{Lookup, Statement, SubscriptionRecord},
    catalog::find_app,
    fact::{About, Fact, Status},
    lifecycle::{Choice, Request},
};
use wire::{BillingChange, Effective, Impact, PaymentMethodCheckout};

use super::{
    Lifecycle,
    change::Order,
    target::{Ledger, Target},
    trail::Author,
};
use crate::{
    Error, Result, alerts,
    auth::{Caller, Right},
    preview::Proposal,
    text,
};

#[derive(Clone, Copy)]
pub enum SupportAction {
    Cancel(Effective),
    Undo,
    UndoRefundedChange,
    ExtendTrial(Time),
}

/// What someone could do with a subscription now.
#[derive(Clone, Copy, Default)]
pub struct SupportOptions {
    pub cancel_at_period_end: bool,
    pub cancel_now: bool,
    pub undo: bool,
    pub extend_trial: bool,
    pub payment_method: bool,
}

impl Lifecycle {
    pub(super) async fn statement(&self, account: &Lookup) -> Result<Statement> {
        Ok(self.ledger(account).await?.statement)
    }

    /// Whether the provider of that id is set up for changes and refunds.
    pub fn can_change(&self, provider: billing::ProviderId) -> bool {
        self.api_of(provider).is_ok()
    }

    /// By the ledger, for each of the statement's first subscriptions. The others have it on their own pages.
    pub async fn support_options(&self, by: &Caller, account: &Lookup) -> Result<(Statement, Vec<SupportOptions>)> {
        const MAX_SUBSCRIPTIONS: usize = 20;
        let ledger = self.ledger(account).await?;
        let options = |record: &SubscriptionRecord| {
            let situation = ledger.situation(record, None);
            let can = |action| self.request_of(by, action).is_ok_and(|it| situation.would_change(&it));
            SupportOptions {
                cancel_at_period_end: record.state.status <= Some(Status::Active)
                    && can(SupportAction::Cancel(Effective::PeriodEnd)),
                cancel_now: can(SupportAction::Cancel(Effective::Now)),
                undo: can(SupportAction::Undo),
                extend_trial: can(SupportAction::ExtendTrial(Time::MAX)),
                payment_method: situation.require_payment_method().is_ok(),
            }
        };
        let first = ledger.statement.subscriptions.iter().take(MAX_SUBSCRIPTIONS);
        let all = first
            .map(|it| if self.can_change(it.provider) { options(it) } else { SupportOptions::default() })
            .collect();
        Ok((ledger.statement, all))
    }

    pub async fn support(
        self: &Arc<Self>,
        by: &Caller,
        id: &str,
        action: SupportAction,
        reason: &str,
    ) -> Result<BillingChange> {
        let (author, request) = (Author::of_support(by, reason)?, self.request_of(by, action)?);
        let (target, _) = self.support_target(id).await?;
        let changed = self.carry_out(Order { author, target: target.clone(), request, expected_due_now: None }).await?;
        let ledger = self.ledger(&target.account).await?;
        let record = ledger.statement.subscription(&target.subscription_id);
        let app =
            record.and_then(|it| it.entitlements.iter().find_map(|it| find_app(&ledger.apps, it.app_key.as_deref()?)));
        let choice = record.filter(|it| !it.is_canceled()).map(|subscription| Choice { subscription, is_tied: false });
        Ok(BillingChange { changed, summary: self.summarize(&ledger, app, choice) })
    }

    pub async fn support_payment_method(&self, by: &Caller, id: &str, reason: &str) -> Result<PaymentMethodCheckout> {
        let (author, (target, _)) = (Author::of_support(by, reason)?, self.support_target(id).await?);
        alerts::if_key_refused(&self.db, &self.config, self.payment_method_of(&author, &target).await).await
    }

    /// What [`Self::support`] would do to access, by the ledger. It refuses what that would.
    pub async fn support_impact(&self, by: &Caller, id: &str, action: SupportAction, reason: &str) -> Result<Impact> {
        Author::of_support(by, reason)?;
        Proposal::of_facts(self.fact_after(id, &self.request_of(by, action)?).await?).impact(&self.loader).await
    }

    /// What the provider would say of the subscription after `request`. `None` if that is what it has said already.
    pub(super) async fn fact_after(&self, id: &str, request: &Request) -> Result<Option<Fact>> {
        let (target, ledger) = self.support_target(id).await?;
        self.api_of(target.provider)?;
        let record = ledger.statement.subscription(&target.subscription_id).ok_or_else(no_subscription)?;
        let writes = ledger.situation(record, None).decide(request)?.writes;
        let state = writes.iter().fold(record.state.clone(), |state, write| write.applied_to(&state));
        let last = record.entitlements.iter().filter_map(|it| it.terms.last_event_at).max().unwrap_or(Time::MIN);
        let at = self.config.clock.now().max(last + 1);
        Ok((!writes.is_empty()).then(|| Fact::proposed(target.provider, at, About::Subscription(state))))
    }

    fn request_of(&self, by: &Caller, action: SupportAction) -> Result<Request> {
        Ok(match action {
            SupportAction::Cancel(when) => {
                Request::Cancel { now: when == Effective::Now, may_cut_paid_time: by.may(Right::Admin) }
            }
            SupportAction::Undo => Request::Undo,
            SupportAction::UndoRefundedChange => Request::UndoRefundedChange,
            SupportAction::ExtendTrial(at) => Request::ExtendTrial { ends_at: self.future("ends_at", at)? },
        })
    }

    /// With the whole account that it belongs to.
    pub(super) async fn support_target(&self, id: &str) -> Result<(Target, Ledger)> {
        let id = text::required("id", id)?;
        let own = self.ledger(&Lookup::Subscription(id.clone())).await?;
        let record = own.statement.subscription(&id).ok_or_else(no_subscription)?;
        let account = record.entitlements.first().ok_or_else(no_subscription)?.account();
        let ledger = self.ledger(&account).await?;
        Ok((Target::new(record, account, None), ledger))
    }
}

fn no_subscription() -> Error {
    Error::NoSubscription("The ledger has no subscription with that id. If the provider has, refresh it first.")
}
