//! Paidup behind a real PgBouncer.

use std::{
    fs::Permissions,
    net::TcpStream,
    os::unix::fs::{MetadataExt, PermissionsExt},
    process::Command,
    thread,
};

use tempfile::TempDir;

use crate::harness::*;

struct PgBouncer {
    url: String,
    _process: Process,
    _directory: TempDir,
}

fn command() -> Command {
    let mut command = clean_command("pgbouncer");
    // Debian keeps it where an ordinary user's PATH doesn't look.
    command.env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap()));
    command
}

/// From 1.21 on.
fn can_keep_prepared_statements() -> bool {
    let version = run(command().arg("--version")).succeeds().stdout;
    let mut numbers = version.split(|it: char| !it.is_ascii_digit()).filter_map(|it| it.parse::<u32>().ok());
    (numbers.next(), numbers.next()) >= (Some(1), Some(21))
}

const KEEPS_STATEMENTS: &str = "pool_mode = transaction\nmax_prepared_statements = 200\nserver_round_robin = 1";

/// `None` on SQLite, or if PgBouncer is too old, which is then said.
fn for_transaction_mode() -> Option<Rented> {
    let database = Rented::create()?;
    if can_keep_prepared_statements() {
        return Some(database);
    }
    skip("it needs PgBouncer 1.21 or later");
    None
}

impl PgBouncer {
    fn before(database: &Rented, settings: &str) -> Self {
        let (directory, port, (host, server_port)) = (TempDir::new().unwrap(), free_port(), database.server());
        let (users, ini) = (directory.path().join("users"), directory.path().join("pgbouncer.ini"));
        std::fs::set_permissions(&directory, Permissions::from_mode(0o755)).unwrap();
        std::fs::write(&users, format!("\"{0}\" \"{0}\"\n", database.name)).unwrap();
        let listening = format!("listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =");
        let login = format!("auth_type = trust\nauth_file = {}", users.display());
        let databases = format!("[databases]\n* = host={host} port={server_port}");
        std::fs::write(&ini, format!("{databases}\n[pgbouncer]\n{listening}\n{login}\n{settings}\n")).unwrap();

        let mut command = command();
        // It refuses to run as root.
        if ini.metadata().unwrap().uid() == 0 {
            command.args(["-u", "postgres"]);
        }
        let mut process = Process::spawn(command.arg(ini), b"");
        wait_until("PgBouncer to listen", || {
            assert!(process.is_running());
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        Self { url: database.url_through(port), _process: process, _directory: directory }
    }

    /// As the next client of a pool of one finds the server's connection.
    #[track_caller]
    fn assert_nothing_is_left(&self) {
        let left = "select name from pg_settings where source = 'session'
                and name not in ('application_name', 'client_encoding', 'DateStyle', 'TimeZone')
            union all select name from pg_prepared_statements where name like 'sqlx%'
            union all select locktype from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()";
        let found = run(clean_command(postgres_program("psql")).args(["-XAtc", left, &self.url])).succeeds();
        assert_eq!(found.stdout, "");
    }
}

#[test]
fn session_mode_works_as_it_comes() {
    let Some(database) = Rented::create() else { return };
    let pooler = PgBouncer::before(&database, "pool_mode = session");
    Paidup::start_on(&format!("{}?schema=billing", pooler.url)).assert_works_for("ada");
}

#[test]
fn transaction_mode_is_refused_where_prepared_statements_are_not_kept() {
    let Some(database) = Rented::create() else { return };
    let forgets = if can_keep_prepared_statements() { "max_prepared_statements = 0" } else { "" };
    let pooler = PgBouncer::before(&database, &format!("pool_mode = transaction\ndefault_pool_size = 1\n{forgets}"));
    Paidup::refuses(&pooler.url, &["pooler", "prepared statements"]);
    pooler.assert_nothing_is_left();
    assert_eq!(database.as_owner().count("pg_tables WHERE schemaname = 'public'"), 0);
}

#[test]
fn transaction_mode_works_where_they_are_kept_and_leaves_no_setting_behind() {
    for (size, parameters) in [(1, ""), (1, "?schema=billing"), (4, "?schema=billing")] {
        let Some(database) = for_transaction_mode() else { return };
        let pooler = PgBouncer::before(&database, &format!("{KEEPS_STATEMENTS}\ndefault_pool_size = {size}"));
        let mut paidup = Paidup::start_on(&format!("{}{parameters}", pooler.url));
        thread::scope(|scope| {
            for buyer in ["ada", "bob", "cy"] {
                scope.spawn(|| paidup.assert_works_for(buyer));
            }
        });
        paidup.restart();
        paidup.assert_works_for("dee");
        paidup.stop();
        pooler.assert_nothing_is_left();
    }
}

#[test]
fn transaction_mode_syncs_a_delivery_to_disk_though_the_role_turns_that_off() {
    let Some(database) = for_transaction_mode() else { return };
    database.assert_deliveries_are_synced_through(&PgBouncer::before(&database, KEEPS_STATEMENTS).url);
}
