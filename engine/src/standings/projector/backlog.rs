//! Takes a batch's worth of changes. A backlog names an account again for each of its events, and once is enough.

use std::collections::{HashMap, HashSet};

use store::{
    IdHash,
    changes::{Change, ChangeKind},
};

use super::announce::Cause;
use crate::loader::groups::{FIRST_SUBJECTS, Group};

/// Remembering more would cost memory, and forgetting only time. A large account is always remembered.
const MAX_REMEMBERED: usize = 100_000;

pub(super) struct Backlog {
    /// A batch takes changes until it has this many subjects.
    pub batch_size: usize,
    /// By [`ChangeKind`].
    projected: [Projected; ChangeKind::ALL.len()],
}

/// The log number up to which each subject's changes of one kind are projected.
#[derive(Default)]
struct Projected {
    small: HashMap<IdHash, i64>,
    large: HashMap<IdHash, i64>,
}

impl Projected {
    fn includes(&self, subject: &IdHash, seq: i64) -> bool {
        self.small.get(subject).max(self.large.get(subject)).is_some_and(|projected_to| *projected_to >= seq)
    }
}

/// Some subjects, the log number that they reach, and whether they were the last.
type Taken = (Vec<IdHash>, i64, bool);

impl Default for Backlog {
    fn default() -> Self {
        Self { batch_size: FIRST_SUBJECTS, projected: Default::default() }
    }
}

impl Backlog {
    /// `group` was loaded after the change `last_seq` was committed.
    pub fn note(&mut self, group: &Group, covered: HashSet<IdHash>, cause: Cause, last_seq: i64) {
        self.batch_size = group.subjects_that_fit().unwrap_or(self.batch_size);
        let kind = match cause {
            Cause::Live => ChangeKind::Live,
            Cause::History { .. } => ChangeKind::History,
            Cause::Import => ChangeKind::Import,
            Cause::Sweep => return,
        };
        let projected = &mut self.projected[kind as usize];
        let remembered = if group.is_large() { &mut projected.large } else { &mut projected.small };
        if !group.is_large() && remembered.len() + covered.len() > MAX_REMEMBERED {
            remembered.clear();
        }
        remembered.extend(covered.into_iter().map(|subject| (subject, last_seq)));
    }

    /// Once nothing waits, no row is left that was projected early.
    pub fn forget(&mut self) {
        *self = Self { batch_size: self.batch_size, ..Self::default() };
    }

    pub fn unprojected(&self, rows: &[Change]) -> impl Iterator<Item = IdHash> {
        rows.iter().flat_map(|row| {
            let projected = &self.projected[row.kind as usize];
            row.touched.subjects.iter().copied().filter(|it| !projected.includes(it, row.id.seq))
        })
    }

    /// Of the first rows, as long as they are of one kind. `limit` is how many were asked for.
    pub fn take(&self, rows: &[Change], limit: usize, last_seq: i64) -> Taken {
        let (mut subjects, mut taken) = (Vec::new(), 0);
        for row in rows {
            if subjects.len() >= self.batch_size || row.kind != rows[0].kind {
                break;
            }
            subjects.extend(self.unprojected(std::slice::from_ref(row)));
            taken += 1;
        }
        let reached = rows[..taken].last().map_or(0, |row| row.id.seq);
        let is_drained = taken == rows.len() && taken < limit;
        (subjects, if is_drained { reached.max(last_seq) } else { reached }, is_drained)
    }
}
