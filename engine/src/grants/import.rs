//! Many grants at once.

use billing::own_entry::GrantEntry as LedgerGrant;
use store::{auth::audit, changes::ChangeKind, ledger::hashes};
use wire::Written;

use super::{Grants, Terms, append, history::histories};
use crate::{OnProgress, Result, auth::Caller};

/// Rows that one transaction writes.
const BATCH_SIZE: usize = 250;

/// It is given an entry that would be stored, its terms, and those that it would replace.
type Rehearse<'a> = &'a mut (dyn FnMut(LedgerGrant, &Terms, Option<&Terms>) + Send);

impl Grants {
    /// No id may be among them twice. A row that was ever a grant's terms is passed over, so that importing a file
    /// again undoes nothing that was done since. If it is cut off, running it again finishes it. Also gives how many
    /// of the rows passed over differ from their grants today. With `overwrite`, those are written too. With `rehearse`,
    /// nothing is stored.
    pub(crate) async fn import(
        &self,
        by: &Caller,
        all: &mut (dyn Iterator<Item = Terms> + Send),
        mut rehearse: Option<Rehearse<'_>>,
        overwrite: bool,
        progress: OnProgress<'_>,
    ) -> Result<(Written, u64)> {
        let (mut written, mut outdated) = (Written::default(), 0);
        while let some @ [_, ..] = &all.take(BATCH_SIZE).collect::<Vec<_>>()[..] {
            let subjects = some.iter().map(|it| hashes::id(&it.id)).collect();
            let mut tx = if rehearse.is_some() { None } else { Some(self.db.lock().await?) };
            let histories = histories(&match &mut tx {
                Some(tx) => self.facts_of(tx, subjects).await?,
                None => self.facts_of(&mut self.db.look_up().await?, subjects).await?,
            });
            let mut entries = Vec::new();
            for terms in some {
                let history = histories.get(&terms.id).map_or(&[][..], Vec::as_slice);
                let last = history.last();
                let is_current = last.is_some_and(|last| last.terms.are(terms) && !last.is_revoked);
                if is_current || !overwrite && history.iter().any(|past| past.terms.are(terms)) {
                    written.unchanged += 1;
                    outdated += u64::from(!is_current);
                    continue;
                }
                *(if last.is_some() { &mut written.changed } else { &mut written.created }) += 1;
                match (self.next_entry(by, Some(terms.clone()), last)?, &mut rehearse) {
                    (Some(entry), Some(rehearse)) => rehearse(entry, terms, last.map(|it| &it.terms)),
                    (entry, _) => entries.extend(entry),
                }
            }
            if let Some(mut tx) = tx.filter(|_| !entries.is_empty()) {
                append(&mut tx, entries, ChangeKind::Import).await?;
                tx.commit().await?;
            }
            progress("Writing grants", (written.created + written.changed + written.unchanged).unsigned_abs());
        }
        if rehearse.is_none() && written.created + written.changed > 0 {
            let detail = format!("{} created, {} changed", written.created, written.changed);
            audit::record(&self.db, by.name(), "grant.import", "grants", Some(detail)).await?;
        }
        Ok((written, outdated))
    }
}
