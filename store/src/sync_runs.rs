//! The record of sync runs. A run holds a lease, whose holder is its id.

use billing::{SECOND, Time};
use wire::SyncRun;

use crate::{
    On, Result,
    db::{Db, sql, values},
    leases,
    leases::Lease,
    now,
};

const LEASE_NAME: &str = "sync";
const LEASE: i64 = 20 * SECOND;
const RUNS_KEPT: u32 = 20;

/// Newest first, and whether one is under way.
pub async fn recent(db: &Db) -> Result<(Vec<SyncRun>, bool)> {
    let conn = &mut db.snapshot().await?;
    let running = leases::holder(&mut *conn, LEASE_NAME).await?;
    let rows =
        sql("select id, started_at, finished_at, is_full, examined, recovered, error from sync_runs order by id desc");
    let rows: Vec<(String, Time, Option<Time>, _)> = rows.all(conn).await?;
    let runs = rows.into_iter().map(|(id, started_at, finished_at, (full, examined, recovered, error))| {
        let was_cut_off = finished_at.is_none() && Some(id) != running;
        let error = if was_cut_off { Some("It was cut off. The next run resumes.".to_owned()) } else { error };
        SyncRun { started_at, finished_at, full, examined, recovered, error }
    });
    Ok((runs.collect(), running.is_some()))
}

async fn any_started_after(on: impl Into<On<'_>>, time: Time) -> Result<bool> {
    Ok(sql("select id from sync_runs where started_at > $1 limit 1").bind(time).first::<String>(on).await?.is_some())
}

/// Keeps runs from starting, without being one. `None` while one is under way.
pub async fn hold_off(db: &Db) -> Result<Option<Lease>> {
    Lease::acquire(db, LEASE_NAME, LEASE).await
}

/// Records the run, unless another is under way or has started after `not_since`.
pub async fn start(db: &Db, run: &SyncRun, not_since: Time) -> Result<Option<Lease>> {
    // Most calls end here, without a write.
    if any_started_after(db, not_since).await? || leases::holder(db, LEASE_NAME).await?.is_some() {
        return Ok(None);
    }
    let mut tx = db.begin().await?;
    let Some(lease) = Lease::acquire(&mut tx, LEASE_NAME, LEASE).await? else { return Ok(None) };
    if any_started_after(&mut tx, not_since).await? {
        return Ok(None);
    }
    sql("insert into sync_runs (id, started_at, alive_at, is_full, examined, recovered) values ($1, $2, $2, $3, 0, 0)")
        .bind_all(values![&lease.holder, run.started_at, run.full])
        .run(&mut tx)
        .await?;
    let prune = sql("delete from sync_runs where id not in (select id from sync_runs order by id desc limit $1)");
    prune.bind(RUNS_KEPT).run(&mut tx).await?;
    tx.commit().await?;
    Ok(Some(lease))
}

/// Renews the lease, or releases it if the run has finished.
pub async fn update(db: &Db, lease: &Lease, run: &SyncRun) -> Result<()> {
    let mut tx = db.begin().await?;
    match run.finished_at {
        None => drop(lease.renew(&mut tx).await?),
        Some(_) => lease.clone().release(&mut tx).await?,
    }
    // Only a node of format 2 reads `alive_at`.
    sql("update sync_runs set alive_at = $2, finished_at = $3, examined = $4, recovered = $5, error = $6
         where id = $1 and finished_at is null")
    .bind_all(values![&lease.holder, now(), run.finished_at, run.examined, run.recovered, &run.error])
    .run(&mut tx)
    .await?;
    tx.commit().await
}

pub async fn last_success(db: &Db) -> Result<Option<Time>> {
    sql("select max(finished_at) from sync_runs where error is null").one(db).await
}
