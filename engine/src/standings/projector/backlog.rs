//! Takes a round's worth of changes. A backlog names an account again for each of its events, and once is enough.

use std::collections::HashMap;

use store::changes::Change;

use super::ROUND_ROWS;
use super::news::Cause;
use crate::loader::groups::FIRST_SUBJECTS;
use crate::loader::groups::Group;

/// Remembering more would cost memory, and forgetting only time.
const MOST_REMEMBERED: usize = 100_000;

pub(super) struct Backlog {
    /// A round takes changes until it has this many subjects.
    pub room: usize,
    /// The log number up to which each subject's changes are projected: its news, and its history.
    news_to: HashMap<i64, i64>,
    history_to: HashMap<i64, i64>,
}

/// Some subjects, the log number that they reach, and whether they were the last.
type Taken = (Vec<i64>, i64, bool);

impl Default for Backlog {
    fn default() -> Self {
        Self { room: FIRST_SUBJECTS, news_to: HashMap::new(), history_to: HashMap::new() }
    }
}

impl Backlog {
    pub fn take_news(&self, rows: &[Change], last_seq: i64) -> Taken {
        self.take(rows, &self.news_to, last_seq)
    }

    pub fn take_history(&self, rows: &[Change], last_seq: i64) -> Taken {
        self.take(rows, &self.history_to, last_seq)
    }

    /// `group` was gathered from `subjects` after the change `last_seq` was committed.
    pub fn note(&mut self, subjects: &[i64], group: &Group, cause: Cause, last_seq: i64) {
        self.room = group.subjects_that_fit().unwrap_or(self.room);
        let projected = match cause {
            Cause::News => &mut self.news_to,
            Cause::History { .. } => &mut self.history_to,
            Cause::Sweep => return,
        };
        if projected.len() + subjects.len() > MOST_REMEMBERED {
            projected.clear();
        }
        projected.extend(subjects.iter().map(|subject| (*subject, last_seq)));
    }

    /// Once nothing waits, no row is left that was projected ahead of its turn.
    pub fn forget(&mut self) {
        *self = Self { room: self.room, ..Self::default() };
    }

    fn take(&self, rows: &[Change], projected: &HashMap<i64, i64>, last_seq: i64) -> Taken {
        let (mut subjects, mut taken) = (Vec::new(), 0);
        for row in rows {
            if subjects.len() < self.room {
                subjects.extend(
                    row.touched.subjects.iter().filter(|it| projected.get(it).is_none_or(|seq| *seq < row.id.seq)),
                );
                taken += 1;
            }
        }
        subjects.sort_unstable();
        subjects.dedup();
        let reached = rows[..taken].last().map_or(0, |row| row.id.seq);
        let is_drained = taken == rows.len() && taken < ROUND_ROWS;
        (subjects, if is_drained { reached.max(last_seq) } else { reached }, is_drained)
    }
}
