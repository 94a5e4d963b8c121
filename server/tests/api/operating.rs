//! Backup, copy, rebuild and upgrade.

use std::thread;

use crate::harness::*;

/// On SQLite whatever the other tests run on, with something in most tables.
fn lived_in() -> Paidup {
    let mut paidup = Paidup::stopped();
    paidup.restart_with(&[("DATABASE_URL", &sqlite_url(&paidup.file("lived-in.db")))]);
    paidup.register_teams_and_ada();
    paidup.as_user("ada@example.com", "member");
    paidup.new_key("read");
    paidup.change("PUT", "/links/sub_bob", json!({ "org_id": "org_ada" }));
    paidup.change("PUT", "/apps/notes", json!({}));
    paidup.change("PUT", "/apps/notes/plans/pro", json!({ "features": ["export"] }));
    let grant = json!({ "org_id": "org_ada", "app_key": "notes", "plan": "pro", "reason": "Goodwill" });
    paidup.change("PUT", "/grants/goodwill", grant);
    paidup.accept(&[active("ada"), active("ada"), payment("ada", -20), active("bob"), orphan("cy"), product("a")]);
    paidup.deliver_signed_by("the next secret", &active("held"));
    paidup
}

fn everything(paidup: &Paidup) -> Vec<Value> {
    let paths = [
        "/paddle-webhooks",
        "/paddle-webhooks?q=ada",
        "/paddle-webhooks?errors=true",
        "/apps",
        "/users",
        "/keys",
        "/grants",
    ];
    paths.map(|path| paidup.read(path)).into_iter().chain([paidup.access("org_id=org_ada")]).collect()
}

#[test]
fn a_backup_taken_while_serving_is_a_whole_installation() {
    let paidup = lived_in();
    paidup.run(&["backup", "it's a backup.db"]).succeeds();
    paidup.run(&["backup", "it's a backup.db"]).fails_with(&["it's a backup.db"]);

    let mut restored = paidup.twin();
    restored.restart_with(&[("DATABASE_URL", &sqlite_url(&paidup.file("it's a backup.db")))]);
    assert_eq!(everything(&restored), everything(&paidup));
}

#[test]
fn a_rebuild_derives_the_same_again() {
    let mut paidup = lived_in();
    let before = everything(&paidup);
    paidup.stop();
    paidup.run(&["rebuild"]).succeeds();
    paidup.restart();
    assert_eq!(everything(&paidup), before);
}

#[test]
fn deliveries_during_a_rebuild_an_erasure_and_a_backup_are_all_stored_and_counted() {
    let paidup = Paidup::start();
    let mut buyers: Vec<_> = (0..300).map(|number| format!("early_{number}")).collect();
    paidup.accept_in_parallel(&buyers.iter().map(|buyer| active(buyer)).collect::<Vec<_>>());
    paidup.accept(&[customer("early_0", -20, "lovelace@example.com")]);

    thread::scope(|scope| {
        let upkeep = scope.spawn(|| {
            paidup.run(&["rebuild"]).succeeds();
            paidup.change("DELETE", "/customers/ctm_early_0/personal-data", json!({}));
            if !on_postgres() {
                paidup.run(&["backup", "backup.db"]).succeeds();
            }
        });
        while !upkeep.is_finished() {
            let buyer = format!("late_{}", buyers.len());
            paidup.accept(&[active(&buyer)]);
            buyers.push(buyer);
        }
    });

    assert_eq!(paidup.total(""), buyers.len() as u64 + 1);
    for buyer in &buyers {
        assert_eq!(paidup.access(&format!("org_id=org_{buyer}"))["active"], true, "{buyer}");
    }
    wait_until("every buyer to be listed", || paidup.read("/standings")["total"] == buyers.len());
}

#[test]
fn copy_moves_everything_to_postgres_and_refuses_a_target_with_data() {
    if !on_postgres() {
        return;
    }
    let (mut source, mut target) = (lived_in(), Paidup::stopped());
    let before = everything(&source);
    source.stop();
    source.database().execute(
        "CREATE TABLE _litestream_seq (id INTEGER PRIMARY KEY, seq INTEGER); INSERT INTO _litestream_seq VALUES (1, 7);
         CREATE TABLE _litestream_lock (id INTEGER)",
    );
    let report = source.run(&["copy", "--to", target.database_url()]).succeeds().stdout;
    let tables = target.database().count("pg_tables WHERE schemaname = 'public' AND tablename <> '_sqlx_migrations'");
    assert_eq!(report.lines().filter(|line| line.starts_with(' ')).count() as i64, tables);
    source.run(&["copy", "--to", target.database_url()]).fails_with(&["data"]);

    target.restart_with(&[("PADDLE_WEBHOOK_SECRET", &format!("{SECRET},the next secret"))]);
    assert_eq!(everything(&target), before);
    target.log_in("ada@example.com", PASSWORD).data();
    target.accept(&[active("new"), active("ada")]);
    assert_has(&target.deliveries("limit=2")["logs"], json!([{ "duplicate": true }, { "org_id": "org_new" }]));
    assert_eq!(target.change("POST", "/paddle-webhooks/retry?signatureStatus=invalid", json!({}))["processed"], 1);
    target.run(&["backup", "backup.db"]).fails_with(&["pg_dump"]);
}

#[test]
fn a_database_newer_than_the_program_is_refused() {
    let mut paidup = Paidup::start();
    paidup.stop();
    paidup.database().execute(
        "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
         SELECT 9999, 'from the future', success, checksum, 0 FROM _sqlx_migrations LIMIT 1",
    );
    paidup.run(&["serve"]).fails_with(&["newer"]);
}
