//! What an action would do to access, and to whom. The real rules are run on the ledger as it is, and as it would be.

mod tally;
mod words;

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use billing::{
    access::{Clock, Entitlement, Lookup, Rules},
    catalog::{App, Catalog, Link},
    fact::Fact,
};
use store::{IdHash, ledger::hashes, off_thread};
use tally::Tally;
use wire::Impact;

use crate::{
    Result,
    loader::{Loader, groups::Group, walk::EveryAccount},
};

/// How many facts and links are loaded around at a time.
const BATCH_SIZE: usize = 200;

/// Changes that are not stored.
#[derive(Default)]
pub(crate) struct Proposal {
    /// The whole catalog. It bears on every account, so every account is read.
    apps: Option<Arc<Vec<App>>>,
    /// By the hash of the id that they name an owner for. `None` removes a link.
    links: HashMap<IdHash, (String, Option<Link>)>,
    /// By their places in `names`.
    facts: HashMap<usize, Fact>,
    /// The event ids of the stored facts that some of `facts` take the place of.
    replaced: HashSet<String>,
    /// For each link and fact, the hashes of the names that it bears on.
    names: Vec<Vec<IdHash>>,
    /// The places in `names` that have a name.
    places: HashMap<IdHash, Vec<usize>>,
    /// Names to compare as well, though they own nothing.
    watched: Vec<Lookup>,
}

impl Proposal {
    pub fn of_catalog(apps: Vec<App>) -> Self {
        Self { apps: Some(Arc::new(apps)), ..Self::default() }
    }

    pub fn of_facts(facts: impl IntoIterator<Item = Fact>) -> Self {
        let mut proposal = Self::default();
        facts.into_iter().for_each(|fact| proposal.add_fact(fact));
        proposal
    }

    pub fn add_fact(&mut self, fact: Fact) {
        let ids = [Some(fact.subject()), fact.subscription_id(), fact.customer_id.as_deref()];
        let ids = ids.into_iter().flatten().map(hashes::id);
        let holders = fact.claims.owners().map(hashes::org).chain(fact.email.as_deref().map(hashes::email));
        let place = self.add_names(ids.chain(holders).collect());
        self.facts.insert(place, fact);
    }

    fn add_names(&mut self, names: Vec<IdHash>) -> usize {
        let place = self.names.len();
        names.iter().for_each(|name| self.places.entry(*name).or_default().push(place));
        self.names.push(names);
        place
    }

    pub fn watch(&mut self, account: Lookup) {
        self.watched.push(account);
    }

    pub fn replace_fact(&mut self, fact: Fact) {
        self.replaced.insert(fact.event_id.clone());
        self.add_fact(fact);
    }

    pub fn set_link(&mut self, id: &str, link: Option<Link>) {
        self.add_names(link.iter().map(|link| hashes::org(&link.org_id)).chain([hashes::id(id)]).collect());
        self.links.insert(hashes::id(id), (id.to_owned(), link));
    }

    /// How many links and facts it has.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub async fn impact(&self, loader: &Loader) -> Result<Impact> {
        let (apps, mut tally) = (loader.apps().await?, Tally::default());
        if let Some(new) = &self.apps {
            tally.add_free_plans(&apps, new, loader.config.clock.now());
            let mut every_account = EveryAccount::new(loader).await?;
            while let Some(group) = every_account.next_group(loader).await? {
                self.add_group(loader, group, &mut tally).await?;
            }
        }
        for some in self.names.chunks(BATCH_SIZE) {
            self.add_group(loader, Group::load(loader, apps.clone(), &some.concat()).await?, &mut tally).await?;
        }
        tally.finish(&loader.db).await
    }

    /// Compares the accounts that have, or would have, what the group holds.
    async fn add_group(&self, loader: &Loader, mut group: Group, tally: &mut Tally) -> Result<()> {
        let (mut catalog, mut after) = self.apply_to(&group);
        let owners = group.entitlements.iter().chain(&after).map(Entitlement::account);
        let accounts = tally.unseen(owners.chain(self.watched.iter().cloned()));
        // Each is compared whole: with all that it has, and all that any part of the proposal would bring it.
        let own: Vec<_> = accounts.iter().map(hashes::of_lookup).collect();
        let brought = own.iter().filter_map(|name| self.places.get(name)).flatten().flat_map(|it| &self.names[*it]);
        let missing: Vec<_> =
            own.iter().chain(brought).filter(|it| !group.found.followed.contains(it)).copied().collect();
        if !missing.is_empty() {
            group.widen(loader, missing).await?;
            (catalog, after) = self.apply_to(&group);
        }
        let rules = Rules { catalog: &catalog, ..group.rules() };
        off_thread(group.found.facts.len(), || tally.add_group(&group, accounts, &after, rules));
        Ok(())
    }

    fn apply_to(&self, group: &Group) -> (Catalog, Vec<Entitlement>) {
        let catalog = self.catalog_for(group);
        let rules = Rules { catalog: &catalog, ..group.rules() };
        let stored = group.found.facts.iter().filter(|it| !self.replaced.contains(&it.event_id));
        let all = stored.chain(self.facts_for(group));
        let after = off_thread(group.found.facts.len(), || rules.entitlements(all, Clock::Now(group.now)));
        (catalog, after)
    }

    fn catalog_for(&self, group: &Group) -> Catalog {
        let Catalog { apps, mut links } = group.found.catalog.clone();
        for (id, link) in group.found.subjects.iter().filter_map(|subject| self.links.get(subject)) {
            links.remove(id);
            links.extend(link.clone().map(|link| (id.clone(), link)));
        }
        Catalog { apps: self.apps.clone().unwrap_or(apps), links }
    }

    fn facts_for(&self, group: &Group) -> impl Iterator<Item = &Fact> + use<'_> {
        let places = group.found.subjects.iter().filter_map(|subject| self.places.get(subject)).flatten();
        places.copied().collect::<HashSet<_>>().into_iter().filter_map(|place| self.facts.get(&place))
    }
}
