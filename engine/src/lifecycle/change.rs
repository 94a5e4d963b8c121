//! Makes a subscription what a request says: lock it, read it, send what differs, and store the reply.

use std::{sync::Arc, time::Duration};

use billing::{
    access::Lookup,
    fact::Subscription,
    lifecycle::{Billing, Decision, Request, Write},
};
use providers::{
    ApiError,
    api::{EventBody, Purpose},
};

use super::{
    Lifecycle,
    lock::{Lock, outcome_unknown},
    target::{Target, refused},
    trail::{self, Author},
};
use crate::{Error, Result, alerts};

/// Before each look at whether a write that got no answer was carried out.
pub(super) const SECOND_LOOKS: [Duration; 2] = [Duration::ZERO, Duration::from_secs(1)];

pub(super) struct Order {
    pub author: Author,
    pub target: Target,
    pub request: Request,
    /// The most that the buyer has agreed to pay now.
    pub expected_due_now: Option<i64>,
}

impl Lifecycle {
    /// Says whether anything was sent.
    pub(super) async fn carry_out(self: &Arc<Self>, order: Order) -> Result<bool> {
        self.api_of(order.target.provider)?;
        let this = self.clone();
        self.uninterrupted(async move {
            // Two of an org's subscriptions that come back at once must not each find the other still stopped.
            let org = matches!(order.request, Request::Resume | Request::Undo).then_some(&order.target.account);
            let lock = Lock::acquire(&this.db, &order.target.subscription_id, org).await?;
            let outcome = this.carry_out_under(&lock, &order).await;
            lock.finish(outcome).await
        })
        .await
    }

    /// In a task of its own, so that a caller who hangs up doesn't leave it half done.
    pub(super) async fn uninterrupted<T: Send + 'static>(
        &self,
        work: impl Future<Output = Result<T>> + Send + 'static,
    ) -> Result<T> {
        alerts::if_key_refused(&self.db, &self.config, tokio::spawn(work).await.map_err(Error::internal)?).await
    }

    pub(super) async fn carry_out_under(&self, lock: &Lock, order: &Order) -> Result<bool> {
        let Order { author, target, request, .. } = order;
        let live = self.read_for(target, request).await?;
        // Even if there is nothing to send: the request before this one may have died before it could store its reply.
        self.recovery.store_snapshots(vec![live.snapshot.clone()]).await?;
        let ledger = self.ledger(&target.account).await?;
        let situation = ledger.live_situation(target, &live)?;
        let decision = situation.decide(request)?;
        if decision.writes.is_empty() {
            return Ok(false);
        }
        if let [Write::Items { items, billing: Billing::Prorated }] = &decision.writes[..]
            && (order.expected_due_now.is_some() || decision.must_not_credit)
        {
            let due_now = self.quote(target, items, Billing::Prorated, &decision).await?.due_now;
            if order.expected_due_now.is_some_and(|expected| due_now > expected) {
                return Err(Error::PriceChanged { due_now });
            }
        }
        let (action, detail) = trail::describe(request, &situation, &decision);
        let entry = author.begin(&self.db, action, &target.subscription_id, &target.account, detail).await?;
        let outcome = self.apply(lock, target, &live.subscription, &decision).await;
        entry.finish(&self.db, &outcome).await;
        outcome?;
        if *request == Request::Resume
            && let Err(cause) = self.fetch_payment_after_resume(target).await
        {
            tracing::debug!(%cause, "the payment for a resume is left to its webhook");
        }
        Ok(true)
    }

    async fn apply(&self, lock: &Lock, target: &Target, before: &Subscription, decision: &Decision) -> Result<()> {
        let (id, started) = (&target.subscription_id, decision.start.as_slice());
        self.record_keeps(id, started, &decision.end_before).await?;
        let outcome = self.send_all(lock, target, before, &decision.writes).await;
        let tidied = match &outcome {
            Ok(()) => self.record_keeps(id, &[], &decision.end_after).await,
            // A refusal changes nothing, so neither may what was written for it.
            Err(error) if was_refused(error) => self.record_keeps(id, &decision.end_before, started).await,
            Err(_) => Ok(()),
        };
        if let Err(cause) = tidied {
            tracing::warn!(%cause, "what a subscription keeps could not be brought up to date");
        }
        outcome
    }

    async fn send_all(&self, lock: &Lock, target: &Target, before: &Subscription, writes: &[Write]) -> Result<()> {
        const PAUSE_IS_GONE: &str = "The scheduled pause is gone, so it may renew unless you send this again.";
        for (index, write) in writes.iter().enumerate() {
            let error = match self.send(lock, target, write).await {
                Ok(reply) => {
                    self.store(reply).await?;
                    continue;
                }
                Err(error) if index == 0 => return Err(error),
                Err(error) if was_refused(&error) => error,
                Err(error) => return Err(error.after(PAUSE_IS_GONE)),
            };
            // Only a pause makes way for a second write. Without either, the buyer would be billed.
            return Err(
                match self.send(lock, target, &Write::PauseAtPeriodEnd { resume_at: before.resumes_at }).await {
                    Ok(reply) => self.store(reply).await.err().unwrap_or(error),
                    Err(_) => error.after(PAUSE_IS_GONE),
                },
            );
        }
        Ok(())
    }

    /// A refund of the last period locks the org out until the new period's payment is known. Its webhook would do too.
    async fn fetch_payment_after_resume(&self, target: &Target) -> Result<()> {
        let lookup = Lookup::Subscription(target.subscription_id.clone());
        let entitlements = self.loader.access(&lookup, None, None).await?.entitlements;
        let Some(customer_id) = entitlements.into_iter().find(|it| !it.active).and_then(|it| it.customer_id) else {
            return Ok(());
        };
        let snapshots = self.recovery.fetch_buyer(&customer_id, Purpose::Change).await?;
        self.recovery.store_snapshots(snapshots).await.map(drop)
    }

    /// Gives the subscription as it is afterwards.
    async fn send(&self, lock: &Lock, target: &Target, write: &Write) -> Result<EventBody> {
        let (api, id) = (self.api_of(target.provider)?, &target.subscription_id);
        lock.renew().await?;
        let mut reply = api.write(id, write).await;
        if let (Err(ApiError::ChargeTooSmall(_)), Write::Items { items, billing: Billing::Prorated }) = (&reply, write)
        {
            lock.renew().await?;
            reply = api.write(id, &Write::Items { items: items.clone(), billing: Billing::ProratedLater }).await;
        }
        let cause = match reply {
            Err(cause @ (ApiError::OutcomeUnknown { .. } | ApiError::BadReply(_))) => cause,
            reply => return reply.map_err(refused),
        };
        for pause in SECOND_LOOKS {
            tokio::time::sleep(pause).await;
            if let Some(live) = self.read(target).await.ok().filter(|live| write.is_applied(&live.subscription)) {
                return Ok(live.snapshot);
            }
        }
        Err(outcome_unknown(&cause))
    }

    /// A failure here comes after the provider has done its part, and must not pass for a refusal.
    pub(super) async fn store(&self, reply: EventBody) -> Result<()> {
        self.recovery.store_snapshots(vec![reply]).await.map(drop).map_err(|cause| Error::NotStored(cause.into()))
    }
}

/// Whether the provider is known to have done nothing.
fn was_refused(error: &Error) -> bool {
    !matches!(error, Error::OutcomeUnknown { .. } | Error::NotStored(_) | Error::Partly { .. })
}
