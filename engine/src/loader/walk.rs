//! Going through many subjects, or the whole ledger, a group at a time.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use billing::{access::Lookup, catalog::App, fact::Fact};
use store::{Db, IdHash, ledger, ledger::hashes};

use super::groups::{FIRST_SUBJECTS, Group};
use crate::{Result, loader::Loader};

/// Subjects that wait to be loaded, a part at a time.
#[derive(Default)]
pub(crate) struct Parts(Vec<Vec<IdHash>>);

impl Parts {
    pub fn of(subjects: Vec<IdHash>) -> Self {
        Self(if subjects.is_empty() { Vec::new() } else { vec![subjects] })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pop(&mut self) -> Option<Vec<IdHash>> {
        self.0.pop()
    }

    pub fn push_halves(&mut self, mut subjects: Vec<IdHash>) {
        self.0.extend([subjects.split_off(subjects.len() / 2), subjects]);
    }

    /// Takes out the subjects that `group` has taken in, so that a large account is not loaded for each of its own.
    pub fn take_covered(&mut self, group: &Group) -> Vec<IdHash> {
        let is_covered = |subject: &mut IdHash| group.found.followed.contains(subject);
        let covered = self.0.iter_mut().flat_map(|part| part.extract_if(.., is_covered)).collect();
        self.0.retain(|part| !part.is_empty());
        covered
    }
}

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
        // Past this, remembering more would cost memory, and forgetting only time.
        const MAX_COVERED: usize = 600_000;
        if self.covered.len() < MAX_COVERED {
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
    seen: HashSet<IdHash>,
}

impl EveryAccount {
    pub async fn new(loader: &Loader) -> Result<Self> {
        let (apps, walk) = (loader.apps().await?, Walk::starting_after(IdHash::MIN));
        Ok(Self { apps, walk, parts: Parts::default(), seen: HashSet::new() })
    }

    pub async fn next_group(&mut self, loader: &Loader) -> Result<Option<Group>> {
        loop {
            let Some(subjects) = self.parts.pop() else {
                let Some(subjects) = self.walk.next_subjects(&loader.db).await? else { return Ok(None) };
                self.parts = Parts::of(subjects);
                continue;
            };
            match Group::load_if_it_fits(loader, self.apps.clone(), &subjects).await? {
                Some(group) => {
                    self.parts.take_covered(&group);
                    self.walk.cover(&group);
                    return Ok(Some(group));
                }
                None => self.parts.push_halves(subjects),
            }
        }
    }

    /// An account can be in several groups. This is true of it once.
    pub fn is_new(&mut self, account: &Lookup) -> bool {
        self.seen.insert(hashes::of_lookup(account))
    }
}
