//! Subjects that are projected for one cause. The checkpoint moves past them only once all are done.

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
}

#[derive(Clone, Copy)]
pub(super) enum Position {
    Live(i64),
    Bulk(i64),
    Sweep(Option<Sweep>),
}

impl Task {
    pub fn new(cause: Cause, subjects: Vec<IdHash>, reaches: Position) -> Self {
        Self { cause, parts: Parts::of(subjects), reaches }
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
