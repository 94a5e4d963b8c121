//! Talking to whoever runs a command.

use std::{
    fs::File,
    io::{IsTerminal, Read, stdin},
    path::Path,
    time::Duration,
};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Like `println!`, but a closed pipe, as from `| head`, is no panic.
macro_rules! say {
    ($($words:tt)*) => {{
        use std::io::Write;
        let _ = writeln!(std::io::stdout(), $($words)*);
    }};
}
pub(super) use say;

/// A parser for an argument that is one of a named enum's names.
macro_rules! one_of {
    ($type:ty) => {
        clap::builder::TypedValueParser::try_map(
            clap::builder::PossibleValuesParser::new(<$type>::ALL.iter().map(|it| it.as_str())),
            |name| <$type>::parse(&name).ok_or("unknown"),
        )
    };
}
pub(super) use one_of;

/// Shown only on a terminal, and cleared when dropped.
pub struct Spinner(ProgressBar);

impl Spinner {
    pub fn start(stage: &'static str) -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} {human_pos} ({elapsed})");
        let bar = ProgressBar::new_spinner().with_style(style.unwrap_or(ProgressStyle::default_spinner()));
        bar.enable_steady_tick(Duration::from_millis(100));
        Self(bar.with_message(stage).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, stage: &str, done: u64) {
        self.0.set_message(format!("{stage}:"));
        self.0.set_position(done);
    }

    /// Prints without tearing the bar.
    pub fn aside(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }
}

/// The first line of standard input, whichever way a shell encoded it.
pub fn secret_from_stdin(prompt: &str) -> Result<String> {
    if stdin().is_terminal() {
        return Ok(rpassword::prompt_password(prompt)?);
    }
    let mut text = String::new();
    engine::text::decode(stdin())?.take(8192).read_to_string(&mut text).context("Standard input is not text")?;
    Ok(text.lines().next().unwrap_or_default().to_owned())
}

/// A stranger's text, without anything that a terminal would obey.
pub fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// `-` is standard input. It stops just past the size of the largest table, which is then refused as such.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let source: Box<dyn Read> =
            if path == Path::new("-") { Box::new(stdin()) } else { Box::new(File::open(path)?) };
        // Growing would hold two copies at once. Memory that is never written to costs nothing.
        let mut bytes = Vec::with_capacity(engine::MAX_TABLE_BYTES + 1);
        source.take(engine::MAX_TABLE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    read().with_context(|| format!("{} can't be read", path.display()))
}
