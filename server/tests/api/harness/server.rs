//! An installation: its directory, settings and database, and the `paidup` processes that use them.

use std::{collections::BTreeMap, ops::Deref, path::PathBuf, process::Command, sync::Arc};

use tempfile::TempDir;

use super::*;

pub const SECRET: &str = "pdl_ntfset_01tests_k+3/y";
pub const ADMIN_SECRET: &str = "an-admin-secret-that-is-long-enough";

pub type Settings<'a> = &'a [(&'a str, &'a str)];

/// Derefs to a client that has the admin secret.
pub struct Paidup {
    process: Option<Process>,
    client: Client,
    settings: BTreeMap<String, String>,
    _database: Arc<Database>,
    directory: Arc<TempDir>,
}

impl Paidup {
    pub fn start() -> Self {
        Self::start_with(&[])
    }

    pub fn start_with(settings: Settings) -> Self {
        let mut paidup = Self::stopped();
        paidup.restart_with(settings);
        paidup
    }

    pub fn stopped() -> Self {
        let directory = TempDir::new().unwrap();
        let database = Database::create(directory.path());
        let settings = [
            ("PAIDUP_ADDR", "127.0.0.1:0"),
            ("DATABASE_URL", &database.url),
            ("PADDLE_WEBHOOK_SECRET", SECRET),
            ("ADMIN_SECRET", ADMIN_SECRET),
            ("PAIDUP_SYNC_INTERVAL", "0"),
        ];
        Self {
            process: None,
            client: Client::at(""),
            settings: settings.map(|(name, value)| (name.into(), value.into())).into(),
            _database: Arc::new(database),
            directory: Arc::new(directory),
        }
    }

    /// Another node on the same database, not yet started.
    pub fn twin(&self) -> Self {
        Self {
            process: None,
            client: Client::at(""),
            settings: self.settings.clone(),
            _database: Arc::clone(&self._database),
            directory: Arc::clone(&self.directory),
        }
    }

    pub fn set(&mut self, settings: Settings) {
        self.settings.extend(settings.iter().map(|&(name, value)| (name.into(), value.into())));
    }

    pub fn restart_with(&mut self, settings: Settings) {
        self.set(settings);
        self.launch(&["serve"]);
        self.wait_until_listening();
    }

    pub fn restart(&mut self) {
        self.restart_with(&[]);
    }

    pub fn launch(&mut self, arguments: &[&str]) {
        self.kill();
        self.process = Some(Process::spawn(&mut self.command(arguments), b""));
    }

    /// `wrapper` is a command that ends by running the words after it.
    pub fn launch_under(&mut self, wrapper: &[&str], arguments: &[&str]) {
        self.kill();
        let mut command = clean_command(wrapper[0]);
        command.args(&wrapper[1..]).arg(env!("CARGO_BIN_EXE_paidup")).args(arguments);
        self.process = Some(Process::spawn(command.current_dir(self.directory.path()).envs(&self.settings), b""));
    }

    pub fn wait_until_listening(&mut self) {
        let process = self.process.as_mut().unwrap();
        let url = wait_for("Paidup to listen", || {
            assert!(process.is_running(), "Paidup stopped");
            let stdout = process.stdout();
            Some(stdout.split_once("Paidup is listening on ")?.1.split_once(char::is_whitespace)?.0.to_owned())
        });
        self.client = Client::at(&url).with_header("X-Admin-Secret", ADMIN_SECRET);
    }

    /// With SIGKILL.
    pub fn kill(&mut self) {
        self.process = None;
    }

    pub fn process(&self) -> &Process {
        self.process.as_ref().unwrap()
    }

    pub fn wait_for_exit(&mut self) -> Finished {
        self.process.take().unwrap().finish()
    }

    /// With SIGTERM.
    pub fn stop(&mut self) -> Finished {
        self.process().signal("TERM");
        self.wait_for_exit().succeeds()
    }

    /// With the installation's settings, so that its default target is the running server.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = clean_command(env!("CARGO_BIN_EXE_paidup"));
        command.args(arguments).current_dir(self.directory.path()).envs(&self.settings);
        if self.process.is_some() {
            command.env("PAIDUP_ADDR", self.address());
        }
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Finished {
        self.run_with(arguments, &[])
    }

    pub fn run_with(&self, arguments: &[&str], settings: Settings) -> Finished {
        run(self.command(arguments).envs(settings.iter().copied()))
    }

    pub fn pipe(&self, input: &str, arguments: &[&str]) -> Finished {
        Process::spawn(&mut self.command(arguments), input.as_bytes()).finish()
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.file(name), content).unwrap();
    }

    pub fn database_url(&self) -> &str {
        &self.settings["DATABASE_URL"]
    }

    pub fn database(&self) -> Connection {
        Connection::open(self.database_url())
    }
}

impl Deref for Paidup {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}
