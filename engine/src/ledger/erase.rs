//! Erasing a customer's personal data: the ledger's one rewrite.

use std::collections::BTreeSet;

use billing::{access::Lookup, event::Event, fact::About, normal_email, redact::redact};
use wire::Erased;

use super::{STORED_COLUMNS, Stored, compress, names, rebuild::derive};
use crate::{Caller, Engine, Error, Result, db::sql, deliveries::held, people::audit, state};

impl Engine {
    /// `who` is a customer id, or an email, which is all that Waffo knows a buyer by.
    pub async fn erase_personal_data(&self, by: &Caller, who: &str) -> Result<Erased> {
        let events = self.events_of_person(who.trim()).await?;
        if events.is_empty() {
            return Err(Error::no_such("customer"));
        }
        let emails: BTreeSet<_> = events.iter().filter_map(|it| it.event.fact.as_ref()?.email.clone()).collect();
        let customers: BTreeSet<_> = events.iter().filter_map(|it| it.event.context.customer_id.clone()).collect();
        let held = self.held_bodies_naming(emails.iter().chain(&customers)).await?;
        let rewritten = events.iter().map(|stored| self.without_personal_data(stored)).collect::<Result<Vec<_>>>()?;

        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        for Stored { event, body, .. } in &rewritten {
            let rewrite = sql("update paddle_webhook_events set body = $2, erased = 1 where event_id = $1");
            rewrite.bind(&event.key).bind(compress(body)?).run(&mut tx).await?;
        }
        derive(&mut tx, &rewritten).await?;
        sql("delete from edges where source")
            .among(emails.iter().map(|email| names::email(email)).collect::<Vec<_>>())
            .then(" and target")
            .among(events.iter().map(|it| names::of_event(&it.event).0).collect::<Vec<_>>())
            .run(&mut tx)
            .await?;
        held::release(&mut tx, held).await?;
        // The audit trail must not keep the email that was just erased.
        let target = customers.first().map_or("a buyer known by email", String::as_str);
        audit::record(&mut tx, by, "customer.erase", target, Some(format!("{} events", events.len()))).await?;
        tx.commit().await?;
        self.db.forget_old_pages().await?;
        Ok(Erased { events: events.len() as i64 })
    }

    async fn events_of_person(&self, who: &str) -> Result<Vec<Stored>> {
        let email = normal_email(who);
        let mut customers = BTreeSet::from([who.to_owned()]);
        let mut orders = BTreeSet::new();
        for fact in self.gather(&Lookup::Email(email.clone())).await?.facts {
            match &fact.about {
                _ if fact.email.as_ref() != Some(&email) => {}
                About::Customer { id } => drop(customers.insert(id.clone())),
                _ => drop(orders.insert(fact.subscription_id().unwrap_or(fact.subject()).to_owned())),
            }
        }
        let starts: Vec<_> = customers.iter().chain(&orders).map(|id| names::id(id)).collect();
        let subjects: Vec<_> = self.gather_from(&starts, None).await?.subjects.into_iter().collect();
        let rows = sql(format!("select {STORED_COLUMNS} from paddle_webhook_events where subject"));
        let rows = rows.among(subjects).all(&self.db).await?;
        let mut events = rows.into_iter().map(|row| self.read_stored(row)).collect::<Result<Vec<_>>>()?;
        events.retain(|Stored { event: Event { context, .. }, .. }| {
            context.customer_id.as_ref().is_some_and(|id| customers.contains(id))
                || context.subscription_id.iter().chain(&context.transaction_id).any(|id| orders.contains(id))
        });
        Ok(events)
    }

    fn without_personal_data(&self, stored: &Stored) -> Result<Stored> {
        let providers = &self.config.providers;
        let body = redact(&stored.body, &providers.owner_keys);
        let event =
            providers.read(stored.event.provider, &body).map_err(Error::internal)?.marked_as_test_if(stored.event.test);
        Ok(Stored { event: Event { key: stored.event.key.clone(), ..event }, body, processing_error: None })
    }
}
