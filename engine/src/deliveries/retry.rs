//! Rescuing rejected deliveries, and processing failed events again.

use billing::event::Event;
use futures_util::{StreamExt, TryStreamExt, stream};
use providers::Provider;
use store::{
    auth::audit,
    deliveries::{Candidate, held, held::Held, row},
    ledger,
};
use wire::{Filter, Retried, RetryOutcome, RetryTotals};

use super::Deliveries;
use crate::{
    Result,
    auth::Caller,
    intake::{Job, Stored},
    now,
    processing::validation,
};

fn retried(outcome: RetryOutcome, message: impl Into<String>) -> Retried {
    Retried { outcome, message: message.into(), delivery_id: None }
}

impl Deliveries {
    pub async fn retry(&self, by: &Caller, id: &str) -> Result<Retried> {
        let row = row::by_id(&self.db, id).await?;
        let result = match row.delivery.rescued_as {
            Some(new) => {
                Retried { delivery_id: Some(new), ..retried(RetryOutcome::Duplicate, "It was rescued already.") }
            }
            None => self.retry_one((row.seq, row.event_key)).await?,
        };
        audit::record(&self.db, by.name(), "delivery.retry", &row.delivery.id, Some(result.outcome.to_string()))
            .await?;
        Ok(result)
    }

    /// How many deliveries [`Self::retry_all`] would try.
    pub async fn retryable(&self, filter: &Filter) -> Result<i64> {
        Ok(self.select(filter).await?.candidates().await?.len() as i64)
    }

    pub async fn retry_all(&self, by: &Caller, filter: &Filter) -> Result<RetryTotals> {
        let mut totals = RetryTotals::default();
        let (held, failed): (Vec<_>, Vec<_>) =
            self.select(filter).await?.candidates().await?.into_iter().partition(|it| it.1.is_none());
        // Rescues come first, and share commits. They may bring the owner that a failed event lacked.
        for (candidates, at_once) in [(held, 32), (failed, 1)] {
            let mut results = stream::iter(candidates).map(|candidate| self.retry_one(candidate)).buffered(at_once);
            while let Some(result) = results.try_next().await? {
                match result.outcome {
                    RetryOutcome::Processed => totals.processed += 1,
                    RetryOutcome::Duplicate => totals.duplicate += 1,
                    RetryOutcome::Failed => totals.failed += 1,
                }
            }
        }
        let RetryTotals { processed, duplicate, failed } = totals;
        let detail = format!("{processed} processed, {duplicate} duplicate, {failed} failed");
        // An email would outlive its erasure there.
        let q = filter.q.iter().map(|it| if it.contains('@') { "an-email".to_owned() } else { it.clone() }).collect();
        let target = Some(Filter { q, ..filter.clone() }.to_query()).filter(|query| !query.is_empty());
        audit::record(&self.db, by.name(), "delivery.retry_all", target.as_deref().unwrap_or("all"), Some(detail))
            .await?;
        Ok(totals)
    }

    async fn retry_one(&self, (seq, event_key): Candidate) -> Result<Retried> {
        if let Some(key) = event_key
            && let Some(stored) = ledger::get(&self.db, &self.config.providers, &key).await?
        {
            return Ok(match (validation::revalidate(&self.loader, &stored).await?, stored.processing_error) {
                (Some(cause), _) => retried(RetryOutcome::Failed, cause),
                (None, Some(_)) => retried(RetryOutcome::Processed, "The event is now processed."),
                (None, None) => retried(RetryOutcome::Duplicate, "The event is processed already."),
            });
        }
        let Some(held) = held::get(&self.db, seq).await? else {
            let why = "Its body is not held. Only a rejected event with a well-formed signature is, for 7 days.";
            return Ok(retried(RetryOutcome::Failed, why));
        };
        let (provider, event) = match self.check_held(&held) {
            Ok(checked) => checked,
            Err(cause) => return Ok(retried(RetryOutcome::Failed, cause)),
        };
        let job = self.intake.prepare(row::new(held.provider, &provider.route(), now()), &event, &held.body).await?;
        let delivery_id = Some(job.row.id.clone());
        let result = match self.intake.writer.write_when_free(Job { rescues: Some(seq), ..job }).await? {
            Stored::New => retried(RetryOutcome::Processed, "The signature passes now, and the event is stored."),
            Stored::Duplicate => {
                retried(RetryOutcome::Duplicate, "The signature passes now. The event was stored already.")
            }
        };
        Ok(Retried { delivery_id, ..result })
    }

    /// Verifies with today's secrets, and judges the timestamp against the moment the body arrived.
    pub(super) fn check_held(&self, held: &Held) -> Result<(&Provider, Event), String> {
        let providers = &self.config.providers;
        let provider = providers.get(held.provider).ok_or("This version doesn't know its provider.")?;
        provider.webhooks.verify(&held.headers, &held.body, held.received_at).map_err(|it| provider.describe(it))?;
        let event = providers.read(held.provider, &held.body).map_err(|_| "The body is not JSON.")?;
        provider.webhooks.foreign(&event).map_or(Ok((provider, event)), Err)
    }
}
