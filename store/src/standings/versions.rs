//! Each account's `version`, by which an app tells the newer of two answers.
//!
//! It follows the clock, as a count would go back when a backup is restored. It fits 31 bits until 2093.

use std::collections::HashMap;

use crate::{
    IdHash, Result,
    db::{Conn, sql},
    now,
};

/// 2025-01-01, in seconds since 1970.
const EPOCH: i64 = 1_735_689_600;

/// Of those that have a standing.
pub async fn current(tx: &mut Conn, ids: Vec<IdHash>) -> Result<HashMap<IdHash, i64>> {
    if ids.is_empty() {
        return Ok(HashMap::new());
    }
    let rows: Vec<(IdHash, i64)> = sql("select id, version from paidup_standings where id").among(ids).all(tx).await?;
    Ok(rows.into_iter().collect())
}

/// Makes each of `versions` the next one. It doesn't store them.
pub async fn raise(tx: &mut Conn, mut versions: Vec<&mut i64>) -> Result<()> {
    let Some(highest) = versions.iter().map(|it| **it).max() else { return Ok(()) };
    let seconds = now().seconds() - EPOCH;
    // A node of format 2 counts on from `access_version`, so that stays above every version.
    let update =
        "update counters set access_version = case when access_version < $1 then $1 else access_version + 1 end
        returning version_floor";
    let floor: i64 = sql(update).bind(seconds.max(highest + 1)).one(tx).await?;
    for version in &mut versions {
        **version = seconds.max(floor.max(**version) + 1);
    }
    Ok(())
}

pub async fn set(tx: &mut Conn, versions: Vec<(IdHash, i64)>) -> Result<()> {
    // Nearly all have the same one.
    let mut ids = HashMap::<i64, Vec<IdHash>>::new();
    versions.into_iter().for_each(|(id, version)| ids.entry(version).or_default().push(id));
    for (version, ids) in ids {
        sql("update paidup_standings set version = $1 where id").bind(version).among(ids).run(&mut *tx).await?;
    }
    Ok(())
}

/// For a standing that is about to be deleted, whose account may come back.
pub(super) async fn keep_above(tx: &mut Conn, id: IdHash) -> Result<()> {
    let Some(version) = current(tx, vec![id]).await?.remove(&id) else { return Ok(()) };
    sql("update counters set version_floor = $1 where version_floor < $1").bind(version).run(tx).await.map(drop)
}
