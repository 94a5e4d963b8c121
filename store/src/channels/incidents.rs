//! An incident opens at a failure, and closes after an hour without one.

use billing::HOUR;
use wire::Alert;

use crate::{Result, WriteTx, db::sql, now};

/// Keeps an open incident open, and says whether there is one.
pub async fn prolong(tx: &mut WriteTx, alert: Alert, scope: &str) -> Result<bool> {
    let update = sql("update incidents set last_failure_at = $2 where name = $1 and last_failure_at > $3");
    Ok(update.bind(format!("{alert}{scope}")).bind(now()).bind(now() - HOUR).run(tx).await? > 0)
}

pub async fn open(tx: &mut WriteTx, alert: Alert, scope: &str) -> Result<()> {
    let upsert = sql("insert into incidents (name, last_failure_at) values ($1, $2)
         on conflict (name) do update set last_failure_at = $2");
    upsert.bind(format!("{alert}{scope}")).bind(now()).run(tx).await.map(drop)
}
