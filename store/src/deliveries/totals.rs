//! Counts of log rows, kept in the transactions that add and remove them, so that no page has to count a million.

use std::collections::BTreeMap;

use billing::{HOUR, Handler, ProviderId, Time};
use wire::{Delivery, Filter, SignatureStatus, Summary};

use crate::{
    Result, WriteTx,
    db::{Conn, Db, FromRow, Query, Row, Rows, sql, values},
};

const EVERY_TYPE: &str = "";
const ALL_TIME: i64 = -1;
const KEY: &str = "event_type, hour, provider, signature_status, handler, has_error";

/// Changes that are not saved yet.
#[derive(Default)]
pub struct Totals<'a>(BTreeMap<(&'a str, i64, ProviderId, SignatureStatus, Handler, bool), i64>);

impl<'a> Totals<'a> {
    pub fn add(&mut self, row: &'a Delivery, has_error: bool, change: i64) {
        for event_type in [Some(EVERY_TYPE), row.event_type.as_deref()].into_iter().flatten() {
            for hour in [ALL_TIME, row.received_at.floor(HOUR).micros()] {
                let key = (event_type, hour, row.provider, row.signature_status, row.handler, has_error);
                *self.0.entry(key).or_default() += change;
            }
        }
    }

    pub async fn save(self, tx: &mut WriteTx) -> Result<()> {
        let mut rows = Rows::new("log_totals", &format!("{KEY}, total"));
        let mut shrunk = Vec::new();
        for ((event_type, hour, provider, status, handler, has_error), change) in self.0 {
            rows.push(values![event_type, hour, provider, status.as_str(), handler.as_str(), has_error, change]);
            shrunk.extend((change < 0).then(|| event_type.to_owned()));
        }
        rows.insert(tx, &format!("on conflict ({KEY}) do update set total = log_totals.total + excluded.total"))
            .await?;
        if !shrunk.is_empty() {
            shrunk.dedup();
            sql("delete from log_totals where total = 0 and event_type").among(shrunk).run(tx).await?;
        }
        Ok(())
    }
}

/// Counts the log again, and repairs the totals that are off. One statement reads both, so no lock is held meanwhile.
pub async fn recount(db: &Db) -> Result<()> {
    let classes = "provider, signature_status, handler";
    let drift = format!(
        "with hourly ({KEY}, total) as (
             select event_type, received_at - received_at % {HOUR}, {classes}, {HAS_ERROR}, count(*)
             from paddle_webhook_ingress_logs group by 1, 2, 3, 4, 5, 6),
         typed as (
             select * from hourly where event_type is not null
             union all select '{EVERY_TYPE}', hour, {classes}, has_error, total from hourly),
         timed as (
             select * from typed union all select event_type, {ALL_TIME}, {classes}, has_error, total from typed
             union all select {KEY}, -total from log_totals)
         select {KEY}, cast(sum(total) as bigint) from timed group by {KEY} having sum(total) <> 0"
    );
    let drift: Vec<(String, (_, _, _, _, _), i64)> = sql(drift).all(db).await?;
    for some in drift.chunks(500) {
        let changes = some.iter().map(|(event_type, (hour, provider, status, handler, has_error), change)| {
            ((event_type.as_str(), *hour, *provider, *status, *handler, *has_error), *change)
        });
        let mut tx = db.lock().await?;
        Totals(changes.collect()).save(&mut tx).await?;
        tx.commit().await?;
    }
    Ok(())
}

/// A row keeps the error that it arrived with, which no longer counts once its event is repaired.
pub const HAS_ERROR: &str = "cast(case when error is not null and (event_key is null or processing_error is not null) then 1 else 0 end as bigint)";

/// How many rows of one kind lie in one stretch of time.
pub struct Count {
    pub stretch: i64,
    pub signature_status: SignatureStatus,
    pub handler: Handler,
    pub has_error: bool,
    pub total: i64,
}

impl FromRow for Count {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (stretch, signature_status, handler, has_error, total) = row.take()?;
        Ok(Self { stretch, signature_status, handler, has_error, total })
    }
}

/// The counts for `filter`, but for its `q` and times: of all time, or of the whole hours in `hours`, split into
/// stretches of `step` from their start.
pub async fn read(conn: &mut Conn, filter: &Filter, hours: Option<(Time, Time)>, step: i64) -> Result<Vec<Count>> {
    let (from, to) = hours.map_or((ALL_TIME, ALL_TIME + 1), |(from, to)| (from.micros().max(0), to.micros()));
    let start = hours.map_or(ALL_TIME, |(from, _)| from.micros());
    let every_type = filter.event_type.is_empty().then_some(EVERY_TYPE);
    let query = sql("select (hour - $3) / $4, signature_status, handler, has_error, cast(sum(total) as bigint)
         from log_totals where hour >= $1 and hour < $2")
    .bind_all(values![from, to, start, step])
    .and_one_of("event_type", filter.event_type.iter().map(String::as_str).chain(every_type));
    let errors = if filter.errors { " and has_error = 1" } else { "" };
    of_class(query, filter).then(errors).then(" group by 1, 2, 3, 4").all(conn).await
}

/// The conditions that the log and its totals word alike.
pub(super) fn of_class(query: Query, filter: &Filter) -> Query {
    query
        .and_one_of("provider", filter.provider.iter().copied())
        .and_one_of("signature_status", filter.signature_status.iter().map(|it| it.as_str()))
        .and_one_of("handler", filter.handler.iter().map(|it| it.as_str()))
}

pub fn summarise(counts: &[Count]) -> Summary {
    let sum = |wanted: fn(&Count) -> bool| counts.iter().filter(|it| wanted(it)).map(|it| it.total).sum();
    Summary {
        total_logs: sum(|_| true),
        valid_count: sum(|it| it.signature_status == SignatureStatus::Valid),
        invalid_signature_count: sum(|it| it.signature_status == SignatureStatus::Invalid),
        missing_signature_count: sum(|it| it.signature_status == SignatureStatus::Missing),
        app_entitlement_count: sum(|it| it.handler == Handler::AppEntitlement),
        billing_count: sum(|it| it.handler == Handler::Billing),
        error_count: sum(|it| it.has_error),
    }
}

pub async fn all_rows(db: &Db) -> Result<i64> {
    sql("select cast(coalesce(sum(total), 0) as bigint) from log_totals where event_type = '' and hour = -1")
        .one(db)
        .await
}

/// Those of valid deliveries.
pub async fn event_types(db: &Db) -> Result<Vec<String>> {
    let types = "select distinct event_type from log_totals where hour = -1 and signature_status = 'valid'
        and event_type <> '' order by 1 limit 200";
    sql(types).all(db).await
}
