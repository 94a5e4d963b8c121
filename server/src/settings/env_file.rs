//! `.env`, as people write it. Values are literal: a `$` or a backslash in a secret stays what it is.

use std::{collections::HashMap, fs::File, io::Read, path::Path};

use anyhow::{Context, Result, bail};

const MAX_BYTES: u64 = 1 << 20;

pub fn load() -> Result<HashMap<String, String>> {
    // Python's virtual environments are often a directory of this name.
    if !Path::new(".env").exists() || Path::new(".env").is_dir() {
        return Ok(HashMap::new());
    }
    let mut bytes = Vec::new();
    let read =
        File::open(".env").and_then(|file| engine::text::decode(file)?.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.context(".env can't be read")? as u64 > MAX_BYTES {
        bail!(".env is larger than 1 MiB.");
    }
    parse(&String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n"))
}

fn parse(text: &str) -> Result<HashMap<String, String>> {
    let (mut values, mut lines) = (HashMap::new(), text.lines().zip(1..));
    while let Some((line, number)) = lines.next() {
        let line = line.trim_start_matches('\u{feff}').trim();
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let pair = line.strip_prefix("export ").unwrap_or(line).split_once('=').map(|(name, rest)| (name.trim(), rest));
        let Some((name, rest)) = pair.filter(|(name, _)| !name.is_empty() && !name.contains(char::is_whitespace))
        else {
            bail!(".env, line {number}: expected NAME=value.");
        };
        let start = rest.trim_start();
        let (opening, closing) = match start.chars().next() {
            Some(quote @ ('"' | '\'')) => (&start[1..], quote.to_string()),
            _ if start.starts_with("-----BEGIN") => (start, "-----END".to_owned()),
            _ => {
                let comment = [" #", "\t#"].iter().filter_map(|mark| rest.find(mark)).min();
                values.insert(name.to_owned(), rest[..comment.unwrap_or(rest.len())].trim().to_owned());
                continue;
            }
        };
        let mut value = opening.to_owned();
        while !value.contains(&closing) {
            let (next, _) =
                lines.next().with_context(|| format!(".env, line {number}: {name} has no closing {closing}."))?;
            value.extend(["\n", next]);
        }
        // Another program's variable may hold an escaped quote; none of ours can.
        if let Some(end) = value.find(&closing).filter(|_| closing.len() == 1) {
            value.truncate(end);
        }
        values.insert(name.to_owned(), value);
    }
    Ok(values)
}

#[test]
fn values_are_literal_and_may_span_lines() {
    let values =
        parse("A=a$b#c # note\nB=\"one\ntwo\" # note\nC= # note\nD=-----BEGIN X-----\nab\n-----END X-----\n").unwrap();
    assert_eq!(
        ["A", "B", "C", "D"].map(|name| &values[name]),
        ["a$b#c", "one\ntwo", "", "-----BEGIN X-----\nab\n-----END X-----"]
    );
    assert_eq!(parse("\nA='open").unwrap_err().to_string(), ".env, line 2: A has no closing '.");
    assert_eq!(parse("just words").unwrap_err().to_string(), ".env, line 1: expected NAME=value.");
}
