//! Takes a batch's worth of changes. A backlog names an account again for each of its events, and once is enough.

use std::collections::HashMap;

use store::{IdHash, changes::Change};

use super::{BATCH_CHANGES, announce::Cause};
use crate::loader::groups::{FIRST_SUBJECTS, Group};

/// Remembering more would cost memory, and forgetting only time.
const MAX_REMEMBERED: usize = 100_000;

pub(super) struct Backlog {
    /// A batch takes changes until it has this many subjects.
    pub batch_size: usize,
    /// The log number up to which each subject's changes are projected: the live ones, and history.
    live_to: HashMap<IdHash, i64>,
    history_to: HashMap<IdHash, i64>,
}

/// Some subjects, the log number that they reach, and whether they were the last.
type Taken = (Vec<IdHash>, i64, bool);

impl Default for Backlog {
    fn default() -> Self {
        Self { batch_size: FIRST_SUBJECTS, live_to: HashMap::new(), history_to: HashMap::new() }
    }
}

impl Backlog {
    pub fn take_live(&self, rows: &[Change], last_seq: i64) -> Taken {
        self.take(rows, &self.live_to, last_seq)
    }

    pub fn take_history(&self, rows: &[Change], last_seq: i64) -> Taken {
        self.take(rows, &self.history_to, last_seq)
    }

    /// `group` was loaded from `subjects` after the change `last_seq` was committed.
    pub fn note(&mut self, subjects: &[IdHash], group: &Group, cause: Cause, last_seq: i64) {
        self.batch_size = group.subjects_that_fit().unwrap_or(self.batch_size);
        let projected = match cause {
            Cause::Live => &mut self.live_to,
            Cause::History { .. } => &mut self.history_to,
            Cause::Sweep => return,
        };
        if projected.len() + subjects.len() > MAX_REMEMBERED {
            projected.clear();
        }
        projected.extend(subjects.iter().map(|subject| (*subject, last_seq)));
    }

    /// Once nothing waits, no row is left that was projected early.
    pub fn forget(&mut self) {
        *self = Self { batch_size: self.batch_size, ..Self::default() };
    }

    fn take(&self, rows: &[Change], projected: &HashMap<IdHash, i64>, last_seq: i64) -> Taken {
        let (mut subjects, mut taken) = (Vec::new(), 0);
        for row in rows {
            if subjects.len() < self.batch_size {
                subjects.extend(
                    row.touched.subjects.iter().filter(|it| projected.get(it).is_none_or(|seq| *seq < row.id.seq)),
                );
                taken += 1;
            }
        }
        subjects.sort_unstable();
        subjects.dedup();
        let reached = rows[..taken].last().map_or(0, |row| row.id.seq);
        let is_drained = taken == rows.len() && taken < BATCH_CHANGES;
        (subjects, if is_drained { reached.max(last_seq) } else { reached }, is_drained)
    }
}
