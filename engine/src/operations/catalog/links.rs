use billing::catalog::Link;
use wire::{LinkEntry, Written};

use crate::{
    Engine, Progress, Result,
    db::Conn,
    projections::{accounts, validation},
    stores::{
        auth::{Caller, audit},
        changes,
        changes::{Kind, Touched},
        ledger::{links, names},
        state,
    },
    text,
};

/// Rows that one transaction writes.
const TURN: usize = 500;

pub(crate) fn checked(id: &str, entry: &LinkEntry) -> Result<Link> {
    Ok(Link {
        id: text::required("id", id)?,
        org_id: text::required("org_id", &entry.org_id)?,
        app_key: text::optional("app_key", entry.app_key.as_deref())?,
    })
}

impl Engine {
    pub async fn links(&self) -> Result<Vec<Link>> {
        links::all(&self.db).await
    }

    /// `id` is a subscription's or a transaction's. Its events may come later.
    pub async fn put_link(&self, by: &Caller, id: &str, entry: LinkEntry) -> Result<Link> {
        let link = checked(id, &entry)?;
        let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
        write(&mut tx, counters.first_seq, std::slice::from_ref(&link), false, &mut Written::default()).await?;
        let app = link.app_key.as_ref().map(|key| format!(", app {key}")).unwrap_or_default();
        audit::record(&mut tx, by, "link.put", &link.id, Some(format!("org {}{app}", link.org_id))).await?;
        self.commit_link(tx, &link.id).await?;
        Ok(link)
    }

    pub async fn delete_link(&self, by: &Caller, id: &str) -> Result<()> {
        let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
        let org_id = links::delete(&mut tx, id).await?;
        let touched = Touched {
            seq: counters.first_seq,
            subjects: vec![names::id(id), names::org(&org_id)],
            sources: Vec::new(),
        };
        changes::note(&mut tx, Kind::News, touched).await?;
        audit::record(&mut tx, by, "link.delete", id, Some(format!("org {org_id}"))).await?;
        self.commit_link(tx, id).await
    }

    /// No id may be among them twice. If it is cut off, running it again finishes it.
    pub async fn import_links(
        &self,
        by: &Caller,
        all: Vec<Link>,
        dry_run: bool,
        progress: Progress<'_>,
    ) -> Result<Written> {
        let mut written = Written::default();
        for some in all.chunks(TURN) {
            let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
            write(&mut tx, counters.first_seq, some, dry_run, &mut written).await?;
            if !dry_run {
                tx.commit().await?;
                self.signals.changes.notify_one();
            }
            progress("Writing links", (written.created + written.changed + written.unchanged).unsigned_abs());
        }
        if !dry_run && written.created + written.changed > 0 {
            let detail = format!("{} created, {} changed", written.created, written.changed);
            audit::record(&self.db, by, "link.import", "links", Some(detail)).await?;
            validation::revalidate_failed(self, None).await?;
        }
        Ok(written)
    }

    async fn commit_link(&self, tx: Conn, id: &str) -> Result<()> {
        tx.commit().await?;
        self.signals.changes.notify_one();
        let subjects = accounts::gather_from(self, &[names::id(id)], None).await?.subjects;
        validation::revalidate_failed(self, Some(subjects.into_iter().collect())).await
    }
}

async fn write(tx: &mut Conn, seq: i64, given: &[Link], dry_run: bool, written: &mut Written) -> Result<()> {
    let stored = links::among(&mut *tx, given.iter().map(|link| link.id.clone()).collect()).await?;
    let (mut new, mut touched) = (Vec::new(), Touched { seq, ..Touched::default() });
    for link in given {
        let old = stored.get(&link.id);
        if old == Some(link) {
            written.unchanged += 1;
            continue;
        }
        *(if old.is_some() { &mut written.changed } else { &mut written.created }) += 1;
        // Nothing names the org that it is taken from any more.
        touched.subjects.extend(old.map(|old| names::org(&old.org_id)).into_iter().chain([names::id(&link.id)]));
        touched.sources.push(names::org(&link.org_id));
        new.push(link);
    }
    if !dry_run {
        links::put(tx, &new).await?;
        changes::note(tx, Kind::News, touched).await?;
    }
    Ok(())
}
