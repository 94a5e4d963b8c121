//! The installation's counters and notes to itself.

use crate::{
    Result,
    db::{Conn, Db, FromRow, On, Row, sql},
};

#[derive(Clone, Copy, Default)]
pub struct Counters {
    pub last_seq: i64,
    pub catalog_seq: i64,
    pub cache_version: i64,
    pub channels_version: i64,
    /// A hash of the parser version and the settings that events are to be read with.
    pub parser: i64,
    pub erasures: i64,
    /// Well-formed signatures that failed since the last valid one.
    pub rejected_streak: i64,
}

const COUNTERS: &str = "last_seq, catalog_seq, cache_version, channels_version, reading, erasures, rejected_streak";

impl FromRow for Counters {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (last_seq, catalog_seq, cache_version) = row.take()?;
        let (channels_version, parser, erasures, rejected_streak) = row.take()?;
        Ok(Self { last_seq, catalog_seq, cache_version, channels_version, parser, erasures, rejected_streak })
    }
}

/// Also takes the write lock. The table refuses a writer that doesn't raise `noted_seqs` too, as one of format 1.
pub(crate) async fn reserve_seqs(tx: &mut Conn, count: i64) -> Result<Counters> {
    let reserve = sql("update counters set last_seq = last_seq + $1, noted_seqs = noted_seqs + $1 returning ");
    reserve.then(COUNTERS).bind(count).one(tx).await
}

pub async fn counters(on: impl Into<On<'_>>) -> Result<Counters> {
    sql("select ").then(COUNTERS).then(" from counters").brief().one(on).await
}

pub(crate) async fn set_catalog_seq(tx: &mut Conn, seq: i64) -> Result<()> {
    sql("update counters set catalog_seq = $1").bind(seq).run(tx).await.map(drop)
}

/// Makes every node forget what it has cached.
pub(crate) async fn renew_cache_version(tx: &mut Conn) -> Result<()> {
    sql("update counters set cache_version = $1").bind(nonce()).run(tx).await.map(drop)
}

/// Makes every node's writer read the channels again.
pub(crate) async fn renew_channels_version(tx: &mut Conn) -> Result<()> {
    sql("update counters set channels_version = $1").bind(nonce()).run(tx).await.map(drop)
}

/// A count could come again after a failover that lost a commit. It is small enough for a node of format 2 to add to.
pub(crate) fn nonce() -> i64 {
    rand::random_range(1..1 << 48)
}

pub async fn set_parser(tx: &mut Conn, parser: i64) -> Result<()> {
    sql("update counters set reading = $1").bind(parser).run(tx).await.map(drop)
}

pub(crate) async fn count_erasure(tx: &mut Conn) -> Result<()> {
    sql("update counters set erasures = erasures + 1").run(tx).await.map(drop)
}

pub async fn last_seq(db: &Db) -> Result<i64> {
    sql("select last_seq from counters").one(db).await
}

pub async fn get(on: impl Into<On<'_>>, name: &str) -> Result<Option<String>> {
    sql("select value from state where name = $1").bind(name).first(on).await
}

pub async fn set(on: impl Into<On<'_>>, name: &str, value: &str) -> Result<()> {
    let upsert = "insert into state (name, value) values ($1, $2) on conflict (name) do update set value = $2";
    sql(upsert).bind(name).bind(value).run(on).await.map(drop)
}

pub async fn set_rejected_streak(tx: &mut Conn, streak: i64) -> Result<()> {
    sql("update counters set rejected_streak = $1").bind(streak).run(tx).await.map(drop)
}

pub async fn remove(on: impl Into<On<'_>>, name: &str) -> Result<()> {
    sql("delete from state where name = $1").bind(name).run(on).await.map(drop)
}
