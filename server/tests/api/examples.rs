//! The programs in `docs/examples`.

use std::process::Command;

use crate::harness::*;

fn example(file: &str) -> Command {
    let mut command = match file.rsplit('.').next() {
        Some("ts") => clean_command(in_repository("node_modules/.bin/tsx")),
        Some("py") => clean_command("python3"),
        _ => clean_command("sh"),
    };
    command.arg(in_repository("docs/examples").join(file));
    command
}

fn assert_allows_denies_and_survives_an_outage(file: &str) {
    let paidup = Paidup::start();
    paidup.accept(&[active("a&b"), subscription("bob", -1, "canceled")]);
    let (key, (_dead, dead_url), (_silent, silent_url)) = (paidup.new_key("access"), dead_port(), silent_port());
    let ask = |url: &str, key: &str, arguments: &[&str]| {
        run(example(file).args(arguments).env("PAIDUP_URL", url).env("PAIDUP_KEY", key)).succeeds().stdout
    };
    assert_eq!(ask(&paidup.url, &key, &["org_a&b", "teams"]), "allow\n");
    assert_eq!(ask(&paidup.url, &key, &["org_bob", "teams", "allow"]), "deny\n");
    assert_eq!(ask(&paidup.url, "a revoked key", &["org_bob", "teams", "allow"]), "allow\n");
    assert_eq!(ask(&dead_url, &key, &["org_a&b", "teams"]), "deny\n");
    assert_eq!(ask(&silent_url, &key, &["org_a&b", "teams", "allow"]), "allow\n");
}

#[test]
fn curl() {
    assert_allows_denies_and_survives_an_outage("access.sh");
}

#[test]
fn typescript() {
    assert_allows_denies_and_survives_an_outage("access.ts");
}

#[test]
fn python() {
    assert_allows_denies_and_survives_an_outage("access.py");
}
