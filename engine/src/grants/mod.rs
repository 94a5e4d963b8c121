//! Access given by hand. Making, changing and revoking a grant are entries in the ledger.

mod history;
mod import;
mod terms;

use std::{collections::BTreeSet, sync::Arc};

use billing::{Time, access::Lookup, fact::Fact, normal_email, own_entry::GrantEntry as LedgerGrant};
pub(crate) use history::current;
use history::{Past, histories, org_and_email};
use serde_json::json;
use store::{
    Conn, Db, IdHash, WriteTx,
    auth::audit,
    changes::ChangeKind,
    ledger,
    ledger::{Entry, hashes},
    new_id,
};
pub(crate) use terms::{Terms, checked};
use wire::{Grant, GrantEntry, GrantPage, Impact};

use crate::{Config, Error, Result, audit_detail, auth::Caller, loader::Loader, now, preview::Proposal};

const PAGE: usize = 500;

pub struct Grants {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
}

impl Grants {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>) -> Self {
        Self { db, config, loader }
    }

    /// Those of these orgs and emails; with neither, a page of them all.
    pub async fn list(&self, org_ids: &[String], emails: &[String], after: Option<&str>) -> Result<GrantPage> {
        let orgs = org_ids.iter().map(|id| Lookup::Org(id.trim().to_owned()));
        let holders: BTreeSet<_> = orgs.chain(emails.iter().map(|email| Lookup::Email(normal_email(email)))).collect();
        if !holders.is_empty() {
            let mut grants = Vec::new();
            for holder in &holders {
                grants.extend(current(&self.loader.load(holder).await?.facts, Some(holder), self.config.clock.now()));
            }
            return Ok(GrantPage { grants, next: None });
        }
        let after = after
            .map_or(Ok(IdHash::MIN), |text| text.parse().map(IdHash))
            .map_err(|_| Error::invalid("after is not the `next` of a page."))?;
        let subjects = ledger::grant_subjects_after(&self.db, after, PAGE).await?;
        let next = subjects.last().filter(|_| subjects.len() == PAGE).map(|last| last.0.to_string());
        Ok(GrantPage {
            grants: current(
                &self.facts_of(&mut self.db.look_up().await?, subjects).await?,
                None,
                self.config.clock.now(),
            ),
            next,
        })
    }

    pub async fn get(&self, id: &str) -> Result<Grant> {
        let facts = self.facts_of(&mut self.db.look_up().await?, vec![hashes::id(id)]).await?;
        current(&facts, None, self.config.clock.now())
            .into_iter()
            .find(|it| it.id == id)
            .ok_or_else(|| Error::no_such("grant"))
    }

    /// Putting what is there already changes nothing, so a retry is harmless.
    pub async fn put(&self, by: &Caller, id: &str, entry: GrantEntry) -> Result<Grant> {
        let terms = checked(&self.loader.apps().await?, id, &entry)?;
        self.change(by, &terms.id, Some(terms.clone())).await?;
        self.get(&terms.id).await
    }

    pub async fn revoke(&self, by: &Caller, id: &str) -> Result<()> {
        self.change(by, id, None).await
    }

    /// Of putting `entry`, or without one of revoking the grant.
    pub async fn impact(&self, by: &Caller, id: &str, entry: Option<GrantEntry>) -> Result<Impact> {
        let apps = self.loader.apps().await?;
        let terms = entry.map(|entry| checked(&apps, id, &entry)).transpose()?;
        let last = self.last_entry(&mut self.db.look_up().await?, id).await?;
        let next = self.next_entry(by, terms, last.as_ref())?;
        Proposal::of_facts(next.and_then(|it| it.event().fact)).impact(&self.loader).await
    }

    /// Without `terms`, it is revoked.
    async fn change(&self, by: &Caller, id: &str, terms: Option<Terms>) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let last = self.last_entry(&mut tx, id).await?;
        let Some(next) = self.next_entry(by, terms.clone(), last.as_ref())? else { return Ok(()) };
        append(&mut tx, vec![next], ChangeKind::Live).await?;
        let action = if terms.is_some() { "grant.put" } else { "grant.revoke" };
        let old = last.filter(|it| !it.is_revoked).map(|it| it.terms);
        audit::record(&mut tx, by.name(), action, id, audit_detail(old.as_ref(), terms.as_ref())).await?;
        Ok(tx.commit().await?)
    }

    async fn last_entry(&self, conn: &mut Conn, id: &str) -> Result<Option<Past>> {
        Ok(histories(&self.facts_of(conn, vec![hashes::id(id)]).await?).remove(id).and_then(|mut all| all.pop()))
    }

    /// The entry that gives a grant those terms, or without any revokes it. `None` if it is so already.
    fn next_entry(&self, by: &Caller, terms: Option<Terms>, last: Option<&Past>) -> Result<Option<LedgerGrant>> {
        let (event_type, terms) = match (terms, last) {
            (None, None) => return Err(Error::no_such("grant")),
            (None, Some(last)) if last.is_revoked => return Ok(None),
            (None, Some(last)) => (LedgerGrant::REVOKED, last.terms.clone()),
            (Some(terms), Some(last)) if last.terms == terms && !last.is_revoked => return Ok(None),
            (Some(terms), Some(_)) => (LedgerGrant::CHANGED, terms),
            (Some(terms), None) => (LedgerGrant::CREATED, terms),
        };
        let (org_id, email) = org_and_email(terms.holder);
        Ok(Some(LedgerGrant {
            event_id: format!("grant_{}", new_id()),
            event_type: event_type.to_owned(),
            // To the millisecond, as times are shown. The last entry may be of a node whose clock is ahead.
            occurred_at: self.config.clock.now().floor(1000).max(last.map_or(Time::MIN, |last| last.at + 1)).micros(),
            grant_id: terms.id,
            org_id,
            email,
            app_key: terms.app_key,
            plan: terms.plan,
            quantity: terms.quantity,
            ends_at: terms.ends_at.map(Time::micros),
            reason: terms.reason,
            author: by.name().to_owned(),
            stacks: Some(terms.stacks),
            features: terms.negotiated.features,
            limits: terms.negotiated.limits,
            while_paid: terms.while_paid,
        }))
    }

    async fn facts_of(&self, conn: &mut Conn, subjects: Vec<IdHash>) -> Result<Vec<Fact>> {
        Ok(ledger::facts_of(conn, &self.config.providers, subjects).await?.into_iter().map(|(fact, _)| fact).collect())
    }
}

/// The reason is left to the ledger, where an erasure knows whose it is.
fn audit_detail(old: Option<&Terms>, new: Option<&Terms>) -> Option<String> {
    let holder = |it: &Terms| it.holder.as_ref().map_or("nobody", Lookup::value).to_owned();
    let fields = |it: &Terms| {
        let lasts = it.ends_at.map_or("without an end".to_owned(), Time::as_end);
        let terms = (!it.negotiated.is_empty()).then(|| it.negotiated.to_string());
        json!({
            "app": it.app_key, "plan": it.plan, "terms": terms, "quantity": it.quantity, "stacks": it.stacks,
            "lasts": lasts, "while_paid": it.while_paid.then_some(true),
        })
    };
    let mut holders: Vec<_> = old.into_iter().chain(new).map(holder).collect();
    holders.dedup();
    let change = audit_detail::of_change(old.map(fields), new.map(fields));
    Some([format!("holder: {}", holders.join(" → "))].into_iter().chain(change).collect::<Vec<_>>().join("; "))
}

async fn append(tx: &mut WriteTx, grants: Vec<LedgerGrant>, kind: ChangeKind) -> Result<()> {
    let entry = |grant: LedgerGrant| {
        let body = serde_json::to_vec(&grant).map_err(Error::internal)?;
        Ok(Entry::new(&grant.event(), &body, None)?)
    };
    let entries = grants.into_iter().map(entry).collect::<Result<Vec<_>>>()?;
    // No setting bears on how a grant is parsed, so it is never stale.
    ledger::append(tx, &Vec::from_iter(entries.iter().map(|entry| (entry, kind))), false, now()).await?;
    Ok(())
}
