//! Erasing a customer's personal data: the ledger's one rewrite.

use std::collections::BTreeSet;

use billing::{access::Lookup, event::Event, fact::About, normal_email, redact::redact};
use wire::Erased;

use crate::{
    Engine, Error, Result,
    projections::accounts,
    stores::{
        auth::{Caller, audit},
        channels::attempts,
        deliveries::held,
        ledger,
        ledger::{StoredEvent, names},
        state,
    },
};

impl Engine {
    /// `who` is a customer id, or an email, which is all that Waffo knows a buyer by.
    pub async fn erase_personal_data(&self, by: &Caller, who: &str) -> Result<Erased> {
        let events = self.events_of_person(who.trim()).await?;
        if events.is_empty() {
            return Err(Error::no_such("customer"));
        }
        let emails: BTreeSet<_> = events.iter().filter_map(|it| it.event.fact.as_ref()?.email.clone()).collect();
        let customers: BTreeSet<_> = events.iter().filter_map(|it| it.event.context.customer_id.clone()).collect();
        let held = held::naming(&self.db, emails.iter().chain(&customers)).await?;
        let rewritten = events.iter().map(|stored| self.without_personal_data(stored)).collect::<Result<Vec<_>>>()?;

        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        ledger::rewrite_erased(&mut tx, &rewritten, &emails).await?;
        attempts::forget_replies(&mut tx, events.iter().map(|it| it.event.key.clone()).collect()).await?;
        held::release(&mut tx, held).await?;
        // The audit trail must not keep the email that was just erased.
        let target = customers.first().map_or("a buyer known by email", String::as_str);
        audit::record(&mut tx, by, "customer.erase", target, Some(format!("{} events", events.len()))).await?;
        tx.commit().await?;
        self.db.forget_old_pages().await?;
        Ok(Erased { events: events.len() as i64 })
    }

    async fn events_of_person(&self, who: &str) -> Result<Vec<StoredEvent>> {
        let email = normal_email(who);
        let mut customers = BTreeSet::from([who.to_owned()]);
        let mut orders = BTreeSet::new();
        for fact in accounts::gather(self, &Lookup::Email(email.clone())).await?.facts {
            match &fact.about {
                _ if fact.email.as_ref() != Some(&email) => {}
                About::Customer { id } => drop(customers.insert(id.clone())),
                _ => drop(orders.insert(fact.subscription_id().unwrap_or(fact.subject()).to_owned())),
            }
        }
        let starts: Vec<_> = customers.iter().chain(&orders).map(|id| names::id(id)).collect();
        let subjects: Vec<_> = accounts::gather_from(self, &starts, None).await?.subjects.into_iter().collect();
        let mut events = ledger::events_of(&self.db, &self.config.providers, subjects).await?;
        events.retain(|StoredEvent { event: Event { context, .. }, .. }| {
            context.customer_id.as_ref().is_some_and(|id| customers.contains(id))
                || context.subscription_id.iter().chain(&context.transaction_id).any(|id| orders.contains(id))
        });
        Ok(events)
    }

    fn without_personal_data(&self, stored: &StoredEvent) -> Result<StoredEvent> {
        let providers = &self.config.providers;
        let body = redact(&stored.body, &providers.owner_keys);
        let event =
            providers.read(stored.event.provider, &body).map_err(Error::internal)?.marked_as_test_if(stored.event.test);
        Ok(StoredEvent { event: Event { key: stored.event.key.clone(), ..event }, body, processing_error: None })
    }
}
