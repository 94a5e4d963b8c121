//! A PostgreSQL server for one test.

use std::{
    fs::OpenOptions,
    io::Write,
    os::unix::fs::{MetadataExt, OpenOptionsExt},
    process::Command,
};

use tempfile::TempDir;

use super::*;

pub struct Cluster {
    directory: TempDir,
    pub port: u16,
    /// PostgreSQL refuses to run as root.
    needs_another_user: bool,
}

impl Cluster {
    pub fn create() -> Self {
        let cluster = Self::empty();
        run(cluster.command("initdb").args(["--auth=trust", "--username=postgres", "--encoding=UTF8", "--no-sync"]))
            .succeeds();
        cluster
    }

    fn empty() -> Self {
        let directory = TempDir::new().unwrap();
        let needs_another_user = directory.path().metadata().unwrap().uid() == 0;
        if needs_another_user {
            run(Command::new("chown").arg("postgres").arg(directory.path())).succeeds();
        }
        Self { directory, port: free_port(), needs_another_user }
    }

    fn command(&self, program: &str) -> Command {
        let mut command = clean_command(if self.needs_another_user { "runuser" } else { "env" });
        if self.needs_another_user {
            command.args(["-u", "postgres", "--"]);
        }
        command.arg(postgres_program(program)).args(["-D", "data"]).current_dir(self.directory.path());
        command
    }

    /// Adds a file to the data directory, or to the end of one that is there.
    pub fn append(&self, name: &str, content: &[u8]) {
        let path = self.directory.path().join("data").join(name);
        OpenOptions::new().append(true).create(true).mode(0o600).open(&path).unwrap().write_all(content).unwrap();
        if self.needs_another_user {
            run(Command::new("chown").arg("postgres").arg(path)).succeeds();
        }
    }

    pub fn url(&self) -> String {
        format!("postgres://postgres@127.0.0.1:{}/postgres", self.port)
    }

    pub fn socket_directory(&self) -> &str {
        self.directory.path().to_str().unwrap()
    }

    /// A second server with what this stopped one has, as a standby that was promoted.
    pub fn copy(&self) -> Self {
        let copy = Self::empty();
        run(Command::new("cp").arg("-Rp").arg(self.directory.path().join("data")).arg(copy.directory.path()))
            .succeeds();
        copy
    }

    pub fn start(&self) {
        let (port, sockets) = (self.port, self.socket_directory());
        let options = format!("-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories={sockets}");
        run(self.command("pg_ctl").args(["start", "--log=log", "-o", &options])).succeeds();
    }

    pub fn crash(&self) -> Finished {
        run(self.command("pg_ctl").args(["stop", "--mode=immediate"]))
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.crash();
    }
}
