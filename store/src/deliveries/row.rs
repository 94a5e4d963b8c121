//! One row of the log, on its way in and out.

use std::collections::HashMap;

use billing::{Handler, ProviderId, Time, clip, event::Event};
use uuid::{NoContext, Timestamp, Uuid};
use wire::{Delivery, SignatureStatus};

use super::totals::Totals;
use crate::{
    Result, WriteTx,
    db::{Conn, Db, FromRow, Row, Rows, Value, sql, values},
};

const MAX_ID_CHARS: usize = 200;

pub const COLUMNS: &str = "seq, event_key, id, provider, route, event_id, event_type, notification_id, scope, \
    origin, signature_status, handler, http_status, error, processing_error, org_id, source_tenant_id, app_key, \
    customer_id, subscription_id, transaction_id, received_at, occurred_at, duplicate, diagnosis, test, rescued_as, \
    sender_address, handling_micros";

/// A row as it is stored.
pub struct Logged {
    pub seq: i64,
    /// Set only if its event is in the ledger.
    pub event_key: Option<String>,
    pub delivery: Delivery,
}

impl Logged {
    /// As [`HAS_ERROR`](super::totals::HAS_ERROR).
    pub(super) fn has_error(&self) -> bool {
        self.delivery.error.is_some() && (self.event_key.is_none() || self.delivery.processing_error.is_some())
    }
}

/// What only the writer's transaction knows.
pub struct Outcome<'a> {
    pub seq: i64,
    pub event_key: Option<&'a str>,
    pub duplicate: bool,
    pub processing_error: Option<&'a str>,
    pub written_at: Time,
}

/// A valid delivery about which nothing is known yet.
pub fn new(provider: ProviderId, route: &str, received_at: Time) -> Delivery {
    // The id holds the time, so that the index on time also finds a row by its id.
    let millis = received_at.millis().unsigned_abs();
    let id = Uuid::new_v7(Timestamp::from_unix(NoContext, millis / 1000, (millis % 1000) as u32 * 1_000_000));
    Delivery {
        id: id.to_string(),
        provider,
        route: route.to_owned(),
        event_id: None,
        event_type: None,
        notification_id: None,
        scope: None,
        origin: None,
        signature_status: SignatureStatus::Valid,
        handler: Handler::None,
        http_status: 200,
        error: None,
        processing_error: None,
        org_id: None,
        source_tenant_id: None,
        app_key: None,
        customer_id: None,
        subscription_id: None,
        transaction_id: None,
        received_at,
        occurred_at: None,
        duplicate: false,
        diagnosis: None,
        test: false,
        rescued_as: None,
        sender_address: None,
        handling_micros: 0,
    }
}

pub fn describe(row: &mut Delivery, event: &Event) {
    macro_rules! copy {
        ($($field:ident),*) => {
            $(row.$field = event.context.$field.as_deref().map(|id| clip(id, MAX_ID_CHARS).to_owned());)*
        };
    }
    copy!(event_id, event_type, notification_id, scope, origin, org_id, source_tenant_id, app_key);
    copy!(customer_id, subscription_id, transaction_id);
    (row.occurred_at, row.test) = (event.occurred_at, event.test);
}

/// Also counts them in the totals.
pub async fn insert(tx: &mut WriteTx, deliveries: Vec<(&Delivery, Outcome<'_>)>) -> Result<()> {
    let mut rows = Rows::new("paddle_webhook_ingress_logs", &format!("{COLUMNS}, search"));
    let mut totals = Totals::default();
    for (delivery, outcome) in deliveries {
        totals.add(delivery, delivery.error.is_some() || outcome.processing_error.is_some(), 1);
        rows.push(cells(delivery, outcome));
    }
    rows.insert(tx, "").await?;
    totals.save(tx).await
}

#[rustfmt::skip]
fn cells(it: &Delivery, outcome: Outcome) -> [Value; 30] {
    let Outcome { seq, event_key, duplicate, processing_error, written_at } = outcome;
    let searched = [
        &it.event_id, &it.notification_id, &it.customer_id, &it.subscription_id, &it.transaction_id, &it.org_id,
        &it.source_tenant_id,
    ];
    let search = searched.into_iter().filter_map(Option::as_deref).collect::<Vec<_>>().join("\n");
    values![
        seq, event_key, &it.id, it.provider, &it.route, &it.event_id, &it.event_type, &it.notification_id,
        &it.scope, &it.origin, it.signature_status.as_str(), it.handler.as_str(), it.http_status,
        it.error.as_deref().or(processing_error), processing_error, &it.org_id, &it.source_tenant_id, &it.app_key,
        &it.customer_id, &it.subscription_id, &it.transaction_id, it.received_at, it.occurred_at, duplicate,
        it.diagnosis.map(|it| it.as_str()), it.test, &it.rescued_as, &it.sender_address,
        (written_at - it.received_at + it.handling_micros).max(0), super::search::fold(&search),
    ]
}

impl FromRow for Logged {
    fn from_row(row: &mut Row) -> Result<Self> {
        macro_rules! delivery {
            ($($field:ident),*) => { Delivery { $($field: row.take()?),* } };
        }
        let (seq, event_key) = row.take()?;
        #[rustfmt::skip]
        let delivery = delivery!(
            id, provider, route, event_id, event_type, notification_id, scope, origin, signature_status, handler,
            http_status, error, processing_error, org_id, source_tenant_id, app_key, customer_id, subscription_id,
            transaction_id, received_at, occurred_at, duplicate, diagnosis, test, rescued_as, sender_address,
            handling_micros
        );
        Ok(Self { seq, event_key, delivery })
    }
}

pub async fn by_id(db: &Db, id: &str) -> Result<Logged> {
    let missing = || crate::Error::NotFound("delivery");
    let id = Uuid::try_parse(id.trim()).map_err(|_| missing())?;
    let micros = (id.as_u128() >> 80) as i64 * 1000;
    sql(format!("select {COLUMNS} from paddle_webhook_ingress_logs where received_at between $1 and $2 and id = $3"))
        .bind_all(values![micros, micros + 999, id.to_string()])
        .first(db)
        .await?
        .ok_or_else(missing)
}

pub async fn mark_rescued(tx: &mut Conn, seq: i64, rescued_as: &str) -> Result<()> {
    let update = sql("update paddle_webhook_ingress_logs set rescued_as = $2 where seq = $1");
    update.bind(seq).bind(rescued_as).run(tx).await.map(drop)
}

pub async fn set_error(tx: &mut Conn, received_at: Time, id: &str, error: &str) -> Result<()> {
    let update = sql("update paddle_webhook_ingress_logs set error = $3 where received_at = $1 and id = $2");
    update.bind_all(values![received_at, id, error]).run(tx).await.map(drop)
}

/// On the event's rows that have one. Without an error, they no longer count as failed.
pub async fn replace_processing_error(tx: &mut WriteTx, event_key: &str, error: Option<&str>) -> Result<()> {
    let update = sql("update paddle_webhook_ingress_logs set processing_error = $2
         where event_key = $1 and processing_error is not null returning ");
    let rows: Vec<Logged> = update.then(COLUMNS).bind(event_key).bind(error).all(&mut *tx).await?;
    let mut totals = Totals::default();
    for row in rows.iter().filter(|row| !row.has_error()) {
        totals.add(&row.delivery, true, -1);
        totals.add(&row.delivery, false, 1);
    }
    totals.save(tx).await
}

/// The rows that don't show their event's processing error, with that error.
pub async fn lacking_errors(db: &Db) -> Result<Vec<(i64, String)>> {
    let lacking = "select log.seq, event.processing_error from paddle_webhook_ingress_logs as log
        join paddle_webhook_events as event on event.event_id = log.event_key
        where event.processing_error is not null and log.processing_error is null";
    sql(lacking).all(db).await
}

pub async fn add_processing_error(tx: &mut Conn, seq: i64, error: &str) -> Result<()> {
    let update =
        sql("update paddle_webhook_ingress_logs set processing_error = $2, error = coalesce(error, $2) where seq = $1");
    update.bind(seq).bind(error).run(tx).await.map(drop)
}

/// The ledger's key of each delivery that has one, by the delivery's id.
pub async fn event_keys(db: &Db, deliveries: &[Delivery]) -> Result<HashMap<String, String>> {
    let times: Vec<i64> = deliveries.iter().map(|it| it.received_at.micros()).collect();
    let ids: Vec<String> = deliveries.iter().map(|it| it.id.clone()).collect();
    let query =
        sql("select id, event_key from paddle_webhook_ingress_logs where event_key is not null and received_at");
    Ok(query.among(times).then(" and id").among(ids).all::<(String, String)>(db).await?.into_iter().collect())
}

/// The ledger's keys for those of the newest `count` deliveries that entered it.
pub async fn newest_event_keys(db: &Db, count: usize) -> Result<Vec<String>> {
    let newest = sql("select event_key from paddle_webhook_ingress_logs order by seq desc limit $1").bind(count);
    Ok(newest.all::<Option<String>>(db).await?.into_iter().flatten().collect())
}
