//! What an erasure would remove, and what it would leave.

use std::collections::BTreeSet;

use billing::{access::Lookup, fact::About};
use store::{auth::users, catalog::orgs, ledger, off_thread};
use wire::Impact;

use super::{BATCH_SIZE, Erasure, Person};
use crate::{Result, preview::Proposal};

#[derive(Default)]
pub struct ErasurePlan {
    pub name: Option<String>,
    pub emails: BTreeSet<String>,
    pub former_emails: BTreeSet<String>,
    /// How many of the providers' events, held bodies and entries of the audit trail have something of theirs.
    pub events: usize,
    pub held_bodies: usize,
    pub audit_entries: usize,
    /// The grants' reasons that go.
    pub reasons: BTreeSet<String>,
    /// Orgs that keep one of their emails, as an admin's or as their very id.
    pub orgs_with_email: BTreeSet<String>,
    /// Those of their orgs that are named after them.
    pub orgs_with_name: Vec<String>,
    /// A user signs in with one of their emails.
    pub has_login: bool,
    /// Their emails then find nothing, and a grant that one of them holds ends.
    pub impact: Impact,
}

impl Erasure {
    /// It goes the way that the erasure would, and writes nothing.
    pub async fn plan(&self, who: &str) -> Result<ErasurePlan> {
        let person = Person::find(&self.loader, who.trim()).await?;
        let (mut plan, mut proposal) = (ErasurePlan::default(), Proposal::default());
        for keys in ledger::keys_of(&self.db, person.subjects.clone()).await?.chunks(BATCH_SIZE) {
            for stored in ledger::get_many(&self.db, &self.config.providers, keys.to_vec()).await? {
                let Some(copy) = off_thread(usize::MAX, || self.erased_copy(&stored, &person))? else { continue };
                let had_email = stored.event.fact.as_ref().is_some_and(|fact| fact.email.is_some());
                copy.event.fact.into_iter().filter(|_| had_email).for_each(|fact| proposal.replace_fact(fact));
                match stored.event.fact.map(|fact| fact.about) {
                    Some(About::Grant(grant)) => drop(plan.reasons.insert(grant.reason)),
                    _ => plan.events += 1,
                }
            }
        }
        person.inherited.iter().for_each(|(id, link)| proposal.set_link(id, Some(link.clone())));
        person.emails.iter().for_each(|email| proposal.watch(Lookup::Email(email.clone())));
        for email in &person.past_emails {
            plan.orgs_with_email.extend(orgs::named(&self.db, email).await?);
            plan.orgs_with_email.extend(person.orgs.iter().filter(|id| id.eq_ignore_ascii_case(email)).cloned());
        }
        let org_names = orgs::names_of(&self.db, person.orgs.iter().cloned().collect()).await?;
        Ok(ErasurePlan {
            orgs_with_name: org_names
                .into_iter()
                .filter(|(_, name)| person.is_named_in(name))
                .map(|(id, _)| id)
                .collect(),
            held_bodies: person.held.len(),
            audit_entries: self.audit_entries_naming(&person).await?.len(),
            has_login: users::all(&self.db).await?.iter().any(|user| person.past_emails.contains(&user.email)),
            impact: proposal.impact(&self.loader).await?,
            former_emails: person.past_emails.difference(&person.emails).cloned().collect(),
            name: person.name,
            emails: person.emails,
            ..plan
        })
    }
}
