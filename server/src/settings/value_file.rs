//! A file that holds one setting's value, as Docker, Kubernetes and systemd hand over secrets.

use std::{fs::File, io::Read};

use anyhow::{Context, Result, ensure};

const MAX_BYTES: u64 = 1 << 20;

pub fn read(path: &str, name: &str) -> Result<String> {
    let mut bytes = Vec::new();
    let size = engine::text::decode(File::open(path)?)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(size as u64 <= MAX_BYTES, "It is larger than 1 MiB.");
    let text = String::from_utf8(bytes).ok().context("It is not UTF-8 or UTF-16.")?;
    // Some tools end a file with NUL or Ctrl-Z.
    let lines = text.trim_end_matches(['\0', '\u{1a}']).split(['\r', '\n']).map(str::trim);
    let text = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
    // A line that was copied from `.env`.
    Ok(text.strip_prefix(&format!("{name}=")).unwrap_or(&text).to_owned())
}
