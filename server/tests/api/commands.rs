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
fn the_demo_has_traffic_of_every_outcome_and_leaves_the_real_database_alone() {
    let mut paidup = Paidup::start();
    paidup.accept(&[active("ada")]);
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    wait_until("every outcome", || {
        paidup.deliveries("")["summary"].as_object().unwrap().values().all(|count| count != 0)
    });
    assert_eq!(paidup.reasons("ada").len(), 0);

    paidup.restart();
    assert_eq!(paidup.total(""), 1);
}

#[test]
fn the_demo_has_a_month_of_history_each_finding_and_a_payment_to_rescue() {
    let mut paidup = Paidup::stopped();
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    wait_until("the rejected checkout", || paidup.read("/status")["trouble"]["held"] == 5);
    let chart = paidup.read(&format!("/paddle-webhooks/chart?from={}&to={}", day(-28), day(-1)));
    let bars: Vec<_> = chart["bars"].as_array().unwrap().iter().map(|bar| bar["accepted"].as_i64().unwrap()).collect();
    assert!(bars.iter().filter(|count| **count > 0).count() >= 26, "{bars:?}");
    assert!(bars.iter().all(|count| count * 8 < bars.iter().sum()), "{bars:?}");
    assert!(
        paidup.deliveries(&format!("to={}", day(-20)))["logs"][0]["handling_micros"].as_i64().unwrap() < billing::HOUR
    );

    for kind in ["no_owner", "unlisted", "billed_without_access", "billed_twice", "renewal_missing"] {
        wait_until(kind, || {
            (1..=2).contains(&paidup.read(&format!("/standings?finding={kind}"))["total"].as_i64().unwrap())
        });
    }
    assert_has(&paidup.access("org_id=org_town-library"), json!({ "apps": { "teams": { "plan": "pro" } } }));

    let org = format!("org_id={}", paidup.deliveries("signatureStatus=invalid")["logs"][0]["org_id"].text());
    assert_eq!(paidup.access(&org)["active"], false);
    assert_has(
        &paidup.change("POST", "/paddle-webhooks/retry?signatureStatus=invalid", Value::Null),
        json!({ "processed": 5, "failed": 0 }),
    );
    assert_eq!(paidup.access(&org)["active"], true);
}

#[test]
fn the_demo_keeps_its_login_on_the_screen_unless_asked_to_log() {
    let mut paidup = Paidup::stopped();
    for (level, logs_requests) in [("", false), ("info", true)] {
        paidup.set(&[("PAIDUP_LOG", level)]);
        paidup.launch(&["serve", "--demo"]);
        paidup.wait_until_listening();
        wait_until("some traffic", || paidup.total("") > 10);
        let printed = paidup.stop();
        assert_mentions(&printed.stdout, &["Password:"]);
        assert_eq!(printed.output.contains("answered"), logs_requests, "{}", printed.output);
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

#[test]
fn a_command_reaches_the_demo_as_its_banner_says() {
    let mut paidup = Paidup::stopped();
    paidup.launch(&["serve", "--demo"]);
    paidup.wait_until_listening();
    let words = shlex::split(&paidup.process().wait_to_print("\n  paidup key create")).unwrap();
    let arguments: Vec<_> = ["key", "create"].into_iter().chain(words.iter().map(String::as_str)).collect();
    let key = paidup.run(&arguments).succeeds().stdout;
    assert_eq!(paidup.bearing(key.trim()).get("/api/access?org_id=nobody").status, 200);

    let on_the_demo = [&["links", "import", "-", "--dry-run"], &arguments[4..]].concat();
    paidup.pipe("id,user_id\nsub_1,u1\n", &on_the_demo).succeeds();

    paidup.run(&["key", "list"]).fails_with(&["To reach the demo, add --database-url"]);
}
