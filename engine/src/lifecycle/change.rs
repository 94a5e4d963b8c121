//! Makes a subscription what a request says: lock it, read it, send what differs, and store the reply.

use std::{sync::Arc, time::Duration};

use billing::{
    fact::{Status, Subscription},
    lifecycle::{Billing, Decision, Keep, Request, Write},
};
use providers::{ApiError, api::EventBody};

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
        let (this, lock) = (self.clone(), order.target.subscription_id.clone());
        self.uninterrupted(async move {
            let lock = Lock::acquire(&this.db, &lock).await?;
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
        if let (Some(expected), [Write::Items { items, billing: Billing::Prorated }]) =
            (order.expected_due_now, &decision.writes[..])
        {
            let quote = self.quote(target, items, Billing::Prorated).await?;
            if quote.due_now > expected {
                return Err(Error::PriceChanged { due_now: quote.due_now });
            }
        }
        let (action, detail) = trail::describe(request, &situation, &decision);
        let entry = author.begin(&self.db, action, &target.subscription_id, &target.account, detail).await?;
        let outcome = self.apply(lock, target, &live.subscription, &decision).await;
        entry.finish(&self.db, &outcome).await;
        outcome.map(|()| true)
    }

    async fn apply(&self, lock: &Lock, target: &Target, before: &Subscription, decision: &Decision) -> Result<()> {
        let id = &target.subscription_id;
        match &decision.keep {
            Some(Keep::Start(kept)) => self.record_keep(id, Some(kept)).await?,
            Some(Keep::End) => self.record_keep(id, None).await?,
            Some(Keep::Restore) | None => {}
        }
        let outcome = self.send_all(lock, target, before, &decision.writes).await;
        let is_needless = match decision.keep {
            Some(Keep::Start(_)) => was_refused(&outcome),
            Some(Keep::Restore) => outcome.is_ok(),
            _ => false,
        };
        // An entry that keeps no more than the subscription has does no harm, so a failure here is none of the request.
        if is_needless && let Err(cause) = self.record_keep(id, None).await {
            tracing::warn!(%cause, "an entry that keeps nothing is left to run out");
        }
        outcome
    }

    async fn send_all(&self, lock: &Lock, target: &Target, before: &Subscription, writes: &[Write]) -> Result<()> {
        for (index, write) in writes.iter().enumerate() {
            let outcome = self.send(lock, target, write).await;
            // The pause made way for something that was refused. Without either, the buyer would be billed.
            if was_refused(&outcome) && index > 0 && before.scheduled() == Some(Status::Paused) {
                let pause = Write::PauseAtPeriodEnd { resume_at: before.resumes_at };
                self.store(self.send(lock, target, &pause).await?).await?;
            }
            self.store(outcome?).await?;
        }
        Ok(())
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
fn was_refused<T>(outcome: &Result<T>) -> bool {
    outcome.as_ref().is_err_and(|error| !matches!(error, Error::OutcomeUnknown { .. } | Error::NotStored(_)))
}
