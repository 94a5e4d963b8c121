//! Subjects that wait to be loaded. Small accounts come first, many to a group, and then each large account once.

use std::{
    collections::{HashSet, VecDeque},
    sync::Arc,
};

use billing::catalog::App;
use store::{IdHash, ledger};

use super::groups::Group;
use crate::{Result, loader::Loader};

/// Finding that a subject is a large account's takes time too, and only loading that account finds all of its subjects.
const MAX_SET_ASIDE: usize = 4;

#[derive(Default)]
pub(crate) struct Parts {
    small: Vec<Vec<IdHash>>,
    large: VecDeque<LargeAccount>,
}

struct LargeAccount {
    /// The subject that was found to be its, and the ids that this leads to.
    starts: Vec<IdHash>,
    /// Those that `starts` name. They need no loading of their own.
    subjects: HashSet<IdHash>,
}

pub(crate) enum Part {
    Subjects(Vec<IdHash>),
    LargeAccount(Vec<IdHash>),
}

impl Parts {
    pub fn of(subjects: Vec<IdHash>) -> Self {
        let mut parts = Self::default();
        parts.add(subjects);
        parts
    }

    pub fn add(&mut self, mut subjects: Vec<IdHash>) {
        subjects.sort_unstable();
        subjects.dedup();
        subjects.retain(|subject| !self.large.iter().any(|account| account.subjects.contains(subject)));
        self.small.extend((!subjects.is_empty()).then_some(subjects));
    }

    pub fn is_empty(&self) -> bool {
        self.small.is_empty() && self.large.is_empty()
    }

    pub fn has_only_large_accounts(&self) -> bool {
        self.small.is_empty() && !self.large.is_empty()
    }

    pub fn pop(&mut self) -> Option<Part> {
        if self.large.len() < MAX_SET_ASIDE
            && let Some(subjects) = self.small.pop()
        {
            return Some(Part::Subjects(subjects));
        }
        self.large.pop_front().map(|account| Part::LargeAccount(account.starts))
    }

    /// `None` if the part was too large, and has been put back in halves or set aside.
    pub async fn load(&mut self, loader: &Loader, apps: Arc<Vec<App>>, part: &Part) -> Result<Option<Group>> {
        let subjects = match part {
            Part::LargeAccount(starts) => return Group::load_large(loader, apps, starts).await.map(Some),
            Part::Subjects(subjects) => subjects,
        };
        match Group::load_if_it_fits(loader, apps, subjects).await? {
            Ok(group) => return Ok(Some(group)),
            Err(_) if subjects.len() > 1 => self.push_halves(subjects),
            Err(followed) => {
                let starts: Vec<_> = subjects.iter().copied().chain(followed).collect();
                let mut subjects = ledger::subjects_of(&loader.db, starts.clone()).await?;
                subjects.extend(&starts);
                self.remove_subjects(&subjects);
                self.large.push_back(LargeAccount { starts, subjects });
            }
        }
        Ok(None)
    }

    pub fn push_halves(&mut self, subjects: &[IdHash]) {
        let (first, second) = subjects.split_at(subjects.len() / 2);
        self.small.extend([second.to_vec(), first.to_vec()]);
    }

    /// Takes out whatever a group has [covered](Group::covered).
    pub fn remove(&mut self, covered: &HashSet<IdHash>) {
        self.remove_subjects(covered);
        self.large.retain(|account| !account.subjects.is_subset(covered));
    }

    fn remove_subjects(&mut self, subjects: &HashSet<IdHash>) {
        self.small.iter_mut().for_each(|part| part.retain(|subject| !subjects.contains(subject)));
        self.small.retain(|part| !part.is_empty());
    }
}
