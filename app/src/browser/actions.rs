//! One action for each server function, which lasts as long as the console. An answer then arrives even if its form
//! has been drawn again or left behind, and a question's Yes can go where the form went.

use std::any::Any;

use leptos::{prelude::*, reactive::owner::WeakOwner};
use web_sys::SubmitEvent;

pub(super) struct Entry {
    pub path: &'static str,
    pub action: Box<dyn Any + Send + Sync>,
    /// False if the form's fields are not the function's arguments.
    pub dispatch: Box<dyn Fn(&SubmitEvent) -> bool + Send + Sync>,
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

    /// Sends a plain form through the action at `path`. If there is none, the browser posts it.
    pub fn dispatch(self, path: &str, event: &SubmitEvent) {
        if self.entries.read_value().iter().any(|entry| entry.path == path && (entry.dispatch)(event)) {
            event.prevent_default();
        }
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
