//! Subjects that wait to be loaded, a part at a time.

use std::collections::HashSet;

use store::IdHash;

#[derive(Default)]
pub(crate) struct Parts(Vec<Vec<IdHash>>);

impl Parts {
    pub fn of(mut subjects: Vec<IdHash>) -> Self {
        subjects.sort_unstable();
        subjects.dedup();
        Self(if subjects.is_empty() { Vec::new() } else { vec![subjects] })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn subjects(&self) -> Vec<IdHash> {
        self.0.concat()
    }

    pub fn pop(&mut self) -> Option<Vec<IdHash>> {
        self.0.pop()
    }

    /// In halves, but one subject goes first by itself. Where most are a large account's, that finds it at once.
    pub fn split(&mut self, mut subjects: Vec<IdHash>) {
        let first = Vec::from_iter(subjects.pop());
        let parts = [subjects.split_off(subjects.len() / 2), subjects, first];
        self.0.extend(parts.into_iter().filter(|part| !part.is_empty()));
    }

    /// So that an account is not loaded again for each of its subjects.
    pub fn remove(&mut self, subjects: &HashSet<IdHash>) {
        self.0.iter_mut().for_each(|part| part.retain(|subject| !subjects.contains(subject)));
        self.0.retain(|part| !part.is_empty());
    }
}
