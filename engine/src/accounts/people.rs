//! People whom the list of accounts can't find: by a name that they no longer have, or who have bought nothing.

use std::collections::BTreeMap;

use billing::{
    access::{Entitlement, Lookup},
    fact::Fact,
};
use store::{ledger::people, off_thread, search_words};

use super::Accounts;
use crate::{
    Result,
    loader::buyers::{Buyer, buyers},
    wording,
};

const MAX_PEOPLE: usize = 20;

pub struct FoundPerson {
    /// As they are called now.
    pub buyer: Buyer,
    /// The name or email that was found, if it is no longer theirs.
    pub formerly: Option<String>,
    /// What they bought belongs to these.
    pub accounts: Vec<Lookup>,
    pub was_declined: bool,
}

impl Accounts {
    /// Some of those who ever had an email and name with all the words of `text`.
    pub async fn people(&self, text: &str) -> Result<Vec<FoundPerson>> {
        let permit = self.scans.acquire().await;
        let subjects = people::subjects_named(&self.db, text, MAX_PEOPLE).await?;
        drop(permit);
        if subjects.is_empty() {
            return Ok(Vec::new());
        }
        let (mut found, words) = (self.loader.load_from(&subjects, None).await?, search_words(text));
        let has_words =
            |fact: &&Fact| people::searched(fact).is_some_and(|it| words.iter().all(|word| it.contains(word)));
        Ok(off_thread(found.facts.len(), || {
            found.facts.sort_by(|a, b| a.order().cmp(&b.order()));
            let (facts, rules) = (&found.facts, found.rules(self.config.policy));
            let entitlements = rules.entitlements(facts, self.loader.clock(None));
            let newest_matches: BTreeMap<_, _> = facts.iter().filter(has_words).map(|it| (holder(it), it)).collect();
            let mut people: Vec<FoundPerson> = Vec::new();
            for (holder, matched) in newest_matches.into_iter().take(MAX_PEOPLE) {
                let own: Vec<_> = facts.iter().filter(|fact| holder.is_named_by(fact)).cloned().collect();
                let person = person(&holder, matched, &own, &entitlements);
                people.extend(person.filter(|new| people.iter().all(|it| it.buyer.id != new.buyer.id)));
            }
            people
        }))
    }
}

/// Without a customer id, an order is all that ties an old email to a new one.
fn holder(fact: &Fact) -> Lookup {
    match (&fact.customer_id, fact.subscription_id()) {
        (Some(id), _) => Lookup::Customer(id.clone()),
        (None, Some(id)) => Lookup::Subscription(id.to_owned()),
        (None, None) => Lookup::Transaction(fact.subject().to_owned()),
    }
}

fn person(holder: &Lookup, matched: &Fact, own: &[Fact], all: &[Entitlement]) -> Option<FoundPerson> {
    let buyer = buyers(own).into_iter().next()?;
    let former = [(&matched.name, &buyer.name), (&matched.email, &buyer.email)].into_iter();
    let former = former.filter(|(then, now)| then != now).filter_map(|(then, _)| then.clone());
    let mut accounts: Vec<_> = all.iter().filter(|it| holder.finds(it)).map(Entitlement::account).collect();
    accounts.sort();
    accounts.dedup();
    Some(FoundPerson {
        formerly: former.reduce(|name, email| format!("{name}, {email}")),
        was_declined: own.iter().any(wording::is_declined),
        buyer,
        accounts,
    })
}
