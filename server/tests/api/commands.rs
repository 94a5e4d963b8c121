//! What all commands have in common, and the demo.

use crate::harness::*;

/// Every command that has no subcommands, with its help.
fn help_pages(paidup: &Paidup, command: &[&str]) -> Vec<(String, String)> {
    let help = paidup.run(&[command, &["--help"]].concat()).succeeds().stdout;
    let Some((_, listing)) = help.split_once("Commands:\n") else { return vec![(command.join(" "), help)] };
    let entries = listing.lines().take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = entries.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    names.flat_map(|name| help_pages(paidup, &[command, &[name]].concat())).collect()
}

#[test]
fn every_commands_help_has_an_example_and_no_secret() {
    let pages = help_pages(&Paidup::stopped(), &[]);
    assert!(pages.len() >= 17, "{}", pages.len());
    for (command, help) in pages {
        let Some((_, examples)) = help.split_once("Example") else { panic!("`{command}` has no example") };
        assert_mentions(examples, &[&format!("paidup {command}")]);
        assert_omits(&help, &[SECRET, ADMIN_SECRET]);
    }
}

#[test]
fn completions_are_written_for_each_shell() {
    let paidup = Paidup::stopped();
    for shell in ["bash", "zsh", "fish"] {
        assert_mentions(
            &paidup.run(&["completions", shell]).succeeds().stdout,
            &["simulate", "replay-app-entitlement"],
        );
    }
}

#[test]
fn only_serving_and_loading_create_a_database_and_they_say_so() {
    let mut paidup = Paidup::stopped();
    let key = ["key", "create", "--name", "app"];
    for command in [&key[..], &["user", "list"], &["key", "list"], &["grants", "export"], &["rebuild"]] {
        paidup.run(command).fails_with(&["There is no database", "paidup serve"]);
    }
    paidup.pipe("[apps.teams]", &["catalog", "apply", "-", "--dry-run"]).succeeds();
    paidup.pipe("[apps", &["catalog", "apply", "-"]).fails_with(&["was not applied"]);
    paidup.run(&["sync"]).fails_with(&["PADDLE_API_KEY"]);
    paidup.run(&["import", "absent.json"]).fails_with(&["absent.json"]);
    let paddle = Paddle::start();
    paidup.run_with(&["sync", "--dry-run"], &paddle.settings()).succeeds();
    paidup.run(&key).fails_with(&["There is no database"]);
    paidup.run_with(&key, &[("DATABASE_URL", "")]).fails_with(&["paidup-data/paidup.db"]);
    assert!(!paidup.file("paidup-data").exists());

    let import = || paidup.pipe(&active("ada").to_string(), &["import", "-"]).succeeds().output;
    assert_mentions(&import(), &["Created a new database"]);
    assert_omits(&import(), &["Created"]);
    paidup.run(&key).succeeds();

    paidup.restart_with(&[("DATABASE_URL", "")]);
    assert_mentions(&paidup.stop().output, &["Created a new database", "paidup-data/paidup.db"]);
}
