//! Finds a table's row by a key. It holds only the rows' places, and reads a key from the table to compare it.

use std::hash::{BuildHasher, Hash, RandomState};

use hashbrown::HashTable;
use tables::{Row, Table};

pub(super) struct RowIndex {
    places: HashTable<u32>,
    hasher: RandomState,
}

impl RowIndex {
    pub fn of(table: &Table) -> Self {
        Self { places: HashTable::with_capacity(table.places().len()), hasher: RandomState::new() }
    }

    /// The place that is stored for the row's key, which is its own if it is the first with that key.
    pub fn entry<K: Hash + Eq>(&mut self, table: &Table, row: &Row, key_of: impl Fn(&Row) -> K) -> &mut u32 {
        let (key, key_at) = (key_of(row), |place: &u32| key_of(&table.row(*place)));
        let hash_at = |place: &u32| self.hasher.hash_one(key_at(place));
        let entry = self.places.entry(self.hasher.hash_one(&key), |place| key_at(place) == key, hash_at);
        entry.or_insert(row.place()).into_mut()
    }

    pub fn find<K: Hash + Eq>(&self, table: &Table, key: &K, key_of: impl Fn(&Row) -> K) -> Option<u32> {
        self.places.find(self.hasher.hash_one(key), |place| key_of(&table.row(*place)) == *key).copied()
    }

    /// One for each key, in the table's order.
    pub fn into_places(self) -> Vec<u32> {
        let mut places: Vec<_> = self.places.into_iter().collect();
        places.sort_unstable();
        places
    }
}
