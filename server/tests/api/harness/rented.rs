//! A PostgreSQL database as a managed service gives it: owned by a role that is no superuser.

use url::Url;

use super::{database::admin_url, *};

pub struct Rented {
    /// Of the database and of its owner.
    pub name: String,
    pub url: String,
}

impl Rented {
    /// `None` when the tests run on SQLite.
    pub fn create() -> Option<Self> {
        Self::create_with("", "")
    }

    pub fn create_with(role_options: &str, database_options: &str) -> Option<Self> {
        let (mut url, name) = (Url::parse(&admin_url()?).unwrap(), format!("rented_{:x}", rand::random::<u64>()));
        let mut admin = Connection::open(url.as_str());
        admin.execute(&format!("CREATE ROLE {name} LOGIN PASSWORD '{name}' {role_options}"));
        admin.execute(&format!("CREATE DATABASE {name} OWNER {name} {database_options}"));
        url.set_path(&name);
        url.set_username(&name).and_then(|()| url.set_password(Some(&name))).unwrap();
        Some(Self { name, url: url.into() })
    }

    pub fn as_owner(&self) -> Connection {
        Connection::open(&self.url)
    }

    pub fn as_superuser(&self) -> Connection {
        let mut url = Url::parse(&admin_url().unwrap()).unwrap();
        url.set_path(&self.name);
        Connection::open(url.as_str())
    }

    /// The server's host and port.
    pub fn server(&self) -> (String, u16) {
        let url = Url::parse(&self.url).unwrap();
        (url.host_str().unwrap().to_owned(), url.port().unwrap_or(5432))
    }

    /// Its URL through something on this machine.
    pub fn url_through(&self, port: u16) -> String {
        format!("postgres://{0}:{0}@127.0.0.1:{port}/{0}", self.name)
    }

    /// Turns `synchronous_commit` off for its role, and has the server refuse any event that is stored that way.
    #[track_caller]
    pub fn assert_deliveries_are_synced_through(&self, url: &str) {
        self.as_superuser().execute(&format!("ALTER ROLE {} SET synchronous_commit = off", self.name));
        let paidup = Paidup::start_on(url);
        let mut owner = self.as_owner();
        assert_eq!(owner.count("pg_settings WHERE name = 'synchronous_commit' AND setting = 'off'"), 1);
        owner.execute("ALTER TABLE paddle_webhook_events ADD CHECK (current_setting('synchronous_commit') = 'on')");
        paidup.accept(&[active("ada")]);
    }

    /// Fills it as the first release would have.
    pub fn install_format_1(&self) {
        let dump = std::fs::read_to_string(in_repository("server/tests/formats/1.postgres.sql")).unwrap();
        self.as_owner().execute(&dump);
    }
}

impl Drop for Rented {
    fn drop(&mut self) {
        let mut admin = Connection::open(&admin_url().unwrap());
        admin.execute(&format!("DROP DATABASE {} WITH (FORCE)", self.name));
        admin.execute(&format!("DROP ROLE {}", self.name));
    }
}

impl Paidup {
    pub fn start_on(url: &str) -> Self {
        Self::start_with(&[("DATABASE_URL", url)])
    }

    /// Gives what it said instead of starting.
    #[track_caller]
    pub fn refuses(url: &str, causes: &[&str]) -> String {
        Self::stopped().run_with(&["serve"], &[("DATABASE_URL", url)]).fails_with(causes).output
    }

    /// Uses each kind of connection: the writer's, and those for look-ups, reads, transactions and single writes.
    #[track_caller]
    pub fn assert_works_for(&self, buyer: &str) {
        self.accept(&[active(buyer)]);
        assert_eq!(self.reasons(buyer), ["active"]);
        assert_eq!(self.total(&format!("q=sub_{buyer}")), 1);
        self.as_user(&format!("{buyer}@example.com"), "superadmin").read(&format!("/account?org_id=org_{buyer}"));
        assert_eq!(self.get("/readyz").status, 200);
    }
}
