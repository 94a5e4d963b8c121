//! Derives everything again from the ledger's bodies. Other nodes may go on serving meanwhile.

use billing::fact;

use super::{STORED_COLUMNS, Stored, StoredRow, encode_fact, names};
use crate::{
    Engine, Error, Progress, Result, channels,
    db::{Conn, sql},
    deliveries::totals,
    state,
};

const DERIVED_WITH: &str = "facts";

impl Engine {
    /// Gives the number of events.
    pub async fn rebuild(&self, progress: Progress<'_>) -> Result<u64> {
        let (mut after, mut count) = (String::new(), 0);
        while let Some(page) = self.stored_after(&mut after).await? {
            let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
            derive(&mut tx, &page).await?;
            tx.commit().await?;
            count += page.len() as u64;
            progress("Reading events", count);
        }
        // Only now, as an event is judged by the facts of others.
        let (mut after, mut judged) = (String::new(), 0);
        while let Some(page) = self.stored_after(&mut after).await? {
            for stored in &page {
                self.judge_again(stored).await?;
            }
            judged += page.len() as u64;
            progress("Checking events", judged);
        }
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let links: Vec<(String, i64)> = sql("select org_id, subject from links").all(&mut tx).await?;
        names::connect(&mut tx, links.iter().map(|(org_id, subject)| (names::org(org_id), *subject)).collect()).await?;
        sql(COPY_NEW_ERRORS).run(&mut tx).await?;
        totals::recount(&mut tx).await?;
        sql("delete from log_search").run(&mut tx).await?;
        channels::review_all_access(&mut tx).await?;
        state::set(&mut tx, DERIVED_WITH, &self.derivation()).await?;
        tx.commit().await?;
        self.index_log().await?;
        Ok(count)
    }

    /// Whether the stored facts were derived by another version, or with other owner keys.
    pub async fn needs_rebuild(&self) -> Result<bool> {
        let stored = state::get(&self.db, DERIVED_WITH).await?;
        if stored.is_none() {
            state::set(&self.db, DERIVED_WITH, &self.derivation()).await?;
        }
        Ok(stored.is_some_and(|stored| stored != self.derivation()))
    }

    /// A command that is run with other settings than the server's must not add facts that the server would not.
    pub(crate) async fn require_current_facts(&self) -> Result<()> {
        if self.needs_rebuild().await? {
            let advice = "The ledger was read by another version of Paidup or with other PAIDUP_OWNER_KEYS. Use the \
                          server's settings, or run `paidup rebuild` first.";
            return Err(Error::Conflict(advice.into()));
        }
        Ok(())
    }

    fn derivation(&self) -> String {
        format!("{} {}", fact::VERSION, self.config.providers.owner_keys.join(","))
    }

    async fn stored_after(&self, after: &mut String) -> Result<Option<Vec<Stored>>> {
        let next =
            format!("select {STORED_COLUMNS} from paddle_webhook_events where event_id > $1 order by 1 limit 200");
        let rows: Vec<StoredRow> = sql(next).bind(&*after).all(&self.db).await?;
        let Some((last, ..)) = rows.last() else { return Ok(None) };
        after.clone_from(last);
        rows.into_iter().map(|row| self.read_stored(row)).collect::<Result<_>>().map(Some)
    }
}

const COPY_NEW_ERRORS: &str = "
    update paddle_webhook_ingress_logs as log
    set processing_error = event.processing_error, error = coalesce(log.error, event.processing_error)
    from paddle_webhook_events as event
    where event.event_id = log.event_key and event.processing_error is not null and log.processing_error is null";

/// Writes each event's fact, subject and edges.
pub(super) async fn derive(tx: &mut Conn, events: &[Stored]) -> Result<()> {
    let mut all_edges = Vec::new();
    for Stored { event, .. } in events {
        let (subject, edges) = names::of_event(event);
        all_edges.extend(edges);
        // An erasure that committed since this event was read must not have its email put back.
        sql("update paddle_webhook_events set subject = $2, fact = $3 where event_id = $1
             and (subject <> $2 or fact is distinct from $3) and (erased = 0 or $4 = 0)")
        .bind(&event.key)
        .bind(subject)
        .bind(encode_fact(event)?)
        .bind(event.fact.as_ref().is_some_and(|fact| fact.email.is_some()))
        .run(&mut *tx)
        .await?;
    }
    names::connect(tx, all_edges).await
}
