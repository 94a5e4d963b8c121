//! Accounts: who has access, and why.

mod cached;
mod checkout;
mod entitlement;
mod page;
mod portal;

use billing::Time;
use billing::access::Access;
use billing::access::Lookup;
use billing::fact::About;
use billing::fact::Fact;
use billing::fact::Purpose;
use billing::fact::TransactionStatus;
pub(super) use cached::KnownKeys;

use crate::Engine;
use crate::Result;
use crate::projections::accounts;
use crate::projections::walk::EveryAccount;
use store::catalog::orgs;
use store::ledger;
use store::ledger::names;

impl Engine {
    pub async fn access(&self, lookup: &Lookup, app_key: Option<&str>, at: Option<Time>) -> Result<Access> {
        accounts::access(self, lookup, app_key, at).await
    }

    /// As far as the ledger knows. A trial's checkout gives nothing until its subscription is known, so until then it
    /// is only paid: its buyer must neither be told that it failed, nor be sold another.
    pub(crate) async fn transaction_status(&self, id: &str) -> Result<Option<TransactionStatus>> {
        let lookup = Lookup::Transaction(id.to_owned());
        let found = accounts::gather(self, &lookup).await?;
        let rules = found.rules(self.config.policy);
        let events = found.facts.iter().filter(|fact| rules.counts(fact)).filter_map(|fact| match &fact.about {
            About::Transaction(it) if it.id == id && it.status.is_some() => Some((fact, it)),
            _ => None,
        });
        // Once completed, always completed.
        let Some((_, newest)) = events.max_by_key(|&(fact, it)| (it.completed_at.is_some(), fact.order())) else {
            return Ok(None);
        };
        let opens_a_subscription = newest.purpose == Purpose::Checkout && !newest.recurring_items.is_empty();
        let awaits_it = newest.completed_at.is_some()
            && opens_a_subscription
            && accounts::answer(self, &found, &lookup, accounts::clock(None)).entitlements.is_empty();
        Ok(if awaits_it { Some(TransactionStatus::Paid) } else { newest.status })
    }

    /// Whether any stored event names the app, or makes an entitlement to it. It reads accounts until one does.
    pub async fn app_has_events(&self, app_key: &str) -> Result<bool> {
        let mut every_account = EveryAccount::new(self).await?;
        while let Some(group) = every_account.next_group(self).await? {
            let claimed = group.found.facts.iter().map(|fact| &fact.claims.app_key);
            let bought = group.entitlements.iter().filter(|it| it.grant_id.is_none()).map(|it| &it.app_key);
            if claimed.chain(bought).any(|key| key.as_deref() == Some(app_key)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The accounts that an id or an email names. An event's id names the account it is about.
    pub async fn find_accounts(&self, text: &str) -> Result<Vec<Lookup>> {
        let text = text.trim();
        let lookups: Vec<_> = Lookup::FIELDS.iter().filter_map(|field| Lookup::new(field, text)).collect();
        let found =
            accounts::gather_from(self, &lookups.iter().map(names::of_lookup).collect::<Vec<_>>(), None).await?;
        let is_linked = |lookup: &Lookup| matches!(lookup, Lookup::Org(id) if found.catalog.links.values().any(|it| it.org_id == *id));
        let is_known = |lookup: &Lookup| is_linked(lookup) || found.facts.iter().any(|fact| mentions(fact, lookup));
        let mut accounts: Vec<_> = lookups.into_iter().filter(is_known).collect();
        drop(found);
        // A refund may call its order a transaction even when it is a subscription.
        if accounts.contains(&Lookup::Subscription(text.to_owned())) {
            accounts.retain(|it| !matches!(it, Lookup::Transaction(_)));
        }
        for org_id in orgs::named(&self.db, text).await? {
            accounts.extend(Some(Lookup::Org(org_id)).filter(|org| !accounts.contains(org)));
        }
        if accounts.is_empty()
            && let Some(fact) =
                ledger::get(&self.db, &self.config.providers, text).await?.and_then(|stored| stored.event.fact)
        {
            accounts.push(self.effect(&fact).await?.0);
        }
        Ok(accounts)
    }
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
