//! The installation's counters and notes to itself.

use crate::{
    Result,
    db::{Conn, Db, FromRow, On, Row, sql},
};

#[derive(Clone, Copy, Default)]
pub(crate) struct Counters {
    pub last_seq: i64,
    /// The first of the log numbers that were reserved.
    pub first_seq: i64,
    /// How many log numbers were taken by nodes that don't note their changes.
    pub unnoted_seqs: i64,
    pub catalog_seq: i64,
    pub cache_version: i64,
    pub channels_version: i64,
    pub reading: i64,
    pub erasures: i64,
    /// Well-formed signatures that failed since the last valid one.
    pub rejected_streak: i64,
}

const COUNTERS: &str =
    "last_seq, last_seq - noted_seqs, catalog_seq, cache_version, channels_version, reading, erasures, rejected_streak";

impl FromRow for Counters {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (last_seq, unnoted_seqs, catalog_seq, cache_version) = row.take()?;
        let (channels_version, reading, erasures, rejected_streak) = row.take()?;
        Ok(Self {
            last_seq,
            first_seq: last_seq + 1,
            unnoted_seqs,
            catalog_seq,
            cache_version,
            channels_version,
            reading,
            erasures,
            rejected_streak,
        })
    }
}

/// Begins a transaction that holds the counters' lock, and reserves `count` log numbers. As every node takes this lock
/// first, log numbers rise in the order of commits, and no two such transactions can deadlock.
pub(crate) async fn begin_locked(db: &Db, count: usize) -> Result<(Conn, Counters)> {
    lock(db.begin().await?, count).await
}

/// As [`begin_locked`], on the writer's connection.
pub(crate) async fn begin_locked_as_writer(db: &Db, count: usize) -> Result<(Conn, Counters)> {
    lock(db.begin_as_writer().await?, count).await
}

async fn lock(mut tx: Conn, count: usize) -> Result<(Conn, Counters)> {
    let reserve = sql("update counters set last_seq = last_seq + $1, noted_seqs = noted_seqs + $1 returning ");
    let counters: Counters = reserve.then(COUNTERS).bind(count).one(&mut tx).await?;
    Ok((tx, Counters { first_seq: counters.first_seq - count as i64, ..counters }))
}

pub(crate) async fn counters(on: impl Into<On<'_>>) -> Result<Counters> {
    sql("select ").then(COUNTERS).then(" from counters").brief().one(on).await
}

pub(crate) async fn set_catalog_seq(tx: &mut Conn, seq: i64) -> Result<()> {
    sql("update counters set catalog_seq = $1").bind(seq).run(tx).await.map(drop)
}

/// Makes every node forget what it has cached.
pub(crate) async fn raise_cache_version(tx: &mut Conn) -> Result<()> {
    sql("update counters set cache_version = cache_version + 1").run(tx).await.map(drop)
}

pub(crate) async fn set_reading(tx: &mut Conn, reading: i64) -> Result<()> {
    sql("update counters set reading = $1").bind(reading).run(tx).await.map(drop)
}

pub(crate) async fn count_erasure(tx: &mut Conn) -> Result<()> {
    sql("update counters set erasures = erasures + 1").run(tx).await.map(drop)
}

/// Gives the first of `count` new versions of `access.changed`.
pub(crate) async fn reserve_versions(tx: &mut Conn, count: usize) -> Result<i64> {
    let reserve = "update counters set access_version = access_version + $1 returning access_version - $1 + 1";
    sql(reserve).bind(count).one(tx).await
}

pub(crate) async fn last_seq(db: &Db) -> Result<i64> {
    sql("select last_seq from counters").one(db).await
}

pub(crate) async fn get(on: impl Into<On<'_>>, name: &str) -> Result<Option<String>> {
    sql("select value from state where name = $1").bind(name).first(on).await
}

pub(crate) async fn set(on: impl Into<On<'_>>, name: &str, value: &str) -> Result<()> {
    let upsert = "insert into state (name, value) values ($1, $2) on conflict (name) do update set value = $2";
    sql(upsert).bind(name).bind(value).run(on).await.map(drop)
}

pub(crate) async fn set_rejected_streak(tx: &mut Conn, streak: i64) -> Result<()> {
    sql("update counters set rejected_streak = $1").bind(streak).run(tx).await.map(drop)
}

pub(crate) async fn remove(on: impl Into<On<'_>>, name: &str) -> Result<()> {
    sql("delete from state where name = $1").bind(name).run(on).await.map(drop)
}
