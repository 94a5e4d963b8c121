//! Subjects that are projected for one cause. The checkpoint moves past them only once all are done.

use std::collections::HashSet;

use store::IdHash;

use super::{
    announce::Cause,
    checkpoint::{Checkpoint, Sweep},
};
use crate::loader::parts::Parts;

pub(super) struct Task {
    pub cause: Cause,
    pub parts: Parts,
    pub reaches: Position,
    /// Ids of the large accounts that have been met on the way.
    pub large_ids: HashSet<IdHash>,
}

#[derive(Clone, Copy)]
pub(super) enum Position {
    Live(i64),
    Bulk(i64),
    Sweep(Option<Sweep>),
}

impl Task {
    pub fn new(cause: Cause, subjects: Vec<IdHash>, reaches: Position) -> Self {
        Self { cause, parts: Parts::of(subjects), reaches, large_ids: HashSet::new() }
    }
}

impl Position {
    pub fn move_checkpoint(self, checkpoint: &mut Checkpoint) {
        match self {
            Self::Live(seq) => checkpoint.live = seq,
            Self::Bulk(seq) => checkpoint.bulk = seq,
            Self::Sweep(sweep) => checkpoint.sweep = sweep,
        }
    }
}
