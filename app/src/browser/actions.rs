//! One action for each server function, which lasts as long as the console. An answer then arrives even if its form
//! has been drawn again or left behind.

use std::any::Any;

use leptos::{prelude::*, reactive::owner::WeakOwner};

pub(super) struct Entry {
    pub path: &'static str,
    pub action: Box<dyn Any + Send + Sync>,
}

#[derive(Clone, Copy)]
pub struct Actions {
    entries: StoredValue<Vec<Entry>>,
    owner: StoredValue<Option<WeakOwner>>,
}

impl Actions {
    pub(super) fn new() -> Self {
        Self { entries: StoredValue::default(), owner: StoredValue::new(Owner::current().map(|it| it.downgrade())) }
    }

    pub(super) fn get<T: Copy + 'static>(self, index: usize) -> Option<T> {
        self.entries.with_value(|entries| entries.get(index)?.action.downcast_ref().copied())
    }

    pub(super) fn find_or_add(self, path: &str, new: &dyn Fn() -> Entry) -> usize {
        if let Some(index) = self.entries.with_value(|entries| entries.iter().position(|entry| entry.path == path)) {
            return index;
        }
        let owner = self.owner.get_value().and_then(|owner| owner.upgrade());
        let entry = owner.map_or_else(new, |owner| owner.with(new));
        let mut entries = self.entries.write_value();
        entries.push(entry);
        entries.len() - 1
    }
}
