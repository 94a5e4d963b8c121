//! What the emulator saves, and its reset, which is the one thing besides erasure that rewrites the ledger.

use crate::{
    Conn, Db, Result, WriteTx,
    db::{Rows, sql, values},
    state,
};

/// A kind, an id, and what the emulator has to say of it.
pub type Record = (String, String, Option<Vec<u8>>);

/// All that is known of buyers, or is derived from that.
#[rustfmt::skip]
const FORGOTTEN: [&str; 21] = [
    "paddle_webhook_events", "edges", "links", "paddle_webhook_ingress_logs", "log_totals", "held_bodies", "messages",
    "attempts", "incidents", "access_pending", "access_known", "sync_runs", "paidup_checkouts", "paidup_erasures",
    "paidup_standings", "standing_documents", "standing_classes", "standing_ends", "paidup_dismissals",
    "paidup_trial_notices", "paidup_subscriptions",
];

/// Those of one kind, or all.
pub async fn load(db: &Db, kind: Option<&str>) -> Result<Vec<Record>> {
    let all = sql("select kind, id, record from paidup_emulator");
    let rows: Vec<(String, Vec<u8>, _)> = match kind {
        Some(kind) => all.then_with(" where kind = ?", kind).all(db).await?,
        None => all.all(db).await?,
    };
    Ok(rows.into_iter().map(|(kind, id, record)| (kind, String::from_utf8_lossy(&id).into_owned(), record)).collect())
}

/// A record without content is deleted.
pub async fn save(tx: &mut Conn, records: Vec<Record>) -> Result<()> {
    let (mut rows, mut deleted) = (Rows::new("paidup_emulator", "name, kind, id, record"), Vec::new());
    for (kind, id, record) in records {
        // An id is the user's text, which a database of some encodings couldn't hold as text.
        let name = format!("{kind} {}", id.escape_default());
        match record {
            Some(record) => rows.push(values![name, kind, id.into_bytes(), record]),
            None => deleted.push(name),
        }
    }
    rows.insert(tx, "on conflict (name) do update set record = excluded.record").await?;
    if !deleted.is_empty() {
        sql("delete from paidup_emulator where name").among(deleted).run(tx).await?;
    }
    Ok(())
}

pub async fn forget_accounts(tx: &mut WriteTx) -> Result<()> {
    // An account that comes back must not get a version that an app has already seen.
    let counters = "update counters set held_bytes = 0, rejected_streak = 0, version_floor = coalesce(
        (select max(version) from paidup_standings where version > version_floor), version_floor)";
    sql(counters).run(&mut *tx).await?;
    for table in FORGOTTEN.into_iter().chain(["paidup_emulator"]) {
        sql(format!("delete from {table}")).run(&mut *tx).await?;
    }
    // As after an erasure, nothing that was read before this may be written after it.
    state::count_erasure(tx).await?;
    tx.changed.everything = true;
    Ok(())
}

#[cfg(test)]
#[tokio::test]
async fn a_reset_has_decided_on_every_table() {
    #[rustfmt::skip]
    const KEPT: [&str; 18] = [
        "_sqlx_migrations", "counters", "state", "apps", "paidup_plans", "orgs", "org_admins", "users", "sessions",
        "paidup_recovery_codes", "api_keys", "paidup_credential_uses", "audit", "channels", "log_search",
        "paidup_changes", "paidup_leases", "paidup_emulator",
    ];
    let folder = tempfile::tempdir().unwrap();
    let db = Db::open(&crate::Database::Sqlite(folder.path().join("paidup.db"))).await.unwrap();
    let tables = sql("select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*' order by name");
    let mut decided = [&FORGOTTEN[..], &KEPT[..]].concat();
    decided.sort_unstable();
    assert_eq!(tables.all::<String>(&db).await.unwrap(), decided);
}
