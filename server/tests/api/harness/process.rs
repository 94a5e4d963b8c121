//! Child processes that never outlive their test.

use std::{
    ffi::OsStr,
    io::{Read, Write},
    process::{Child, Command, Stdio},
    sync::{Arc, Mutex},
    thread::{self, JoinHandle},
};

use super::wait_for;

/// With nothing of the developer's environment but what finds programs.
pub fn clean_command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env_clear().envs(std::env::vars_os().filter(|(name, _)| name == "PATH" || name == "HOME"));
    command
}

pub struct Process {
    child: Child,
    stdout: Arc<Mutex<Vec<u8>>>,
    stderr: Arc<Mutex<Vec<u8>>>,
    readers: Vec<JoinHandle<()>>,
}

#[derive(Debug)]
pub struct Finished {
    pub code: Option<i32>,
    pub stdout: String,
    /// Standard output, then standard error.
    pub output: String,
}

pub fn run(command: &mut Command) -> Finished {
    Process::spawn(command, b"").finish()
}

impl Process {
    pub fn spawn(command: &mut Command, input: &[u8]) -> Self {
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("can't run {:?}: {error}", command.get_program()));
        let (stdout, stderr) = (Arc::default(), Arc::default());
        let readers =
            vec![collect(child.stdout.take().unwrap(), &stdout), collect(child.stderr.take().unwrap(), &stderr)];
        // A program may exit without reading its input.
        child.stdin.take().unwrap().write_all(input).ok();
        Self { child, stdout, stderr, readers }
    }

    pub fn id(&self) -> String {
        self.child.id().to_string()
    }

    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.stdout.lock().unwrap()).into_owned()
    }

    /// Waits for a whole line of standard output that has `text`, and gives what follows `text` in it.
    #[track_caller]
    pub fn wait_to_print(&self, text: &str) -> String {
        wait_for(text, || Some(self.stdout().split_once(text)?.1.split_once('\n')?.0.to_owned()))
    }

    pub fn stderr(&self) -> String {
        String::from_utf8_lossy(&self.stderr.lock().unwrap()).into_owned()
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    pub fn signal(&self, name: &str) {
        run(Command::new("sh").args(["-c", r#"kill -s "$0" "$1""#, name, &self.id()])).succeeds();
    }

    pub fn finish(mut self) -> Finished {
        let status = wait_for("a process to exit", || self.child.try_wait().unwrap());
        self.readers.drain(..).for_each(|reader| reader.join().unwrap());
        Finished { code: status.code(), stdout: self.stdout(), output: self.stdout() + &self.stderr() }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
        if thread::panicking() {
            let log = self.stderr();
            let last_lines: Vec<_> = log.lines().skip(log.lines().count().saturating_sub(20)).collect();
            eprintln!("--- the end of a process's log ---\n{}", last_lines.join("\n"));
        }
    }
}

impl Finished {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.code, Some(0), "{}", self.output);
        self
    }

    /// Exits with an error, not a panic, and says each of `causes`.
    #[track_caller]
    pub fn fails_with(self, causes: &[&str]) -> Self {
        assert!(self.code.is_some_and(|code| code != 0) && !self.output.contains("panicked"), "{self:#?}");
        super::assert_mentions(&self.output, causes);
        self
    }
}

fn collect(mut pipe: impl Read + Send + 'static, into: &Arc<Mutex<Vec<u8>>>) -> JoinHandle<()> {
    let into = Arc::clone(into);
    thread::spawn(move || {
        let mut chunk = [0; 8192];
        while let Ok(length @ 1..) = pipe.read(&mut chunk) {
            into.lock().unwrap().extend(&chunk[..length]);
        }
    })
}
