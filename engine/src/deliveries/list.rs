//! The rows and totals that match a filter.

use billing::{HOUR, Provider, Time};
use tokio::sync::SemaphorePermit;
use wire::{DeliveryPage, Filter, Pagination, SignatureStatus};

use super::{
    row::{COLUMNS, Logged},
    search::{self, BLOCK_ROWS},
    totals::{self, Count, HAS_ERROR},
};
use crate::{
    Engine, Result,
    db::{Conn, Db, Query, sql},
    offset,
};

pub(super) const NEWEST_FIRST: &str = " order by received_at desc, seq desc";
/// A stretch longer than all time.
const UNSPLIT: i64 = i64::MAX;

/// A filter, with its search already narrowed down.
pub(super) struct Selection<'a> {
    db: &'a Db,
    filter: &'a Filter,
    blocks: Option<Vec<i64>>,
    _turn: Option<SemaphorePermit<'a>>,
}

impl<'a> Selection<'a> {
    /// For a query that has another way to stay small.
    pub fn unindexed(db: &'a Db, filter: &'a Filter) -> Self {
        Self { db, filter, blocks: None, _turn: None }
    }

    /// Ends inside its `where`, so that more conditions can follow.
    pub fn select(&self, columns: &str) -> Query {
        let (filter, last) = (self.filter, BLOCK_ROWS - 1);
        // Both wordings make the planner go from each block to its rows, whatever other index the filter suggests.
        let query = match self.blocks.clone() {
            None => sql(format!("select {columns} from paddle_webhook_ingress_logs as log where true")),
            Some(blocks) if self.db.is_sqlite() => sql(format!(
                "select {columns} from (select value from json_each($1)) as block
                 cross join paddle_webhook_ingress_logs as log not indexed
                 where seq between block.value and block.value + {last}"
            ))
            .bind(blocks),
            Some(blocks) => sql(format!(
                "select {columns} from unnest($1) as block, lateral (select * from paddle_webhook_ingress_logs
                 where seq between block and block + {last} offset 0) as log where true"
            ))
            .bind(blocks),
        };
        // These say again what the filter implies, in the words of the partial indexes.
        let only_errors = filter.errors || filter.signature_status.is_some_and(|it| it != SignatureStatus::Valid);
        let not_paddle = filter.provider.is_some_and(|it| it != Provider::Paddle);
        // No id has a line break; the `search` column uses one between ids.
        let spans_ids = filter.q.as_ref().is_some_and(|q| q.contains('\n'));
        let query = match filter.q.as_deref() {
            Some(q) => {
                let part = query.next_placeholder();
                query.then(" and").contains("search", &part).bind(search::fold(q))
            }
            None => query,
        };
        totals::of_class(query, filter)
            .then(if only_errors { " and error is not null" } else { "" })
            .then(if not_paddle { " and provider <> 'paddle'" } else { "" })
            .then(if spans_ids { " and false" } else { "" })
            .then_if(" and event_type = ?", filter.event_type.as_ref())
            .then_if(" and received_at >= ?", filter.from)
            .then_if(" and received_at < ?", filter.to)
    }

    /// The matching rows in `from..to`, counted in stretches of `step` from `from`. If `step` is less than the whole,
    /// and whole hours, then `from` must be a whole hour.
    pub async fn count(&self, conn: &mut Conn, from: Time, to: Time, step: i64) -> Result<Vec<Count>> {
        let (first_hour, last_hour) = (from.ceil(HOUR), to.floor(HOUR));
        let filter = self.filter;
        if filter.q.is_some() || first_hour >= last_hour || (step != UNSPLIT && step % HOUR != 0) {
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

impl Engine {
    pub(super) async fn select<'a>(&'a self, filter: &'a Filter) -> Result<Selection<'a>> {
        let mut selection = Selection::unindexed(&self.db, filter);
        if let Some(q) = &filter.q {
            selection.blocks = search::blocks(&self.db, &search::fold(q)).await?;
            if selection.blocks.as_ref().is_none_or(|blocks| blocks.len() > 200) {
                selection._turn = self.scans.acquire().await.ok();
            }
        }
        Ok(selection)
    }

    pub async fn deliveries(&self, filter: &Filter) -> Result<DeliveryPage> {
        let selection = self.select(filter).await?;
        let conn = &mut self.db.read().await?;
        let counts = match (&filter.q, filter.from, filter.to) {
            (None, None, None) => totals::read(conn, filter, None, UNSPLIT).await?,
            (_, from, to) => selection.count(conn, from.unwrap_or(Time::MIN), to.unwrap_or(Time::MAX), UNSPLIT).await?,
        };
        let summary = totals::summarise(&counts);
        let (page, limit, total) = (filter.page, filter.limit, summary.total_logs);
        let skipped = offset(page, limit);
        let mut logs = Vec::new();
        if skipped < total {
            // Asking for no more than there are lets a rare filter stop at its last match.
            let rows = (selection.select(COLUMNS).then(NEWEST_FIRST))
                .then_with(" limit ?", (total - skipped).min(limit.into()))
                .then_with(" offset ?", skipped);
            logs.extend(rows.all::<Logged>(conn).await?.into_iter().map(|row| row.delivery));
        }
        Ok(DeliveryPage { logs, summary, pagination: Pagination { page, limit, total } })
    }
}
