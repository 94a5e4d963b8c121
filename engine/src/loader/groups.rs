//! Many accounts at once: loaded together, so that what they share is loaded once, and each of them whole.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    ops::RangeInclusive,
    sync::Arc,
};

use billing::{
    Time,
    access::{Access, Books, Clock, Entitlement, Lookup, OpenInvoice, Policy, Rules, SubscriptionRecord},
    catalog::{App, Catalog},
    fact::{About, Fact},
    findings::{Finding, findings},
};
use store::{
    IdHash,
    ledger::{LoadedFacts, hashes},
    off_thread,
};

use super::{buyers_of_passes, owners};
use crate::{Result, loader::Loader};

/// How many subjects are loaded at a time: at first, and then as many as have about `FACTS` facts.
pub(crate) const FIRST_SUBJECTS: usize = 50;
const SUBJECTS: RangeInclusive<usize> = 10..=400;
const FACTS: usize = 1500;
/// The last group says little about the next, so one that turns out larger than this is split. An account that is
/// larger alone is a large account.
const MAX_ROWS: usize = 4 * FACTS;

pub(crate) struct Group {
    pub found: LoadedFacts,
    pub now: Time,
    pub entitlements: Vec<Entitlement>,
    pub subscriptions: Vec<SubscriptionRecord>,
    pub open_invoices: Vec<OpenInvoice>,
    /// By the hash of their names. All that each has is in `found`.
    pub accounts: BTreeMap<IdHash, Lookup>,
    policy: Policy,
}

pub(crate) enum Fit {
    Fits(Box<Group>),
    /// The subjects must be taken in smaller parts.
    TooMany,
    /// There was only one. These are the ids that it has led to so far.
    LargeAccount(HashSet<IdHash>),
}

impl Group {
    /// The accounts that own whatever `starts` lead to.
    pub async fn load(loader: &Loader, apps: Arc<Vec<App>>, starts: &[IdHash]) -> Result<Self> {
        Self::load_into(loader, LoadedFacts::new(apps), starts).await
    }

    pub async fn load_if_it_fits(loader: &Loader, apps: Arc<Vec<App>>, starts: &[IdHash]) -> Result<Fit> {
        let mut group = Self::load_into(loader, LoadedFacts::at_most(MAX_ROWS, apps), starts).await?;
        if group.found.is_cut_short() {
            return Ok(if starts.len() > 1 { Fit::TooMany } else { Fit::LargeAccount(group.found.followed) });
        }
        group.found.lift_limit();
        Ok(Fit::Fits(Box::new(group)))
    }

    /// As [`Self::load`], and it [covers](Self::covered) every subject that `starts` lead to. A large account with many
    /// customers would otherwise be loaded again for each of them.
    pub async fn load_large(loader: &Loader, apps: Arc<Vec<App>>, starts: &[IdHash]) -> Result<Self> {
        let mut group = Self::load(loader, apps, starts).await?;
        let others = group.found.subjects.difference(&group.covered()).copied().collect();
        group.widen(loader, others).await?;
        Ok(group)
    }

    async fn load_into(loader: &Loader, found: LoadedFacts, starts: &[IdHash]) -> Result<Self> {
        let mut group = Self {
            found,
            now: loader.config.clock.now(),
            entitlements: Vec::new(),
            subscriptions: Vec::new(),
            open_invoices: Vec::new(),
            accounts: BTreeMap::new(),
            policy: loader.config.policy,
        };
        group.widen(loader, starts.to_vec()).await?;
        Ok(group)
    }

    /// Adds accounts, though they may own nothing.
    pub async fn include(&mut self, loader: &Loader, accounts: impl IntoIterator<Item = Lookup>) -> Result<()> {
        self.accounts.extend(accounts.into_iter().map(|account| (hashes::of_lookup(&account), account)));
        self.widen(loader, self.accounts.keys().copied().collect()).await
    }

    /// Adds whatever `starts` lead to, and the accounts that own it.
    pub async fn widen(&mut self, loader: &Loader, mut starts: Vec<IdHash>) -> Result<()> {
        let mut is_evaluated = true;
        while !self.found.is_cut_short() {
            starts.retain(|name| !self.found.followed.contains(name));
            if !starts.is_empty() {
                let before = (self.found.facts.len(), self.found.catalog.links.len());
                self.found.follow(&loader.db, &loader.config.providers, &starts, None).await?;
                if self.found.is_cut_short() {
                    break;
                }
                is_evaluated &= before == (self.found.facts.len(), self.found.catalog.links.len());
                // Most accounts are orgs, which can be told without evaluating.
                starts = off_thread(self.found.facts.len(), || {
                    [owners(&self.found), buyers_of_passes(&self.found)].concat()
                });
            } else if is_evaluated {
                break;
            } else {
                (self.now, is_evaluated) = (loader.config.clock.now(), true);
                Books {
                    entitlements: self.entitlements,
                    subscriptions: self.subscriptions,
                    open_invoices: self.open_invoices,
                } = off_thread(self.found.facts.len(), || self.rules().books(&self.found.facts, Clock::Now(self.now)));
                let owing = self.open_invoices.iter().map(OpenInvoice::account);
                for account in self.entitlements.iter().map(Entitlement::account).chain(owing) {
                    self.accounts.entry(hashes::of_lookup(&account)).or_insert(account);
                }
                starts = self.accounts.keys().copied().collect();
            }
        }
        Ok(())
    }

    /// The entitlements that the same facts give with those apps.
    pub fn under(&self, apps: Arc<Vec<App>>) -> Vec<Entitlement> {
        let catalog = Catalog { apps, links: self.found.catalog.links.clone() };
        let rules = Rules { catalog: &catalog, policy: self.policy };
        off_thread(self.found.facts.len(), || rules.entitlements(&self.found.facts, Clock::Now(self.now)))
    }

    pub fn is_large(&self) -> bool {
        self.found.facts.len() + self.found.catalog.links.len() > MAX_ROWS
    }

    /// The subjects that lead to no account outside the group. A grant leads only to its holders, and a subscription's
    /// payment only where the subscription does.
    pub fn covered(&self) -> HashSet<IdHash> {
        let leads_no_further = |fact: &&Fact| fact.subscription_id().is_some() || matches!(fact.about, About::Grant(_));
        off_thread(self.found.facts.len(), || {
            let leaves = self.found.facts.iter().filter(leads_no_further).map(|fact| hashes::id(fact.subject()));
            leaves.chain(self.found.followed.iter().copied()).collect()
        })
    }

    /// How many subjects like these the next group has room for. `None` if there are none to go by.
    pub fn subjects_that_fit(&self) -> Option<usize> {
        if self.is_large() {
            return None;
        }
        let subjects: HashSet<_> = self.found.facts.iter().map(Fact::subject).collect();
        let fit = (FACTS * subjects.len()).checked_div(self.found.facts.len())?;
        Some(fit.clamp(*SUBJECTS.start(), *SUBJECTS.end()))
    }

    pub fn answers(&self) -> Answers<'_> {
        Answers::new(&self.entitlements, &self.found.catalog.apps)
    }

    pub fn rules(&self) -> Rules<'_> {
        self.found.rules(self.policy)
    }

    /// Of one of its accounts, whether they are dismissed or not.
    pub fn findings(&self, account: &Lookup) -> Vec<Finding> {
        let own: Vec<_> = self.entitlements.iter().filter(|it| it.account() == *account).collect();
        let invoices: Vec<_> = self.open_invoices.iter().filter(|it| it.account() == *account).collect();
        findings(&own, &invoices, self.rules(), self.now)
    }

    /// What `/api/access` gives for one of its accounts.
    pub fn answer(&self, answers: &Answers, account: &Lookup) -> Access {
        match (answers.of(account), account) {
            // It may have turned out to be a subscription's payment.
            (access, Lookup::Transaction(_)) if access.entitlements.is_empty() => {
                self.rules().access(&self.found.facts, account, Clock::Now(self.now))
            }
            (access, _) => access,
        }
    }
}

/// Entitlements, by each name that finds them.
pub(crate) struct Answers<'a> {
    by_name: HashMap<&'a str, Vec<&'a Entitlement>>,
    apps: &'a [App],
}

impl<'a> Answers<'a> {
    pub fn new(entitlements: &'a [Entitlement], apps: &'a [App]) -> Self {
        let mut by_name = HashMap::<_, Vec<&Entitlement>>::new();
        for it in entitlements {
            for name in
                [&it.org_id, &it.customer_id, &it.email, &it.subscription_id, &it.transaction_id].into_iter().flatten()
            {
                let found = by_name.entry(name.as_str()).or_default();
                if !found.last().is_some_and(|last| std::ptr::eq(*last, it)) {
                    found.push(it);
                }
            }
        }
        Self { by_name, apps }
    }

    pub fn of(&self, account: &Lookup) -> Access {
        let named = self.by_name.get(account.value()).into_iter().flatten();
        Access::new(named.filter(|it| account.finds(it)).map(|it| (*it).clone()).collect(), self.apps)
    }
}
