use wire::{ReplayRequest, RetryOutcome, RetryTotals};

use super::{Answer, Order, done};
use crate::{Problem, backend::load::filter, routes, screen::Outcome, ui::words};

impl Order<'_> {
    pub(super) async fn retry(&self) -> Answer {
        let retried = self.engine.retry(self.by, &self.subject()).await?;
        if retried.outcome == RetryOutcome::Failed {
            Err(Problem::new(409, retried.message))
        } else {
            done(retried.message)
        }
    }

    pub(super) async fn retry_matching(&self) -> Answer {
        let query = routes::split(self.address).1;
        if self.is_confirmed() {
            return self.retry_all(query).await;
        }
        let count = self.engine.retryable(&filter(query)?).await?;
        if count == 0 {
            return done("Nothing to retry: no matching delivery is held for rescue or failed to process.");
        }
        let effect = "Rejected deliveries are verified against today's secrets, and failed events are processed again. \
                      Nothing unverified can count, and nothing counts twice.";
        Ok(Outcome::Ask(self.question(
            format!("Retry {}?", words::deliveries(count)),
            vec![effect.to_owned()],
            "Retry",
        )))
    }

    pub(super) async fn retry_all(&self, query: &str) -> Answer {
        let RetryTotals { processed, duplicate, failed } = self.engine.retry_all(self.by, &filter(query)?).await?;
        let [good, repeats, bad] = [processed, duplicate, failed].map(words::number);
        let totals = format!("{good} processed, {repeats} already stored, {bad} still failing.");
        if failed > 0 && processed + duplicate == 0 { Err(Problem::new(409, totals)) } else { done(totals) }
    }

    pub(super) async fn sync(&self) -> Answer {
        let run = self.engine.sync(self.by).await?;
        let recovered = words::count(run.recovered, "event", "events");
        done(format!("Recovered {recovered} of {} examined.", words::number(run.examined)))
    }

    pub(super) async fn replay(&self) -> Answer {
        let form = self.form;
        let request = ReplayRequest {
            account_email: form.text("email"),
            subscription_id: form.text("subscription_id"),
            customer_id: form.text("customer_id"),
            period_end: self.time("period_end"),
            org_id: form.optional("org_id"),
            app_key: form.optional("app_key"),
            source_tenant_id: form.optional("source_tenant_id"),
            event_type: form.optional("event_type"),
            status: form.optional("status"),
            period_start: None,
            event_id: form.optional("event_id"),
            send: self.is_confirmed(),
        };
        let replay = self.engine.replay(self.by, request).await?;
        let target = format!("{} for {}", replay.app_key, replay.org_id);
        if replay.sent {
            let stored = format!("Replayed {target} as {}.", replay.event_id);
            return done(replay.warning.map_or(stored.clone(), |warning| format!("{stored} {warning}")));
        }
        let notes = ["This is a dry run: nothing has been stored.".to_owned()].into_iter().chain(replay.warning);
        let mut question = self.question(format!("Replay {target}?"), notes.collect(), "Send the event");
        // What is sent is the event that was shown, and sending it twice stores it once.
        question.fields.set("event_id", &replay.event_id);
        question.payload = Some(replay.payload);
        Ok(Outcome::Ask(question))
    }

    pub(super) async fn erase(&self) -> Answer {
        let customer = self.subject();
        if !self.is_confirmed() {
            let effect = "Emails, names and addresses are removed from the stored events for good. Access stays as it \
                          is, but the account can no longer be found by email.";
            return self.warn(format!("Erase the personal data of {customer}?"), effect, "Erase");
        }
        let erased = self.engine.erase_personal_data(self.by, &customer).await?;
        done(format!("Erased personal data from {}.", words::count(erased.events, "event", "events")))
    }

    /// A time field sends no offset. What can't be read is passed on, for the engine to name in its refusal.
    fn time(&self, name: &str) -> String {
        let typed = self.form.text(name);
        billing::Time::parse_typed(&typed).map_or(typed, |time| time.to_string())
    }
}
