//! The rows and totals that match a filter.

use billing::{HOUR, Handler, Time};
use tokio::sync::{Semaphore, SemaphorePermit};
use wire::{DeliveryPage, Filter, Pagination, SignatureStatus, admits};

use super::{
    row::{COLUMNS, Logged},
    search,
    search::BLOCK_ROWS,
    totals,
    totals::{Count, HAS_ERROR},
};
use crate::{
    Result,
    db::{Conn, Db, Query, sql},
    deliveries::held,
    now, offset,
};

const NEWEST_FIRST: &str = " order by received_at desc, seq desc";
/// A stretch longer than all time.
const UNSPLIT: i64 = i64::MAX;
/// The released index `log_other_providers` leaves out this one's rows.
const UNINDEXED_PROVIDER: &str = "paddle";
const FEW_MATCHES: usize = 500;

/// A row's number, and its event's key if that is in the ledger.
pub type Candidate = (i64, Option<String>);

/// What a search stands for, beyond the rows that hold its text.
#[derive(Default)]
pub struct Related {
    /// Of customers, subscriptions and transactions.
    pub ids: Vec<String>,
    pub seqs: Vec<i64>,
}

/// A filter, with its search already narrowed down.
pub struct Selection<'a> {
    pub(super) db: &'a Db,
    pub(super) filter: Filter,
    related: Related,
    /// The first log number of each block that may hold a match, and how many rows a block has.
    blocks: Option<(Vec<i64>, i64)>,
    _permit: Option<SemaphorePermit<'a>>,
}

impl<'a> Selection<'a> {
    pub async fn new(db: &'a Db, scans: &'a Semaphore, filter: Filter, related: Related) -> Result<Self> {
        let mut selection = Self::unindexed(db, filter).with(related);
        if !selection.filter.q.is_empty() {
            let texts = [&selection.filter.q[..], &selection.related.ids].concat();
            let blocks = search::blocks_of_any(db, &texts, &selection.related.seqs).await?;
            selection.blocks = blocks.map(|blocks| (blocks, BLOCK_ROWS));
            if selection.blocks.as_ref().is_none_or(|(blocks, _)| blocks.len() > 200) {
                selection._permit = scans.acquire().await.ok();
            }
        }
        Ok(selection)
    }

    /// For a query that has another way to stay small.
    pub fn unindexed(db: &'a Db, filter: Filter) -> Self {
        Self { db, filter, related: Related::default(), blocks: None, _permit: None }
    }

    pub fn with(self, related: Related) -> Self {
        Self { related, ..self }
    }

    pub async fn page(mut self) -> Result<DeliveryPage> {
        let filter = &self.filter;
        let conn = &mut self.db.snapshot().await?;
        // The totals and the rows would each go through every block.
        if self.blocks.is_some() {
            let matches: Vec<i64> = self.select("seq").then_with(" limit ?", FEW_MATCHES + 1).all(&mut *conn).await?;
            if matches.len() <= FEW_MATCHES {
                self.blocks = Some((matches, 1));
            }
        }
        let counts = match (&filter.q[..], filter.from, filter.to) {
            ([], None, None) => totals::read(conn, filter, None, UNSPLIT).await?,
            (_, from, to) => self.count(conn, from.unwrap_or(Time::MIN), to.unwrap_or(Time::MAX), UNSPLIT).await?,
        };
        let summary = totals::summarise(&counts);
        let (page, limit, total) = (filter.page, filter.limit, summary.total_logs);
        let skipped = offset(page, limit);
        let mut logs = Vec::new();
        if skipped < total {
            // Asking for no more than there are lets a rare filter stop at its last match.
            let rows = (self.select(COLUMNS).then(NEWEST_FIRST))
                .then_with(" limit ?", (total - skipped).min(limit.into()))
                .then_with(" offset ?", skipped);
            logs.extend(rows.all::<Logged>(conn).await?.into_iter().map(|row| row.delivery));
        }
        Ok(DeliveryPage { logs, summary, pagination: Pagination { page, limit, total } })
    }

    /// Newest first, from just after the row with that time and number.
    pub async fn rows_before(&self, place: Option<(Time, i64)>, limit: usize) -> Result<Vec<Logged>> {
        let mut query = self.select(COLUMNS);
        if let Some((time, seq)) = place {
            query = query.then_with(" and received_at <= ? and (received_at < ?", time).then_with(" or seq < ?)", seq);
        }
        query.then(NEWEST_FIRST).then_with(" limit ?", limit).all(self.db).await
    }

    /// In the order they were committed.
    pub async fn rows_between(&self, after: i64, last: i64) -> Result<Vec<Logged>> {
        let rows = self.select(COLUMNS).then_with(" and seq > ?", after);
        rows.then_with(" and seq <= ? order by seq", last).all(self.db).await
    }

    pub async fn others_of_event(&self, event_id: &str, own_seq: i64) -> Result<Vec<Logged>> {
        let others = self.select(COLUMNS).then_with(" and event_id = ?", event_id).then_with(" and seq <> ?", own_seq);
        others.then(NEWEST_FIRST).then(" limit 50").all(self.db).await
    }

    /// Whether any came from a sender, and was accepted.
    pub async fn any_accepted(&self) -> Result<bool> {
        let accepted = self.select("seq").then(" and error is null and sender_address is not null").then(NEWEST_FIRST);
        Ok(accepted.then(" limit 1").first::<i64>(self.db).await?.is_some())
    }

    /// Those that can be retried.
    pub async fn candidates(&self) -> Result<Vec<Candidate>> {
        let (filter, still_held) = (&self.filter, now() - held::KEPT_FOR);
        let mut candidates: Vec<Candidate> = (self.select("seq, event_key"))
            .then(
                " and error is not null and (processing_error is not null or exists (select 1 from held_bodies as held",
            )
            .then_with(" where held.seq = log.seq and held.received_at > ?))", still_held)
            .all(self.db)
            .await?;
        // A flood can push a genuine reject's row out of the log. Its body is still held, and must not be forgotten.
        let admits_rejects =
            admits(&filter.signature_status, &SignatureStatus::Invalid) && admits(&filter.handler, &Handler::None);
        if admits_rejects && filter.q.is_empty() && filter.event_type.is_empty() {
            let rowless = sql("select seq from held_bodies as held where received_at > $1
                 and not exists (select 1 from paddle_webhook_ingress_logs as log where log.seq = held.seq)")
            .bind(still_held)
            .and_one_of("provider", filter.provider.iter().copied())
            .then_if(" and received_at >= ?", filter.from)
            .then_if(" and received_at < ?", filter.to);
            candidates.extend(rowless.all::<i64>(self.db).await?.into_iter().map(|seq| (seq, None)));
        }
        candidates.sort_unstable();
        Ok(candidates)
    }

    /// Ends inside its `where`, so that more conditions can follow.
    fn select(&self, columns: &str) -> Query {
        let filter = &self.filter;
        // Both wordings make the planner go from each block to its rows, whatever other index the filter suggests.
        let query = match self.blocks.clone() {
            None => sql(format!("select {columns} from paddle_webhook_ingress_logs as log where true")),
            Some((blocks, size)) if self.db.is_sqlite() => sql(format!(
                "select {columns} from (select value from json_each($1)) as block
                 cross join paddle_webhook_ingress_logs as log not indexed
                 where seq between block.value and block.value + {size} - 1"
            ))
            .bind(blocks),
            Some((blocks, size)) => sql(format!(
                "select {columns} from unnest($1) as block, lateral (select * from paddle_webhook_ingress_logs
                 where seq between block and block + {size} - 1 offset 0) as log where true"
            ))
            .bind(blocks),
        };
        // These say again what the filter implies, in the words of the partial indexes.
        let only_errors = filter.errors || !admits(&filter.signature_status, &SignatureStatus::Valid);
        let is_of_another =
            !filter.provider.is_empty() && filter.provider.iter().all(|it| it.as_str() != UNINDEXED_PROVIDER);
        let query = if filter.q.is_empty() { query } else { self.found_by_search(query.then(" and (false")).then(")") };
        totals::of_class(query, filter)
            .then(if only_errors { " and error is not null" } else { "" })
            .then(&if filter.errors { format!(" and {HAS_ERROR} = 1") } else { String::new() })
            .then(&if is_of_another { format!(" and provider <> '{UNINDEXED_PROVIDER}'") } else { String::new() })
            .and_one_of("event_type", filter.event_type.iter().map(String::as_str))
            .then_if(" and received_at >= ?", filter.from)
            .then_if(" and received_at < ?", filter.to)
    }

    /// Appends an `or` for each way.
    fn found_by_search(&self, mut query: Query) -> Query {
        // No id has a line break; the `search` column uses one between ids.
        for text in self.filter.q.iter().filter(|text| !text.contains('\n')) {
            let part = query.next_placeholder();
            query = query.then(" or").contains("search", &part).bind(search::fold(text));
        }
        let Related { ids, seqs } = &self.related;
        for column in ["customer_id", "subscription_id", "transaction_id"].iter().filter(|_| !ids.is_empty()) {
            query = query.then(&format!(" or {column}")).among(ids.clone());
        }
        if seqs.is_empty() { query } else { query.then(" or seq").among(seqs.clone()) }
    }

    /// The matching rows in `from..to`, counted in stretches of `step` from `from`. If `step` is less than the whole,
    /// and whole hours, then `from` must be a whole hour.
    pub async fn count(&self, conn: &mut Conn, from: Time, to: Time, step: i64) -> Result<Vec<Count>> {
        let (first_hour, last_hour) = (from.ceil(HOUR), to.floor(HOUR));
        let filter = &self.filter;
        if !filter.q.is_empty() || first_hour >= last_hour || (step != UNSPLIT && step % HOUR != 0) {
            return self.scan(conn, from, from, to, step).await;
        }
        let mut counts = totals::read(conn, filter, Some((first_hour, last_hour)), step).await?;
        counts.extend(self.scan(conn, from, from, first_hour, step).await?);
        counts.extend(self.scan(conn, from, last_hour, to, step).await?);
        Ok(counts)
    }

    async fn scan(&self, conn: &mut Conn, start: Time, from: Time, to: Time, step: i64) -> Result<Vec<Count>> {
        if from >= to {
            return Ok(Vec::new());
        }
        let stretch = match step {
            UNSPLIT => "cast(0 as bigint)".to_owned(),
            step => format!("(received_at - ({})) / {step}", start.micros()),
        };
        self.select(&format!("{stretch}, signature_status, handler, {HAS_ERROR}, count(*)"))
            .then_if(" and received_at >= ?", Some(from).filter(|from| *from > Time::MIN))
            .then_if(" and received_at < ?", Some(to).filter(|to| *to < Time::MAX))
            .then(" group by 1, 2, 3, 4")
            .all(conn)
            .await
    }
}
