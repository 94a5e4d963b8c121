//! The installation's counters and notes to itself.

use crate::{
    Result,
    db::{Conn, Db, On, sql},
};

pub(crate) struct Counters {
    /// The first of the log numbers that were reserved.
    pub first_seq: i64,
    pub channels_version: i64,
    /// Well-formed signatures that failed since the last valid one.
    pub rejected_streak: i64,
}

/// Begins a transaction that holds the counters' lock, and reserves `count` log numbers. As every node takes this lock
/// first, log numbers rise in the order of commits, and no two such transactions can deadlock.
pub(crate) async fn begin_locked(db: &Db, count: usize) -> Result<(Conn, Counters)> {
    let mut tx = db.begin().await?;
    let (first_seq, channels_version, rejected_streak) = sql(
        "update counters set last_seq = last_seq + $1 returning last_seq - $1 + 1, channels_version, rejected_streak",
    )
    .bind(count)
    .one(&mut tx)
    .await?;
    Ok((tx, Counters { first_seq, channels_version, rejected_streak }))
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
