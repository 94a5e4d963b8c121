//! One delivery on its way to the writer.

use store::{deliveries::held::Held, ledger::Entry};
use wire::Delivery;

pub(crate) struct Job {
    pub row: Delivery,
    pub entry: Option<Entry>,
    pub held: Option<Held>,
    pub announce: Announce,
    /// It was fetched, not delivered, so a repeat leaves no row.
    pub only_if_new: bool,
    /// The log number of the held delivery that this one rescues.
    pub rescues: Option<i64>,
    /// Set if the event says that the provider's API key is about to stop working.
    pub key_warning: Option<&'static str>,
}

/// What channels hear of a new event.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Announce {
    Everything,
    /// A snapshot is no event of the provider's, whose own may follow.
    Access,
    /// It is history.
    Nothing,
}

impl Job {
    pub fn new(row: Delivery) -> Self {
        Self {
            row,
            entry: None,
            held: None,
            announce: Announce::Everything,
            only_if_new: false,
            rescues: None,
            key_warning: None,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.entry.as_ref().map_or(0, Entry::size) + self.held.as_ref().map_or(0, |held| held.body.len())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stored {
    New,
    Duplicate,
}
