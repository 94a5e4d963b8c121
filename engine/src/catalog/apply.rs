//! Takes the whole catalog out to a file, and makes it equal to one.

use std::collections::{BTreeMap, BTreeSet};

use billing::catalog::App;
use store::off_thread;
use wire::{CatalogChange, Impact};

use super::{CatalogAdmin, file};
use crate::{Result, auth::Caller};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ApplyMode {
    DryRun,
    /// Only if no account would lose anything.
    UnlessLoss,
    Always,
}

impl CatalogAdmin {
    pub async fn export(&self) -> Result<String> {
        Ok(file::write(&self.apps().await?))
    }

    /// All or nothing.
    pub async fn apply(&self, by: &Caller, file: Vec<u8>, mode: ApplyMode) -> Result<CatalogChange> {
        let apps = off_thread(file.len(), || file::read(&file))?;
        let changes = changes(&self.apps().await?, &apps);
        if changes.is_empty() {
            return Ok(CatalogChange { changes, impact: Impact::default(), is_applied: mode != ApplyMode::DryRun });
        }
        let impact = self.impact(apps.clone()).await?;
        let is_applied = mode == ApplyMode::Always || mode == ApplyMode::UnlessLoss && !impact.has_loss();
        if is_applied {
            self.replace(by, apps).await?;
        }
        Ok(CatalogChange { changes, impact, is_applied })
    }
}

/// In the file's own terms.
pub(super) fn changes(old: &[App], new: &[App]) -> Vec<String> {
    let by_name = |apps| -> BTreeMap<_, BTreeMap<_, _>> {
        file::tables(apps).into_iter().map(|table| (table.name, table.fields.into_iter().collect())).collect()
    };
    let (old, new) = (by_name(old), by_name(new));
    let mut changes = Vec::new();
    for name in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
        let (Some(old), Some(new)) = (old.get(name), new.get(name)) else {
            changes.push(format!("{} [{name}]", if new.contains_key(name) { "Add" } else { "Remove" }));
            continue;
        };
        for field in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
            let [from, to] = [old, new].map(|fields| fields.get(field).map_or("nothing", String::as_str));
            changes.extend((from != to).then(|| format!("Change {field} in [{name}] from {from} to {to}")));
        }
    }
    changes
}
