//! Accounts: who has access, and why.

mod checkout;
mod entitlement;
mod page;
mod portal;
pub(crate) mod wording;

use billing::{
    Time,
    access::{Access, Clock, Lookup},
    fact::{About, Fact, TransactionStatus},
};

use crate::{Engine, Result, db::sql, ledger::names, now};

impl Engine {
    /// Reflects every event that was answered 200, on any node.
    pub async fn access(&self, lookup: &Lookup, app_key: Option<&str>, at: Option<Time>) -> Result<Access> {
        let found = self.gather(lookup).await?;
        let access = found.rules(self.config.policy).access(&found.facts, lookup, clock(at));
        let is_wanted = |key: Option<&str>| app_key.is_none() || key == app_key;
        Ok(access.entitlements.into_iter().filter(|it| is_wanted(it.app_key.as_deref())).collect())
    }

    /// As far as the ledger knows. Once completed, always completed.
    pub(crate) async fn transaction_status(&self, id: &str) -> Result<Option<TransactionStatus>> {
        let found = self.gather(&Lookup::Transaction(id.to_owned())).await?;
        let rules = found.rules(self.config.policy);
        let statuses = found.facts.iter().filter(|fact| rules.counts(fact)).filter_map(|fact| match &fact.about {
            About::Transaction(it) if it.id == id => Some((it.completed_at.is_some(), fact.order(), it.status?)),
            _ => None,
        });
        Ok(statuses.max().map(|(.., status)| status))
    }

    /// Whether any stored event names the app, or makes an entitlement to it. It reads accounts until one does.
    pub async fn app_has_events(&self, app_key: &str) -> Result<bool> {
        let (mut after, app_key) = (i64::MIN, Some(app_key));
        loop {
            let subjects = self.subjects_after(after, 500).await?;
            let Some(&last) = subjects.last() else { return Ok(false) };
            let found = self.gather_from(&subjects, None).await?;
            let entitlements = found.rules(self.config.policy).entitlements(&found.facts, clock(None));
            let mut named =
                found.facts.iter().map(|fact| &fact.claims.app_key).chain(entitlements.iter().map(|it| &it.app_key));
            if named.any(|key| key.as_deref() == app_key) {
                return Ok(true);
            }
            after = last;
        }
    }

    /// The accounts that an id or an email names. An event's id names the account it is about.
    pub async fn find_accounts(&self, text: &str) -> Result<Vec<Lookup>> {
        let text = text.trim();
        let lookups: Vec<_> = Lookup::FIELDS.iter().filter_map(|field| Lookup::new(field, text)).collect();
        let found = self.gather_from(&lookups.iter().map(names::of_lookup).collect::<Vec<_>>(), None).await?;
        let is_linked = |lookup: &Lookup| matches!(lookup, Lookup::Org(id) if found.catalog.links.iter().any(|it| it.org_id == *id));
        let is_known = |lookup: &Lookup| is_linked(lookup) || found.facts.iter().any(|fact| mentions(fact, lookup));
        let mut accounts: Vec<_> = lookups.into_iter().filter(is_known).collect();
        // A Waffo refund calls its order a transaction even when it is a subscription.
        if accounts.contains(&Lookup::Subscription(text.to_owned())) {
            accounts.retain(|it| !matches!(it, Lookup::Transaction(_)));
        }
        let orgs =
            sql("select org_id from orgs where org_id = $1 union select org_id from org_admins where email = $2");
        for org_id in orgs.bind(text).bind(billing::normal_email(text)).all(&self.db).await? {
            accounts.extend(Some(Lookup::Org(org_id)).filter(|org| !accounts.contains(org)));
        }
        if accounts.is_empty()
            && let Some(fact) = self.stored_event(text).await?.and_then(|stored| stored.event.fact)
        {
            accounts.push(self.effect(&fact).await?.0);
        }
        Ok(accounts)
    }
}

fn clock(at: Option<Time>) -> Clock {
    at.map_or_else(|| Clock::Now(now()), Clock::At)
}

fn mentions(fact: &Fact, lookup: &Lookup) -> bool {
    let name = Some(lookup.value());
    match lookup {
        Lookup::Org(_) => fact.claims.owners().any(|owner| Some(owner) == name),
        Lookup::Customer(_) => fact.customer_id.as_deref() == name,
        Lookup::Email(_) => fact.email.as_deref() == name,
        Lookup::Subscription(_) => fact.subscription_id() == name,
        Lookup::Transaction(_) => fact.transaction_id() == name,
    }
}
