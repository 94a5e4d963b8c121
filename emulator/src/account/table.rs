//! Entities of one kind, by id, with a note of which have changed since they were saved.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Serialize, de::DeserializeOwned};

use crate::{Error, Result};

/// One entity as it is saved.
pub struct Record {
    pub kind: String,
    pub id: String,
    /// `None` if it was deleted.
    pub json: Option<Vec<u8>>,
}

pub struct Table<T> {
    kind: &'static str,
    rows: BTreeMap<String, T>,
    changed: BTreeSet<String>,
}

impl<T> Table<T> {
    pub(super) fn new(kind: &'static str) -> Self {
        Self { kind, rows: BTreeMap::new(), changed: BTreeSet::new() }
    }

    pub fn get(&self, id: &str) -> Result<&T> {
        self.rows.get(id).ok_or_else(|| Error::not_found(self.kind, id))
    }

    /// Oldest first, as ids rise with time.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        self.rows.values()
    }

    pub(super) fn find(&self, id: &str) -> Option<&T> {
        self.rows.get(id)
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = &String> {
        self.rows.keys()
    }

    pub(super) fn get_mut(&mut self, id: &str) -> Result<&mut T> {
        let row = self.rows.get_mut(id).ok_or_else(|| Error::not_found(self.kind, id))?;
        self.changed.insert(id.to_owned());
        Ok(row)
    }

    pub(super) fn put(&mut self, id: String, row: T) {
        self.changed.insert(id.clone());
        self.rows.insert(id, row);
    }

    pub(super) fn remove(&mut self, id: &str) {
        if self.rows.remove(id).is_some() {
            self.changed.insert(id.to_owned());
        }
    }
}

/// A table of any kind.
pub(super) trait Saved {
    fn kind(&self) -> &'static str;
    fn unsaved(&self) -> Vec<Record>;
    fn mark_saved(&mut self);
    fn load(&mut self, id: String, json: &[u8]) -> serde_json::Result<()>;
}

impl<T: Serialize + DeserializeOwned> Saved for Table<T> {
    fn kind(&self) -> &'static str {
        self.kind
    }

    fn unsaved(&self) -> Vec<Record> {
        let record = |id: &String| {
            let json = self.rows.get(id).and_then(|row| serde_json::to_vec(row).ok());
            Record { kind: self.kind.to_owned(), id: id.clone(), json }
        };
        self.changed.iter().map(record).collect()
    }

    fn mark_saved(&mut self) {
        self.changed.clear();
    }

    fn load(&mut self, id: String, json: &[u8]) -> serde_json::Result<()> {
        self.rows.insert(id, serde_json::from_slice(json)?);
        Ok(())
    }
}
