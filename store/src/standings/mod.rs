//! Each account's current answer, kept for lists and for `access.changed`. Only the projector works them out.

mod class;
pub mod dismissals;
pub mod format_1;
pub mod history_run;
mod list;
pub mod subscriptions;
pub mod versions;

use std::collections::HashMap;

use billing::{Time, access::Lookup, clip, findings::FindingKind};
pub use class::{AppClass, Class};
pub use list::{counts, page};
use subscriptions::SubscriptionRow;
use wire::Standing;

use crate::{
    Error, IdHash, Result, WriteTx,
    blocking::off_thread,
    db::{Conn, Db, FromRow, On, Row, Rows, sql, values},
    ledger::hashes,
    state,
};

/// What an account that has nothing left is filed under.
const UNLISTED: i64 = 0;

/// What is compared when an account is projected again.
#[derive(Clone)]
pub struct StandingRow {
    pub id: IdHash,
    pub account: Lookup,
    pub class: i64,
    pub version: i64,
    /// Of what `access.changed` tells of.
    pub digest: i64,
    /// Of everything that is stored.
    pub content: i64,
    /// A bit for each kind of finding that it has.
    pub flags: i64,
    /// When a finding appeared of which no alert has told yet.
    pub flagged_at: Option<Time>,
    pub recheck_at: Option<Time>,
    /// The [`history_run`] that brought it, until it is announced. Otherwise 0.
    pub history_run: i64,
}

const ROW_COLUMNS: &str = "id, class, version, digest, content, flags, flagged_at, recheck_at, history_run, account";

impl FromRow for StandingRow {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (id, class, version, digest, content, flags) = row.take()?;
        let (flagged_at, recheck_at, history_run, account): (_, _, _, Vec<u8>) = row.take()?;
        let account = serde_json::from_slice(&account).map_err(Error::corrupt)?;
        Ok(Self { id, account, class, version, digest, content, flags, flagged_at, recheck_at, history_run })
    }
}

/// A standing, ready to be written.
pub struct Record {
    pub row: StandingRow,
    /// The class that it leaves.
    pub old_class: Option<i64>,
    /// `None` if it has nothing left.
    pub class: Option<Class>,
    pub search: String,
    /// By app.
    pub ends: Vec<(Option<String>, Time)>,
    /// A [`Standing`] as JSON. Its version is kept apart.
    pub document: Vec<u8>,
    pub subscriptions: Vec<SubscriptionRow>,
}

pub async fn among(db: &Db, ids: Vec<IdHash>) -> Result<Vec<StandingRow>> {
    sql("select ")
        .then(ROW_COLUMNS)
        .then(" from paidup_standings where id")
        .among(ids)
        .all(&mut db.look_up().await?)
        .await
}

/// Each with its own version, as both come from one read.
pub async fn documents(on: impl Into<On<'_>>, ids: Vec<IdHash>) -> Result<HashMap<IdHash, Standing>> {
    let rows = sql("select id, version, document from standing_documents join paidup_standings using (id) where id");
    let rows: Vec<(IdHash, i64, Vec<u8>)> = rows.among(ids).all(on).await?;
    let read = |(id, version, document): &(IdHash, i64, Vec<u8>)| {
        Ok((*id, Standing { version: *version, ..serde_json::from_slice(document).map_err(Error::corrupt)? }))
    };
    off_thread(rows.len(), || rows.iter().map(read).collect())
}

pub async fn ids_after(db: &Db, after: IdHash, limit: usize) -> Result<Vec<IdHash>> {
    sql("select id from paidup_standings where id > $1 order by id limit $2").bind(after).bind(limit).all(db).await
}

/// Those that the clock has changed.
pub async fn due(db: &Db, billing_now: Time, limit: usize) -> Result<Vec<IdHash>> {
    let due = "select id from paidup_standings where recheck_at <= $1 order by recheck_at limit $2";
    sql(due).bind(billing_now).bind(limit).all(db).await
}

pub async fn next_due(db: &Db) -> Result<Option<Time>> {
    sql("select min(recheck_at) from paidup_standings where recheck_at is not null").one(db).await
}

pub async fn recheck_later(db: &Db, id: IdHash, at: Time) -> Result<()> {
    sql("update paidup_standings set recheck_at = $2, content = 0 where id = $1")
        .bind(id)
        .bind(at)
        .run(db)
        .await
        .map(drop)
}

/// Some of those with a finding that appeared before `time`, with their flags.
pub async fn flagged_before(db: &Db, time: Time) -> Result<Vec<(IdHash, i64)>> {
    sql("select id, flags from paidup_standings where flagged_at <= $1 order by flagged_at limit 500")
        .bind(time)
        .all(db)
        .await
}

pub async fn clear_flagged(tx: &mut Conn, ids: Vec<IdHash>) -> Result<()> {
    sql("update paidup_standings set flagged_at = null where id").among(ids).run(tx).await.map(drop)
}

pub async fn save(tx: &mut WriteTx, records: Vec<Record>) -> Result<()> {
    let replaced: Vec<_> = records.iter().filter(|it| it.old_class.is_some()).map(|it| it.row.id).collect();
    if !replaced.is_empty() {
        sql("delete from standing_ends where id").among(replaced.clone()).run(&mut *tx).await?;
    }
    let mut rows = Rows::new("paidup_standings", &format!("{ROW_COLUMNS}, sort_key, search"));
    let mut documents = Rows::new("standing_documents", "id, document");
    let mut all_ends = Rows::new("standing_ends", "id, app, ends_at");
    let (mut moves, mut all_subscriptions) = (class::Moves::default(), Vec::new());
    for Record { row, old_class, class, search, ends, document, subscriptions } in records {
        let StandingRow { id, account, version, digest, content, flags, flagged_at, recheck_at, history_run, .. } = row;
        let sort_key = clip(account.value(), 100).to_lowercase().into_bytes();
        let account = serde_json::to_vec(&account).map_err(Error::internal)?;
        let class = moves.add(old_class, class.as_ref());
        rows.push(values![
            id,
            class,
            version,
            digest,
            content,
            flags,
            flagged_at,
            recheck_at,
            history_run,
            account,
            sort_key,
            search.into_bytes()
        ]);
        documents.push(values![id, document]);
        all_subscriptions.extend(subscriptions.into_iter().map(|it| (id, it)));
        for (app_key, ends_at) in ends {
            all_ends.push(values![id, app_hash(app_key.as_deref()), ends_at]);
        }
    }
    let columns =
        ["class", "version", "digest", "content", "flags", "flagged_at", "recheck_at", "history_run", "search"];
    let changes = columns.map(|column| format!("{column} = excluded.{column}")).join(", ");
    rows.insert(tx, &format!("on conflict (id) do update set {changes}")).await?;
    documents.insert(tx, "on conflict (id) do update set document = excluded.document").await?;
    all_ends.insert(tx, "").await?;
    subscriptions::save(tx, replaced, all_subscriptions).await?;
    moves.save(tx).await
}

/// Takes the buyer's email, name and company out of these standings at once. The projector then works them out again.
pub async fn forget_buyer(tx: &mut WriteTx, ids: Vec<IdHash>) -> Result<()> {
    tx.changed.live.subjects.extend(&ids);
    state::count_erasure(tx).await?;
    subscriptions::forget_buyers(tx, ids.clone()).await?;
    for (id, mut standing) in documents(&mut *tx, ids).await? {
        for finding in standing.findings.iter_mut().filter(|it| it.kind == FindingKind::InvoiceOverdue) {
            finding.sentence = "An invoice is overdue.".into();
        }
        let search = standing.account.value().to_lowercase().into_bytes();
        let document = serde_json::to_vec(&Standing { email: None, name: None, company: None, ..standing })
            .map_err(Error::internal)?;
        sql("update standing_documents set document = $2 where id = $1").bind(id).bind(document).run(&mut *tx).await?;
        sql("update paidup_standings set search = $2, content = 0 where id = $1")
            .bind(id)
            .bind(search)
            .run(&mut *tx)
            .await?;
    }
    Ok(())
}

pub async fn delete(tx: &mut WriteTx, id: IdHash) -> Result<()> {
    versions::keep_above(tx, id).await?;
    let class = sql("delete from paidup_standings where id = $1 returning class").bind(id).first(&mut *tx).await?;
    for others in ["standing_documents where id", "standing_ends where id", "paidup_dismissals where account"] {
        sql(format!("delete from {others} = $1")).bind(id).run(&mut *tx).await?;
    }
    subscriptions::save(tx, vec![id], Vec::new()).await?;
    let mut moves = class::Moves::default();
    moves.add(class, None);
    moves.save(tx).await
}

fn app_hash(app_key: Option<&str>) -> i64 {
    hashes::hash("app", app_key.unwrap_or_default())
}
