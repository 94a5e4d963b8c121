use billing::catalog::Link;
use wire::LinkEntry;

use crate::{
    Engine, Result,
    db::Conn,
    now,
    projections::{accounts, validation},
    stores::{
        auth::{Caller, audit},
        channels::{Listeners, Outbox},
        ledger::{links, names},
        state,
    },
    text,
};

pub(super) fn checked(id: &str, entry: &LinkEntry) -> Result<Link> {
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
        let subject = names::id(&link.id);
        let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
        links::put(&mut tx, &link).await?;
        let app = link.app_key.as_ref().map(|key| format!(", app {key}")).unwrap_or_default();
        audit::record(&mut tx, by, "link.put", &link.id, Some(format!("org {}{app}", link.org_id))).await?;
        self.commit_link(tx, counters.first_seq, subject).await?;
        Ok(link)
    }

    pub async fn delete_link(&self, by: &Caller, id: &str) -> Result<()> {
        let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
        let org_id = links::delete(&mut tx, id).await?;
        audit::record(&mut tx, by, "link.delete", id, Some(format!("org {org_id}"))).await?;
        self.commit_link(tx, counters.first_seq, names::id(id)).await
    }

    async fn commit_link(&self, mut tx: Conn, seq: i64, subject: i64) -> Result<()> {
        let listeners = Listeners::load(&mut tx).await?;
        let mut outbox = Outbox::new(&listeners, now());
        outbox.watch_access(seq, subject, false);
        let queued = outbox.save(&mut tx).await?;
        tx.commit().await?;
        queued.wake(&self.signals);
        let subjects = accounts::gather_from(self, &[subject], None).await?.subjects;
        validation::revalidate_failed(self, Some(subjects.into_iter().collect())).await
    }
}
