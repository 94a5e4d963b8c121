//! Accounts: who has access, and why.

mod effect;
mod page;
mod people;

use std::sync::Arc;

use billing::access::Lookup;
pub use page::AccountPage;
pub use people::FoundPerson;
use store::{Db, catalog::orgs, ledger, ledger::hashes};
use tokio::sync::Semaphore;

use crate::{
    Config, Result,
    loader::{Loader, walk::EveryAccount},
    standings::Standings,
};

pub struct Accounts {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    scans: Arc<Semaphore>,
    standings: Arc<Standings>,
}

impl Accounts {
    pub(crate) fn new(
        db: Db,
        config: Arc<Config>,
        loader: Arc<Loader>,
        scans: Arc<Semaphore>,
        standings: Arc<Standings>,
    ) -> Self {
        Self { db, config, loader, scans, standings }
    }

    /// Whether any stored event names the app, or makes an entitlement to it. It reads accounts until one does.
    pub async fn app_has_events(&self, app_key: &str) -> Result<bool> {
        let mut every_account = EveryAccount::new(&self.loader).await?;
        while let Some(group) = every_account.next_group(&self.loader).await? {
            let claimed = group.found.facts.iter().map(|fact| &fact.claims.app_key);
            let bought = group.entitlements.iter().filter(|it| it.grant_id.is_none()).map(|it| &it.app_key);
            if claimed.chain(bought).any(|key| key.as_deref() == Some(app_key)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The accounts that an id or an email names. An event's id names the account it is about.
    pub async fn find(&self, text: &str) -> Result<Vec<Lookup>> {
        let text = text.trim();
        let lookups: Vec<_> = Lookup::FIELDS.iter().filter_map(|field| Lookup::new(field, text)).collect();
        let found = self.loader.load_from(&lookups.iter().map(hashes::of_lookup).collect::<Vec<_>>(), None).await?;
        let is_linked = |lookup: &Lookup| matches!(lookup, Lookup::Org(id) if found.catalog.links.values().any(|it| it.org_id == *id));
        let is_known = |lookup: &Lookup| is_linked(lookup) || found.facts.iter().any(|fact| lookup.is_named_by(fact));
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
