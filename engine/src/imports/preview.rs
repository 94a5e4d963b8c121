//! What an import has to say of its rows.

use wire::{TableImport, TableReport, Written};

use crate::{Result, loader::Loader, preview::Proposal};

pub(super) const SAMPLE_ROWS: usize = 10;
const REPLACING_ROWS: usize = 100;
/// The effect on access is worked out for this many rows that are new, and as many that replace something.
const MAX_PROPOSED: usize = 20_000;

#[derive(Default)]
pub(super) struct Preview {
    pub repeats: u64,
    sample: Vec<Vec<String>>,
    replacing: Vec<Vec<String>>,
    proposal: Proposal,
    /// How many of the rows in `proposal` replace something.
    replaced: usize,
}

impl Preview {
    pub fn show(&mut self, cells: impl FnOnce() -> Vec<String>) {
        if self.sample.len() < SAMPLE_ROWS {
            self.sample.push(cells());
        }
    }

    /// Takes a row that would be written in place of `old`. Gives the proposal to add it to, while there is room.
    pub fn propose<T>(&mut self, new: &T, old: Option<&T>, cells: fn(&T) -> Vec<String>) -> Option<&mut Proposal> {
        if let Some(old) = old.filter(|_| self.replacing.len() < REPLACING_ROWS) {
            let cell = |(old, new): (String, String)| {
                let shown = |cell: &str| if cell.is_empty() { "none" } else { cell }.to_owned();
                if old == new { new } else { format!("{} → {}", shown(&old), shown(&new)) }
            };
            self.replacing.push(cells(old).into_iter().zip(cells(new)).map(cell).collect());
        }
        let taken = if old.is_some() { self.replaced } else { self.proposal.len() - self.replaced };
        (taken < MAX_PROPOSED).then(|| {
            self.replaced += usize::from(old.is_some());
            &mut self.proposal
        })
    }

    pub async fn finish(
        self,
        loader: &Loader,
        mut table: TableReport,
        columns: &[&str],
        written: Written,
        dry_run: bool,
    ) -> Result<TableImport> {
        let [created, changed, unchanged] =
            [written.created, written.changed, written.unchanged].map(i64::unsigned_abs);
        if self.repeats > 0 {
            table.notes.push(format!("Rows passed over because they repeat an earlier one: {}.", self.repeats));
        }
        if dry_run && created + changed > self.proposal.len() as u64 {
            let (some, all) = (self.proposal.len(), created + changed);
            table.notes.push(format!("The effect on access was worked out for {some} of the {all} rows to write."));
        }
        Ok(TableImport {
            table,
            is_applied: !dry_run,
            created,
            changed,
            unchanged,
            columns: columns.iter().map(|name| (*name).to_owned()).collect(),
            sample: self.sample,
            replacing: self.replacing,
            impact: self.proposal.impact(loader).await?,
        })
    }
}
