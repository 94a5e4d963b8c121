//! Going through the whole ledger, a group at a time.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use billing::{access::Lookup, catalog::App, fact::Fact};
use store::{Db, IdHash, ledger, ledger::hashes};

use super::{
    groups::{FIRST_SUBJECTS, Fit, Group},
    parts::Parts,
};
use crate::{Result, loader::Loader};

/// Goes through the whole ledger, in time that grows with it and no faster.
pub(crate) struct Walk {
    /// The last subject that is done.
    pub after: IdHash,
    /// Later subjects that an earlier group took in.
    covered: BTreeSet<IdHash>,
    page: usize,
}

impl Walk {
    pub fn starting_after(after: IdHash) -> Self {
        Self { after, covered: BTreeSet::new(), page: FIRST_SUBJECTS }
    }

    /// The subjects to load next, which may be none, or `None` at the end.
    pub async fn next_subjects(&mut self, db: &Db) -> Result<Option<Vec<IdHash>>> {
        let (mut subjects, start) = (Vec::new(), self.after);
        // As the walk goes on, more and more of a page is covered already.
        for _ in 0..20 {
            let page = ledger::subjects_after(db, self.after, self.page).await?;
            let Some(&last) = page.last() else { break };
            self.after = last;
            subjects.extend(page.into_iter().filter(|subject| !self.covered.remove(subject)));
            if subjects.len() >= self.page / 2 {
                break;
            }
        }
        Ok((self.after != start).then_some(subjects))
    }

    pub fn cover(&mut self, group: &Group) {
        self.page = group.subjects_that_fit().unwrap_or(self.page);
        // Past this, remembering more would cost memory, and forgetting only time, unless the account is large.
        const MAX_COVERED: usize = 600_000;
        if self.covered.len() < MAX_COVERED || group.is_large() {
            let subjects: HashSet<_> = group.found.facts.iter().map(Fact::subject).collect();
            self.covered.extend(subjects.into_iter().map(hashes::id).filter(|subject| *subject > self.after));
        }
    }
}

/// Every account that owns anything, a group at a time.
pub(crate) struct EveryAccount {
    apps: Arc<Vec<App>>,
    walk: Walk,
    parts: Parts,
    seen: BTreeSet<IdHash>,
}

impl EveryAccount {
    pub async fn new(loader: &Loader) -> Result<Self> {
        let (apps, walk) = (loader.apps().await?, Walk::starting_after(IdHash::MIN));
        Ok(Self { apps, walk, parts: Parts::default(), seen: BTreeSet::new() })
    }

    pub async fn next_group(&mut self, loader: &Loader) -> Result<Option<Group>> {
        loop {
            let Some(subjects) = self.parts.pop() else {
                let Some(subjects) = self.walk.next_subjects(&loader.db).await? else { return Ok(None) };
                self.parts = Parts::of(subjects);
                continue;
            };
            let group = match Group::load_if_it_fits(loader, self.apps.clone(), &subjects).await? {
                Fit::Fits(group) => *group,
                Fit::LargeAccount(_) => Group::load_large(loader, self.apps.clone(), &subjects).await?,
                Fit::TooMany => {
                    self.parts.split(subjects);
                    continue;
                }
            };
            if !self.parts.is_empty() {
                self.parts.remove(&group.covered());
            }
            self.walk.cover(&group);
            return Ok(Some(group));
        }
    }

    /// An account can be in several groups. This is true of it once.
    pub fn is_new(&mut self, account: &Lookup) -> bool {
        self.seen.insert(hashes::of_lookup(account))
    }
}
