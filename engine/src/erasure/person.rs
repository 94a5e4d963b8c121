//! Everything that is one buyer's.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use billing::{
    ProviderId,
    access::Lookup,
    catalog::Link,
    event::Event,
    fact::{About, Business, Fact},
    normal_email,
};
use store::{IdHash, auth::audit::Detailed, deliveries::held, ledger, ledger::hashes, off_thread};

use super::mentions::mentions;
use crate::{
    Error, Result,
    loader::{Loader, groups::Group},
};

#[derive(Default)]
pub(super) struct Person {
    /// As it was asked for, if it is an email.
    asked_email: Option<String>,
    pub customers: BTreeSet<String>,
    /// Their subscriptions and transactions.
    orders: BTreeSet<String>,
    /// Those that have, or had, one of their emails as a contact.
    businesses: BTreeSet<String>,
    /// Those that are theirs now, and all that ever were.
    pub emails: BTreeSet<String>,
    pub past_emails: BTreeSet<String>,
    names: BTreeSet<String>,
    /// The newest.
    pub name: Option<String>,
    /// The orgs that own what they bought.
    pub orgs: BTreeSet<String>,
    /// What their orders have taken from one another. Only the email ties those together, so links must replace it.
    pub inherited: BTreeMap<String, Link>,
    pub keys_with_email: HashSet<String>,
    /// Where their events are, among others'.
    pub subjects: Vec<IdHash>,
    /// Grants to anyone whose reason has one of their emails.
    mentioning: BTreeSet<IdHash>,
    /// The standings that may show them.
    pub accounts: Vec<IdHash>,
    /// The log numbers of their held bodies.
    pub held: Vec<i64>,
}

impl Person {
    pub async fn find(loader: &Loader, who: &str) -> Result<Self> {
        let asked_email = who.contains('@').then(|| normal_email(who));
        let mut person = Self { emails: asked_email.iter().cloned().collect(), asked_email, ..Self::default() };
        person.customers.extend(person.asked_email.is_none().then(|| who.to_owned()));
        let is_in_ledger = person.read_ledger(loader).await?;
        let known = person.customers.len();
        person.read_held_bodies(loader).await?;
        if person.customers.len() > known {
            person.read_held_bodies(loader).await?;
        }
        if !is_in_ledger && person.held.is_empty() {
            return Err(Error::no_such("customer"));
        }
        person.read_grants(loader).await?;
        Ok(person)
    }

    /// No index leads to a reason. A name in another account's may be a namesake's, so only emails are looked for.
    async fn read_grants(&mut self, loader: &Loader) -> Result<()> {
        let mut after = IdHash::MIN;
        while !self.past_emails.is_empty() {
            let subjects = ledger::grant_subjects_after(&loader.db, after, 1000).await?;
            let Some(&last) = subjects.last() else { break };
            after = last;
            for (fact, _) in ledger::facts_of(&mut loader.db.read().await?, &loader.config.providers, subjects).await? {
                let has_email =
                    |reason: &str| reason.contains('@') && self.past_emails.iter().any(|it| mentions(reason, it));
                if matches!(&fact.about, About::Grant(grant) if has_email(&grant.reason)) {
                    self.mentioning.insert(hashes::id(fact.subject()));
                }
            }
        }
        self.subjects.extend(&self.mentioning);
        Ok(())
    }

    pub async fn look_again(&mut self, loader: &Loader) -> Result<()> {
        self.read_ledger(loader).await.map(drop)
    }

    /// The names under which later events are to be erased.
    pub fn marks(&self) -> Vec<(IdHash, Option<&str>)> {
        let orders = self.orders.iter().map(|id| (hashes::id(id), None));
        let email = self.emails.iter().map(|email| (hashes::email(email), None));
        let customers = self.customers.iter().map(|id| (hashes::id(id), Some(id.as_str())));
        orders.chain(email).chain(customers).collect::<BTreeMap<_, _>>().into_iter().collect()
    }

    pub fn owns(&self, event: &Event) -> bool {
        let context = &event.context;
        context.customer_id.as_ref().is_some_and(|id| self.customers.contains(id))
            || context.subscription_id.iter().chain(&context.transaction_id).any(|id| self.orders.contains(id))
    }

    pub fn is_a_contact_of(&self, business: &Business) -> bool {
        self.businesses.contains(&business.id)
    }

    /// A sole trader's company has their name. If that isn't known, any company may.
    pub fn may_be_named_by(&self, business: &Business) -> bool {
        self.names.is_empty() || business.name.as_ref().is_some_and(|name| self.is_named_in(name))
    }

    pub fn is_named_in(&self, text: &str) -> bool {
        self.past_emails.iter().chain(&self.names).any(|name| mentions(text, name))
    }

    /// A single name may be anyone's, or a word, so it counts only in a note about one of their own orders.
    pub fn is_in_audit(&self, entry: &Detailed) -> bool {
        let is_a_note = entry.has_note();
        let mut full_names = self.names.iter().filter(|name| name.contains(' ') || !name.is_ascii());
        self.past_emails.iter().any(|email| mentions(&entry.detail, email))
            || is_a_note && entry.target.split(", ").any(|id| self.orders.contains(id))
            || is_a_note && full_names.any(|name| mentions(&entry.detail, name))
    }

    /// Says whether it has anything of theirs.
    async fn read_ledger(&mut self, loader: &Loader) -> Result<bool> {
        let starts: Vec<_> = self
            .customers
            .iter()
            .map(|id| hashes::id(id))
            .chain(self.emails.iter().map(|it| hashes::email(it)))
            .collect();
        let mut group = Group::load(loader, loader.apps().await?, &starts).await?;
        self.take_from(&group.found.facts);
        // Twice, as an email may lead to another customer.
        for _ in 0..2 {
            let customers = self.customers.iter().cloned().map(Lookup::Customer);
            let emails = self.emails.iter().cloned().map(Lookup::Email);
            group.include(loader, customers.chain(emails).collect::<Vec<_>>()).await?;
            group.widen(loader, self.emails.iter().map(|it| hashes::contact(it)).collect()).await?;
            self.take_from(&group.found.facts);
        }
        let own = group.entitlements.iter().filter(|it| self.orders.contains(it.holding_id()));
        let inherited = own.clone().filter_map(|it| it.terms.inherited.clone());
        self.inherited = inherited.map(|link| (link.id.clone(), link)).collect();
        self.orgs = own.filter_map(|it| it.org_id.clone()).collect();
        self.subjects = group.found.subjects.iter().chain(&self.mentioning).copied().collect();
        self.accounts =
            group.accounts.iter().filter(|(_, it)| !matches!(it, Lookup::Email(_))).map(|(id, _)| *id).collect();
        let is_granted = |fact: &Fact| {
            matches!(fact.about, About::Grant(_)) && fact.email.as_ref().is_some_and(|it| self.emails.contains(it))
        };
        if !self.orders.is_empty()
            || group.found.facts.iter().any(is_granted)
            || ledger::people::is_a_contact(&loader.db, &self.emails).await?
        {
            return Ok(true);
        }
        // An event that gave no fact may name them all the same.
        for keys in ledger::keys_of(&loader.db, self.subjects.clone()).await?.chunks(100) {
            if ledger::get_many(&loader.db, &loader.config.providers, keys.to_vec())
                .await?
                .iter()
                .any(|it| self.owns(&it.event))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn take_from(&mut self, facts: &[Fact]) {
        let mut facts: Vec<_> = facts.iter().filter(|fact| fact.provider != ProviderId::MANUAL).collect();
        facts.sort_by(|a, b| a.order().cmp(&b.order()));
        // Whoever once had the email, and has another now, is someone else.
        let newest: BTreeMap<_, _> = facts
            .iter()
            .filter(|it| it.email.is_some())
            .map(|it| (it.subscription_id().unwrap_or(it.subject()), *it))
            .collect();
        let of_customers = newest.iter().filter(|(id, _)| self.customers.contains(**id));
        self.emails.extend(of_customers.filter_map(|(_, fact)| fact.email.clone()).collect::<Vec<_>>());
        // Whatever was bought with one of their emails is theirs, at any provider.
        for (id, fact) in newest.iter().filter(|(_, it)| it.email.as_ref().is_some_and(|it| self.emails.contains(it))) {
            let own = if matches!(fact.about, About::Customer { .. }) { &mut self.customers } else { &mut self.orders };
            own.insert((*id).to_owned());
        }
        // Twice, as a checkout's first event names no customer, and is known only by the events that follow it.
        for fact in facts.iter().chain(&facts) {
            let ids = [fact.subscription_id(), fact.transaction_id()].into_iter().flatten();
            let is_theirs = fact.customer_id.as_ref().is_some_and(|id| self.customers.contains(id));
            if is_theirs || fact.customer_id.is_none() && ids.clone().any(|id| self.orders.contains(id)) {
                self.orders.extend(ids.map(str::to_owned));
                self.past_emails.extend(fact.email.clone());
                self.keys_with_email.extend(fact.email.as_ref().map(|_| fact.event_id.clone()));
                self.names.extend(fact.name.clone().filter(|name| is_telling(name)));
                self.name = fact.name.clone().or(self.name.take());
            }
        }
        self.past_emails.extend(self.emails.clone());
        for fact in facts.iter().filter(|it| it.contacts().iter().any(|email| self.emails.contains(email))) {
            self.businesses.insert(fact.entity().to_owned());
            self.keys_with_email.insert(fact.event_id.clone());
        }
    }

    async fn read_held_bodies(&mut self, loader: &Loader) -> Result<()> {
        let mut after = 0;
        self.held.clear();
        loop {
            let page = held::page_after(&loader.db, after).await?;
            let Some(&(last, _)) = page.last() else { return Ok(()) };
            after = last;
            let read = |(seq, held): &(i64, held::Held)| {
                let text = String::from_utf8_lossy(&held.body).to_lowercase();
                let has_email = self.emails.iter().any(|email| text.contains(&format!("\"{email}\"")));
                Some((*seq, has_email, loader.config.providers.read(held.provider, &held.body).ok()?))
            };
            let events: Vec<_> = off_thread(usize::MAX, || page.iter().filter_map(read).collect());
            for (seq, _, event) in
                events.into_iter().filter(|(_, has_email, event)| *has_email || self.owns(event)).collect::<Vec<_>>()
            {
                self.held.push(seq);
                // Anyone can send a body, so its word counts only for a customer whom the ledger doesn't know.
                let claimed = event
                    .fact
                    .filter(|fact| fact.email.is_some() && fact.email == self.asked_email)
                    .and_then(|it| it.customer_id);
                if let Some(id) = claimed
                    && loader.load(&Lookup::Customer(id.clone())).await?.facts.is_empty()
                {
                    self.customers.insert(id);
                }
            }
        }
    }
}

/// `An`, `Do` or `--` would be found in nearly any note.
fn is_telling(name: &str) -> bool {
    store::fold_name(name).replace(|it: char| !it.is_alphabetic(), "").len() > 2
}
