//! Erasing a buyer's personal data: the ledger's one rewrite.

mod mentions;
mod person;
mod plan;

use std::sync::Arc;

use billing::{
    ProviderId,
    event::Event,
    fact::About,
    own_entry::{GrantEntry, OwnEntry},
};
use person::Person;
pub use plan::ErasurePlan;
use providers::{Capability, api::Purpose};
use store::{
    Db,
    auth::audit,
    changes::ChangeKind,
    channels::{attempts, messages},
    deliveries::held,
    erasures, ledger,
    ledger::{StoredEvent, hashes, links},
    new_id, off_thread, standings, state,
};
use wire::Erased;

use crate::{Config, Error, Result, alerts, auth::Caller, loader::Loader, processing::reparse, recovery::Recovery};

/// Set while SQLite's write-ahead log may hold what was erased.
const OLD_PAGES: &str = "erased_in_wal";
/// Events that one transaction rewrites.
const BATCH_SIZE: usize = 100;

pub struct Erasure {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    recovery: Arc<Recovery>,
}

impl Erasure {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>, recovery: Arc<Recovery>) -> Self {
        Self { db, config, loader, recovery }
    }

    /// `who` is a customer id, or an email, which is all that some providers know a buyer by. It runs to its end even if the
    /// caller stops waiting.
    pub async fn erase_personal_data(self: &Arc<Self>, by: &Caller, who: &str) -> Result<Erased> {
        let (this, by, who) = (self.clone(), by.clone(), who.trim().to_owned());
        tokio::spawn(async move { this.erase(&by, &who).await }).await.map_err(Error::internal)?
    }

    async fn erase(&self, by: &Caller, who: &str) -> Result<Erased> {
        let mut person = Person::find(&self.loader, who).await?;
        // From here on the writer stores their events erased, so what is found next is all there is.
        let mut tx = self.db.lock().await?;
        erasures::mark(&mut tx, hashes::hash("person", &new_id()), &person.marks(), self.config.clock.now()).await?;
        tx.commit().await?;
        person.look_again(&self.loader).await?;
        self.pin_owners(by, &person).await?;

        // First, as after the rewrite nothing could find these entries and messages again.
        audit::erase_details(&self.db, self.audit_entries_naming(&person).await?).await?;
        for email in &person.emails {
            messages::forget_email(&self.db, email).await?;
        }
        let mut keys = ledger::keys_of(&self.db, person.subjects.clone()).await?;
        let mut rewritten = Vec::new();
        // The events that hold the email go last, so that an erasure that is cut off can be asked for again.
        keys.sort_by_key(|key| person.keys_with_email.contains(key));
        for some in keys.chunks(BATCH_SIZE) {
            let events = ledger::get_many(&self.db, &self.config.providers, some.to_vec()).await?;
            let copies = events.iter().filter_map(|stored| self.erased_copy(stored, &person).transpose());
            let copies = off_thread(usize::MAX, || copies.collect::<Result<Vec<_>>>())?;
            rewritten.extend(copies.iter().map(|it| it.event.key.clone()));
            self.rewrite(&copies, &person).await?;
        }

        let count = rewritten.len() as i64;
        attempts::forget_replies(&self.db, rewritten).await?;

        let mut tx = self.db.lock().await?;
        held::release(&mut tx, person.held.clone()).await?;
        for email in &person.emails {
            standings::delete(&mut tx, hashes::email(email)).await?;
        }
        standings::forget_buyer(&mut tx, person.accounts.clone()).await?;
        // The audit trail must not keep the email that was just erased.
        let target = person.customers.first().map_or("a buyer known by email", String::as_str);
        audit::record(&mut tx, by.name(), "customer.erase", target, Some(format!("{count} events"))).await?;
        tx.commit().await?;
        // Again, for what the projector queued meanwhile.
        for email in &person.emails {
            messages::forget_email(&self.db, email).await?;
        }
        if self.db.is_sqlite() {
            state::set(&self.db, OLD_PAGES, "true").await?;
            self.forget_old_pages().await?;
        }
        Ok(Erased { events: count })
    }

    async fn pin_owners(&self, by: &Caller, person: &Person) -> Result<()> {
        for link in person.inherited.values() {
            let mut tx = self.db.lock().await?;
            links::put(&mut tx, std::slice::from_ref(link), ChangeKind::Live).await?;
            let detail = format!("org id {} was kept through an erasure", link.org_id);
            audit::record(&mut tx, by.name(), "link.put", &link.id, Some(detail)).await?;
            tx.commit().await?;
        }
        Ok(())
    }

    async fn audit_entries_naming(&self, person: &Person) -> Result<Vec<audit::Detailed>> {
        let all = audit::detailed(&self.db).await?;
        Ok(off_thread(all.len(), || all.into_iter().filter(|it| person.is_in_audit(it)).collect()))
    }

    async fn rewrite(&self, copies: &[StoredEvent], person: &Person) -> Result<()> {
        if copies.is_empty() {
            return Ok(());
        }
        let mut tx = self.db.lock().await?;
        let is_stale = tx.counters().parser != reparse::parser_hash(&self.config);
        ledger::rewrite_erased(&mut tx, copies, &person.past_emails, is_stale).await?;
        Ok(tx.commit().await?)
    }

    /// `None` if the event is someone else's.
    fn erased_copy(&self, stored: &StoredEvent, person: &Person) -> Result<Option<StoredEvent>> {
        let (providers, event) = (&self.config.providers, &stored.event);
        let body = if event.provider == ProviderId::MANUAL {
            let entry = match OwnEntry::parse(&stored.body).map_err(Error::internal)? {
                OwnEntry::Grant(entry) => entry,
                OwnEntry::Keep(_) | OwnEntry::Unknown(_) => return Ok(None),
            };
            let is_theirs = entry.email.as_ref().is_some_and(|email| person.emails.contains(email));
            if !is_theirs && !person.is_named_in(&entry.reason) {
                return Ok(None);
            }
            let email = entry.email.filter(|_| !is_theirs);
            let entry = GrantEntry { email, reason: GrantEntry::ERASED.into(), ..entry };
            serde_json::to_vec(&entry).map_err(Error::internal)?
        } else if let Some(About::Business(business)) = event.fact.as_ref().map(|fact| &fact.about)
            && if person.owns(event) { !person.may_be_named_by(business) } else { person.is_a_contact_of(business) }
        {
            providers.redact_keeping_company(event.provider, &stored.body).map_err(Error::internal)?
        } else if person.owns(event) {
            providers.redact(event.provider, &stored.body).map_err(Error::internal)?
        } else {
            return Ok(None);
        };
        let copy = providers.read(event.provider, &body).map_err(Error::internal)?.marked_as_test_if(event.test);
        Ok(Some(StoredEvent { event: Event { key: event.key.clone(), ..copy }, body, processing_error: None }))
    }

    /// A backup keeps the old pages in use for as long as it runs, so this is tried until it works.
    pub(super) async fn forget_old_pages(&self) -> Result<()> {
        if self.db.is_sqlite() && state::get(&self.db, OLD_PAGES).await?.is_some() {
            let erasures = state::counters(&self.db).await?.erasures;
            if self.db.forget_old_pages().await? && state::counters(&self.db).await?.erasures == erasures {
                state::remove(&self.db, OLD_PAGES).await?;
            }
        }
        Ok(())
    }

    /// Reads from the provider those who were erased and have completed a new checkout.
    pub(super) async fn refresh_returned_buyers(&self) -> Result<()> {
        if self.config.api_for_events(Capability::LookUp).is_err() {
            return Ok(());
        }
        for customer_id in erasures::to_refresh(&self.db).await? {
            let fetched = self.recovery.fetch_buyer(&customer_id, Purpose::Support).await;
            let snapshots = alerts::if_key_refused(&self.db, &self.config, fetched).await?;
            self.recovery.store_snapshots(snapshots).await?;
            erasures::set_refreshed(&self.db, hashes::id(&customer_id)).await?;
        }
        Ok(())
    }
}
