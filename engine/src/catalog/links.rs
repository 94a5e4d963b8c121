use billing::catalog::Link;
use wire::LinkEntry;

use crate::{
    Caller, Engine, Error, Result,
    channels::{Listeners, Outbox},
    db::{Conn, sql, values},
    ledger::names,
    now,
    people::audit,
    state, text,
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
        let rows = sql("select id, org_id, app_key from links order by id").all(&self.db).await?;
        Ok(rows.into_iter().map(|(id, org_id, app_key)| Link { id, org_id, app_key }).collect())
    }

    /// `id` is a subscription's or a transaction's. Its events may come later.
    pub async fn put_link(&self, by: &Caller, id: &str, entry: LinkEntry) -> Result<Link> {
        let link = checked(id, &entry)?;
        let subject = names::id(&link.id);
        let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
        sql("insert into links (id, subject, org_id, app_key) values ($1, $2, $3, $4)
             on conflict (id) do update set org_id = $3, app_key = $4")
        .bind_all(values![&link.id, subject, &link.org_id, &link.app_key])
        .run(&mut tx)
        .await?;
        names::connect(&mut tx, vec![(names::org(&link.org_id), subject)]).await?;
        let app = link.app_key.as_ref().map(|key| format!(", app {key}")).unwrap_or_default();
        audit::record(&mut tx, by, "link.put", &link.id, Some(format!("org {}{app}", link.org_id))).await?;
        self.commit_link(tx, counters.first_seq, subject).await?;
        Ok(link)
    }

    pub async fn delete_link(&self, by: &Caller, id: &str) -> Result<()> {
        let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
        let org_id: Option<String> =
            sql("delete from links where id = $1 returning org_id").bind(id).first(&mut tx).await?;
        let org_id = org_id.ok_or_else(|| Error::no_such("link"))?;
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
        let subjects = self.gather_from(&[subject], None).await?.subjects;
        self.judge_failed(Some(subjects.into_iter().collect())).await
    }
}
