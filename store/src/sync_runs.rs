//! The record of sync runs, which is also the lease that lets one node sync at a time.

use std::time::Duration;

use billing::SECOND;
use billing::Time;
use wire::SyncRun;

use crate::Result;
use crate::db::Db;
use crate::db::sql;
use crate::db::values;
use crate::new_id;
use crate::now;

/// A run that has shown no sign of life for this long was cut off.
const LEASE: i64 = 20 * SECOND;
pub const HEARTBEAT: Duration = Duration::from_secs(3);
const RUNS_KEPT: u32 = 20;

/// Newest first, and whether one is under way.
pub async fn recent(db: &Db) -> Result<(Vec<SyncRun>, bool)> {
    let rows = sql(
        "select alive_at, started_at, finished_at, is_full, examined, recovered, error from sync_runs order by id desc",
    );
    let rows: Vec<(Time, Time, Option<Time>, _)> = rows.all(db).await?;
    let mut running = false;
    let mut runs = Vec::new();
    for (alive_at, started_at, finished_at, (full, examined, recovered, mut error)) in rows {
        if finished_at.is_none() && now() - alive_at < LEASE {
            running = true;
        } else if finished_at.is_none() {
            error = Some("It was cut off. The next run resumes.".to_owned());
        }
        runs.push(SyncRun { started_at, finished_at, full, examined, recovered, error });
    }
    Ok((runs, running))
}

/// Records the run and gives its id, unless another is under way or has started within `rest`.
pub async fn start(db: &Db, run: &SyncRun, rest: i64) -> Result<Option<String>> {
    let rival = sql("select id from sync_runs where (finished_at is null and alive_at > $1) or started_at > $2");
    let rival = rival.bind(now() - LEASE).bind(if rest == 0 { Time::MAX } else { now() - rest });
    if rival.clone().first::<String>(db).await?.is_some() {
        return Ok(None);
    }
    let mut tx = db.lock().await?;
    if rival.first::<String>(&mut tx).await?.is_some() {
        return Ok(None);
    }
    let id = new_id();
    sql("insert into sync_runs (id, started_at, alive_at, is_full, examined, recovered) values ($1, $2, $2, $3, 0, 0)")
        .bind_all(values![&id, run.started_at, run.full])
        .run(&mut tx)
        .await?;
    let prune = sql("delete from sync_runs where id not in (select id from sync_runs order by id desc limit $1)");
    prune.bind(RUNS_KEPT).run(&mut tx).await?;
    tx.commit().await?;
    Ok(Some(id))
}

pub async fn update(db: &Db, id: &str, run: &SyncRun) -> Result<()> {
    sql("update sync_runs set alive_at = $2, finished_at = $3, examined = $4, recovered = $5, error = $6
             where id = $1 and finished_at is null")
    .bind_all(values![id, now(), run.finished_at, run.examined, run.recovered, &run.error])
    .run(db)
    .await
    .map(drop)
}

pub async fn last_success(db: &Db) -> Result<Option<Time>> {
    sql("select max(finished_at) from sync_runs where error is null").one(db).await
}
