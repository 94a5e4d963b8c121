//! A PostgreSQL database that other apps and roles use too.

use crate::harness::*;

const TABLES_IN: &str = "pg_tables WHERE schemaname =";

/// Roles belong to the whole server, so these stay.
fn grant_as_supabase_does(database: &Rented) {
    for role in ["anon", "authenticated", "sellers_reports"] {
        database.as_superuser().execute(&format!(
            "DO $$ BEGIN CREATE ROLE {role}; EXCEPTION WHEN duplicate_object OR unique_violation THEN END $$"
        ));
    }
    let defaults =
        ["ALL ON TABLES", "ALL ON SEQUENCES", "ALL ON FUNCTIONS"].map(|it| format!("{it} TO anon, authenticated"));
    for grant in defaults.iter().map(String::as_str).chain(["SELECT ON TABLES TO sellers_reports"]) {
        database.as_owner().execute(&format!("ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT {grant}"));
    }
}

/// Of every object in the schema, so that it covers whatever a migration adds.
fn open_to(role: &str, database: &Rented) -> i64 {
    database.as_owner().count(&format!(
        "(SELECT FROM pg_class WHERE relnamespace = 'public'::regnamespace AND CASE relkind
              WHEN 'i' THEN false WHEN 'S' THEN has_sequence_privilege('{role}', oid, 'usage, select, update')
              ELSE has_table_privilege('{role}', oid, 'select, insert, update, delete, truncate, references, trigger') END
          UNION ALL
          SELECT FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND has_function_privilege('{role}', oid, 'execute')
         ) AS open"
    ))
}

#[test]
fn browsers_roles_lose_paidups_tables_and_keep_the_apps_in_a_new_database_and_an_upgraded_one() {
    for is_upgrade in [false, true] {
        let Some(database) = Rented::create() else { return };
        grant_as_supabase_does(&database);
        database.as_owner().execute("CREATE TABLE todos (id serial)");
        if is_upgrade {
            database.install_format_1();
            let additions = "GRANT SELECT ON users TO PUBLIC; ALTER TABLE audit ADD number serial";
            database.as_owner().execute(additions);
            assert!(open_to("anon", &database) > 20);
        }
        Paidup::start_on(&database.url).assert_works_for("new");

        // The app's table and its sequence.
        assert_eq!(["anon", "authenticated"].map(|role| open_to(role, &database)), [2, 2]);
        let mut reports = database.as_superuser();
        reports.execute("SET ROLE sellers_reports");
        assert!(reports.count("paddle_webhook_events") > 0);
        assert_eq!(open_to("sellers_reports", &database), reports.count(&format!("{TABLES_IN} 'public'")));
    }
}

#[test]
fn beside_another_apps_tables_it_changes_nothing_and_works_in_a_schema_of_its_own() {
    let history =
        "CREATE TABLE _sqlx_migrations (version bigint); INSERT INTO _sqlx_migrations VALUES (20240101000000)";
    for (table, theirs) in [
        ("users", "CREATE TABLE users ()"),
        ("standing_ends", "CREATE TABLE standing_ends ()"),
        ("_sqlx_migrations", history),
    ] {
        let Some(database) = Rented::create() else { return };
        database.as_owner().execute(theirs);
        Paidup::refuses(&database.url, &["Another app's tables", table, "?schema="]);

        let mut paidup = Paidup::start_on(&format!("{}?schema=Our%20%22billing%22", database.url));
        paidup.assert_works_for("ada");
        paidup.restart();
        assert_eq!(paidup.reasons("ada"), ["active"]);
        assert_eq!(database.as_owner().count(&format!("{TABLES_IN} 'public'")), 1);
        assert_eq!(database.as_owner().count(r#""Our ""billing""".paddle_webhook_events"#), 1);
    }
}

#[test]
fn an_installation_in_the_default_schema_stays_there_with_a_warning() {
    let Some(database) = Rented::create() else { return };
    database.install_format_1();
    let mut paidup = Paidup::start_on(&format!("{}?schema=billing", database.url));
    assert_eq!(paidup.reasons("ada"), ["active"]);
    assert_mentions(&paidup.stop().output, &["already installed in the schema public"]);
    assert_eq!(database.as_owner().count("pg_namespace WHERE nspname = 'billing'"), 0);
}

#[test]
fn smoke_reads_the_schema_that_the_url_names() {
    let Some(database) = Rented::create() else { return };
    let url = format!("{}?schema=billing", database.url);
    let paidup = Paidup::start_on(&url);
    paidup.register_teams_and_ada();
    paidup.accept(&[active("ada")]);
    let report = paidup.run_with(&["smoke", "--run"], &[("PAIDUP_SMOKE_DATABASE_URL", &url)]).succeeds();
    assert_mentions(&report.output, &["The tables", "deliveries"]);
}

const LATIN1: &str = "ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0";

#[test]
fn a_new_installation_needs_an_encoding_that_holds_any_text() {
    let Some(latin1) = Rented::create_with("", LATIN1) else { return };
    Paidup::refuses(&latin1.url, &["LATIN1", "UTF-8"]);
    assert_eq!(latin1.as_owner().count(&format!("{TABLES_IN} 'public'")), 0);

    let bytes = Rented::create_with("", &LATIN1.replace("LATIN1", "SQL_ASCII")).unwrap();
    let paidup = Paidup::start_on(&bytes.url);
    paidup.accept(&[active("東京")]);
    assert_eq!(paidup.newest()["org_id"], "org_東京");
}

#[test]
fn in_an_older_latin1_database_text_that_cant_be_stored_is_named_and_costs_no_event() {
    let Some(database) = Rented::create_with("", LATIN1) else { return };
    database.install_format_1();
    let paidup = Paidup::start_on(&database.url);
    paidup.accept(&[active("new").with("data.custom_data.org_id", "org_東京")]);
    assert_eq!(paidup.reasons("東京"), ["active"]);
    let (_, sentence) = paidup.admin("PUT", "/orgs/org_a", json!({ "name": "東京", "admin_emails": [] })).refusal(400);
    assert_mentions(&sentence, &["encoding"]);
    paidup.assert_works_for("other");
}

#[test]
fn in_an_older_latin1_database_a_reply_that_cant_be_stored_is_escaped_and_its_message_sent_once() {
    use crate::channels::{TO_LOOPBACK, add_channel, http, settled};

    let Some(database) = Rented::create_with("", LATIN1) else { return };
    database.install_format_1();
    let (mut paidup, receiver) = (Paidup::start_on(&database.url), Mock::start(|_, _| answer(200, json!("東京"))));
    paidup.restart_with(&TO_LOOPBACK);
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.accept(&[active("new")]);
    assert_has(&settled(&paidup, &channel, 1), json!([{ "status": "success", "response_body": r#""\u6771\u4eac""# }]));
    assert_eq!(receiver.requests().len(), 1);
}

#[test]
fn no_secret_of_the_url_or_of_pgpass_reaches_the_log() {
    let (_socket, dead) = dead_port();
    let (server, mut paidup) = (dead.trim_start_matches("http://"), Paidup::stopped());
    paidup.write("pgpass", "127.0.0.1:hunter2\n*:*:*:hunter2\n");
    std::fs::set_permissions(paidup.file("pgpass"), std::os::unix::fs::PermissionsExt::from_mode(0o600)).unwrap();
    paidup.set(&[("PAIDUP_LOG", "trace"), ("PGPASSFILE", "pgpass")]);
    for (url, cause) in [
        (format!("postgres://ada:hunter2@{server}/db?sslpassword=hunter2&oauth_client_secret=hunter2"), "sslpassword"),
        (format!("postgres://ada@{server}/db?password=a&hunter2&sslpassword=b&hunter2=c"), "can't be opened"),
        (format!("postgres://ada@{server}/db"), "can't be opened"),
        (format!("postgres://{server}/hunter2@{server}/db"), "escaped"),
    ] {
        assert_omits(&paidup.run_with(&["serve"], &[("DATABASE_URL", &url)]).fails_with(&[cause]).output, &["hunter2"]);
    }
}

#[test]
fn a_delivery_is_synced_to_disk_though_the_role_turns_that_off() {
    let Some(database) = Rented::create() else { return };
    database.assert_deliveries_are_synced_through(&database.url);
}
