//! Once things are quiet, every standing and every account's last message equal `/api/access`.

use std::collections::BTreeMap;

use aws_lc_rs::digest;
use billing::{access::RULES_VERSION, fact::PARSER_VERSION};
use rand::{Rng, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use crate::{channels::*, formats::misread_by_format_1, grants::grant, harness::*, plans::*, standings::*};

pub fn watched() -> (Paidup, Mock, String) {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    // A channel that is there before the first sweep is taken for one of format 1.
    wait_until("the first sweep ends", || paidup.read("/standings")["percent_projected"].is_null());
    let channel = add_channel(&paidup, http(&receiver.url, &["access.changed"]));
    (paidup, receiver, channel)
}

fn query(account: &Value) -> String {
    let (field, value) = account.as_object().unwrap().iter().next().unwrap();
    format!("{field}={}", value.text())
}

/// An app's copy: the message with the highest version of each account.
pub fn copy(receiver: &Mock) -> BTreeMap<String, Value> {
    let mut told: Vec<_> = receiver.requests().iter().map(|request| request.json()["data"].take()).collect();
    told.sort_by_key(|data| data["version"].as_u64());
    told.into_iter().map(|data| (query(&data["account"]), data)).collect()
}

/// What a message promises. A renewal changes the rest, and is no change of access.
fn promised(answer: &Value) -> Value {
    let fields = [
        "subscription_id",
        "transaction_id",
        "grant_id",
        "app_key",
        "active",
        "reason",
        "until",
        "org_id",
        "items",
        "plans",
    ];
    let mut all: Vec<_> =
        answer["entitlements"].list().iter().map(|it| json!(fields.map(|field| &it[field])).to_string()).collect();
    all.sort();
    json!([answer["active"], answer["apps"], all])
}

pub fn import(paidup: &Paidup, events: impl IntoIterator<Item = Value>) {
    paidup.write("events.jsonl", events.into_iter().map(|event| format!("{event}\n")).collect::<String>());
    paidup.run(&["import", "events.jsonl"]).succeeds();
}

/// Any news before it has been sent once this has.
pub fn after_the_next_news(paidup: &Paidup, receiver: &Mock, buyer: &str) -> Vec<String> {
    wait_until("the sweep ends", || paidup.read("/standings")["percent_projected"].is_null());
    paidup.accept(&[active(buyer)]);
    let own = format!("org_id=org_{buyer}");
    wait_until("the news is sent", || {
        copy(receiver).contains_key(&own) && paidup.database().count("messages WHERE status = 'pending'") == 0
    });
    copy(receiver).into_keys().filter(|account| *account != own).collect()
}

const NAMES: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];

pub fn change_something(paidup: &Client, step: i64, random: &mut StdRng) {
    let [buyer, other] = [(); 2].map(|()| *NAMES.choose(random).unwrap());
    let (on, org) = (random.random_range(-40..0), format!("org_{other}"));
    let price = *["pri_teams", "pri_pro", "pri_storage", "pri_month", "pri_other"].choose(random).unwrap();
    let plan = *["pro", "team", "storage"].choose(random).unwrap();
    let soon = now() + random.random_range(0..1500) * 1000;
    let event = match random.random_range(0..16) {
        0..4 => buying(
            subscription(buyer, on, ["active", "active", "past_due", "paused", "canceled"].choose(random).unwrap()),
            price,
        ),
        4 => subscription(buyer, on, "active")
            .with("data.scheduled_change", json!({ "action": "cancel", "effective_at": soon })),
        5 => payment(buyer, on),
        6 => buying(purchase(&format!("{buyer}{}", step % 3), on), price)
            .with("data.customer_id", format!("ctm_{buyer}")),
        7 => adjustment(buyer, on, "refund"),
        8 => customer(buyer, on, &format!("{other}@example.com")),
        change => {
            let (method, path, body) = match change {
                9 => ("PUT", format!("/links/sub_{buyer}"), json!({ "org_id": org })),
                10 => ("DELETE", format!("/links/sub_{buyer}"), json!({})),
                11 => (
                    "PUT",
                    format!("/grants/{buyer}"),
                    grant(other, plan).with("ends_at", json!(if on % 2 == 0 { soon } else { day(9) })),
                ),
                12 => (
                    "PUT",
                    format!("/grants/{buyer}"),
                    grant(other, plan).with("org_id", Value::Null).with("email", format!("{other}@example.com")),
                ),
                13 => ("DELETE", format!("/grants/{buyer}"), json!({})),
                14 => (
                    "PUT",
                    "/apps/teams/plans/free".into(),
                    json!({ "kind": "free", "limits": { "projects": step % 3 } }),
                ),
                _ => ("PUT", "/apps/notes".into(), json!({ "price_ids": [price] })),
            };
            return assert!([200, 404].contains(&paidup.admin(method, &path, body).status));
        }
    };
    let owner = [json!({ "org_id": format!("org_{buyer}") }), json!({ "org_id": org }), Value::Null]
        .choose(random)
        .unwrap()
        .clone();
    paidup.accept(&[event.with("data.custom_data", owner).with("event_id", format!("evt_{step}"))]);
}

#[test]
fn random_changes_and_restarts_on_two_nodes_leave_every_standing_and_copy_true() {
    let (first, receiver, _) = watched();
    publish_pricing(&first);
    let (mut nodes, mut random) = ([first.twin(), first], StdRng::seed_from_u64(15));
    nodes[0].restart();
    for step in 0..400 {
        let node = &mut nodes[random.random_range(0..2)];
        if step % 50 == 49 {
            node.restart_with(&[]);
        }
        change_something(node, step, &mut random);
    }
    // A message that a killed node was sending falls due again only half a minute later.
    nodes[0].database().execute("UPDATE messages SET next_attempt_at = 0 WHERE status = 'pending'");
    wait_until_all_is_true(&nodes[0], &receiver);
}

pub fn wait_until_all_is_true(paidup: &Paidup, receiver: &Mock) {
    wait_until("every standing and copy is true", || {
        let (copy, page) = (copy(receiver), paidup.read("/standings?limit=500"));
        let standings: BTreeMap<_, _> = page["accounts"].list().iter().map(|it| (query(&it["account"]), it)).collect();
        let orgs_are_listed = NAMES
            .map(|name| format!("org_id=org_{name}"))
            .iter()
            .all(|org| standings.contains_key(org) != paidup.access(org)["entitlements"].list().is_empty());
        let standings_are_true = standings.iter().all(|(account, standing)| {
            has(standing, &paidup.access(account))
                && copy.get(account).is_some_and(|told| told["version"] == standing["version"])
        });
        let copies_are_true = copy.iter().all(|(account, told)| promised(told) == promised(&paidup.access(account)));
        copy.len() > NAMES.len()
            && page["total"] == standings.len()
            && orgs_are_listed
            && standings_are_true
            && copies_are_true
    });
}

#[test]
fn history_is_told_only_of_accounts_that_were_known_also_just_after_a_catalog_change() {
    let (paidup, receiver, _) = watched();
    publish_pricing(&paidup);
    let each = |event: fn(&str) -> Value| (0..300).map(move |number| event(&number.to_string()));
    import(&paidup, each(active).chain(each(|buyer| subscription(buyer, -5, "paused"))));
    wait_until("all are listed", || paidup.read("/standings?reason=paused")["total"] == 300);
    assert_eq!(after_the_next_news(&paidup, &receiver, "first"), [""; 0]);
    import(&paidup, [subscription("299", -1, "canceled"), subscription("298", -9, "past_due"), active("new")]);
    wait_until("the change is told", || copy(&receiver).contains_key("org_id=org_299"));
    assert_eq!(after_the_next_news(&paidup, &receiver, "second"), ["org_id=org_299", "org_id=org_first"]);
}

#[test]
fn an_org_is_told_of_losing_a_subscription_though_its_history_is_being_loaded() {
    let (paidup, receiver, _) = watched();
    let buyers: Vec<_> = (0..100).map(|number| number.to_string()).collect();
    paidup.accept(&buyers.iter().map(|buyer| active(buyer)).collect::<Vec<_>>());
    receiver.wait_for(buyers.len());
    for buyer in &buyers {
        // Naming an org is history to the projector.
        paidup.change("PUT", &format!("/orgs/org_{buyer}"), json!({ "name": "Renamed", "admin_emails": [] }));
        paidup.change("PUT", &format!("/links/sub_{buyer}"), json!({ "org_id": format!("heir_{buyer}") }));
    }
    wait_until("every old owner is told", || {
        let copy = copy(&receiver);
        buyers.iter().all(|buyer| copy[&format!("org_id=org_{buyer}")]["active"] == false)
    });
}

#[test]
fn a_catalog_change_is_told_though_the_history_before_it_was_never_projected() {
    let (mut paidup, receiver, _) = watched();
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_teams", "pri_kept"] }));
    after_the_next_news(&paidup, &receiver, "first");
    let mend = paidup.database().break_table("paidup_standings");
    import(&paidup, [active("ada"), buying(active("bob"), "pri_kept")]);
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_kept"] }));
    paidup.kill();
    paidup.database().execute(&mend);
    paidup.restart();
    wait_until_listed(&paidup, "active=false", &["org_ada", "org_first"]);
    assert_eq!(after_the_next_news(&paidup, &receiver, "second"), ["org_id=org_ada", "org_id=org_first"]);
}

#[test]
fn an_entitlement_that_the_catalog_creates_is_told() {
    let (paidup, receiver, _) = watched();
    import(
        &paidup,
        [buying(purchase("ada", -1), "pri_fee")
            .with("data.subscription_id", "sub_unknown")
            .with("data.origin", "subscription_charge")],
    );
    assert_eq!(after_the_next_news(&paidup, &receiver, "first"), [""; 0]);
    paidup.change("PUT", "/apps/setup", json!({ "price_ids": ["pri_fee"] }));
    wait_until("Ada is told", || copy(&receiver).get("org_id=org_ada").is_some_and(|it| it["active"] == true));
}

#[test]
fn an_unreadable_fact_is_read_from_its_body_and_an_unreadable_account_stops_no_other() {
    let (paidup, receiver, _) = watched();
    paidup.accept(&["ada", "bob", "cy"].map(active));
    receiver.wait_for(3);
    let junk = if on_postgres() { "'\\x00'" } else { "x'00'" };
    paidup.database().execute(&format!(
        "UPDATE paddle_webhook_events SET fact = {junk} WHERE event_id NOT LIKE '%cy%';
         UPDATE paddle_webhook_events SET body = {junk} WHERE event_id LIKE '%bob%'"
    ));
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_other"] }));
    wait_until_listed(&paidup, "active=false", &["org_ada", "org_cy"]);
    wait_until("it is reported", || paidup.get("/metrics").body.contains("paidup_unreadable_accounts_total"));
}

#[test]
fn news_that_could_not_be_worked_out_is_told_once_it_can() {
    let (paidup, receiver, _) = watched();
    paidup.accept(&[active("ada")]);
    receiver.wait_for(1);
    let junk = if on_postgres() { "'\\x00'" } else { "x'00'" };
    paidup.database().execute(&format!(
        "CREATE TABLE saved AS SELECT event_id, body FROM paddle_webhook_events;
         UPDATE paddle_webhook_events SET fact = {junk}, body = {junk}"
    ));
    paidup.accept(&[subscription("ada", -1, "canceled")]);
    wait_until("it is passed over", || paidup.get("/metrics").body.contains("paidup_unreadable_accounts_total"));
    paidup.database().execute(
        "UPDATE paddle_webhook_events SET body = (SELECT body FROM saved) WHERE event_id IN (SELECT event_id FROM saved)",
    );
    wait_until("Ada is told", || copy(&receiver)["org_id=org_ada"]["active"] == false);
}

#[test]
fn other_rules_alone_make_every_standing_be_worked_out_again() {
    let (mut paidup, receiver, _) = watched();
    paidup.accept(&[active("ada")]);
    receiver.wait_for(1);
    wait_until("it is projected", || paidup.read("/standings")["percent_projected"].is_null());
    paidup.stop();

    // As the rules before these left things, if they gave Ada another answer.
    let settings = |version| {
        hash(
            &format!("{version} {0} {0} true false", 7 * billing::DAY),
            &format!("{PARSER_VERSION} org_id,user_id,userId"),
        )
    };
    let (current, earlier) = (settings(RULES_VERSION), settings(RULES_VERSION - 1));
    assert_eq!(paidup.database().count(&format!("state WHERE name = 'projector' AND value LIKE '%{current}%'")), 1);
    paidup.database().execute(&format!(
        "UPDATE state SET value = replace(value, '{current}', '{earlier}') WHERE name = 'projector';
         UPDATE paidup_standings SET digest = 0, content = 0"
    ));
    paidup.restart();
    assert_has(&receiver.wait_for(2)[1].json()["data"], json!({ "account": { "org_id": "org_ada" }, "active": true }));
}

#[test]
fn a_checkpoint_that_cant_be_read_stops_the_projector_until_a_rebuild_and_no_change_is_lost() {
    let (mut paidup, receiver, _) = watched();
    paidup.accept(&[active("ada")]);
    receiver.wait_for(1);
    paidup.stop();
    paidup.database().execute("UPDATE state SET value = '{}' WHERE name = 'projector'");
    paidup.restart();
    paidup.accept(&[active("bob")]);
    wait_until("it says what to do", || paidup.process().stderr().contains("paidup rebuild"));
    assert_mentions(&paidup.get("/metrics").body, &["paidup_worker_up{worker=\"projector\"} 0"]);

    paidup.run(&["rebuild"]).succeeds();
    wait_until("Bob is told", || copy(&receiver).contains_key("org_id=org_bob"));
}

/// As format 1 hashed names.
fn hash(kind: &str, name: &str) -> i64 {
    let digest = digest::digest(&digest::SHA256, format!("{kind}:{name}").as_bytes());
    i64::from_be_bytes(*digest.as_ref().first_chunk().unwrap())
}

#[test]
fn an_upgrade_tells_only_of_what_it_changes_and_versions_go_on_rising() {
    let (mut paidup, receiver) = (misread_by_format_1(), Mock::accepting());
    let items = json!([{ "price_id": "pri_teams", "product_id": "pro_teams", "quantity": 5 }]);
    let told = [
        ("sub_ada", json!({ "org_id": "org_ada" }), "active"),
        ("sub_bob", json!({ "org_id": "org_linked" }), "active"),
        ("sub_cy", json!({ "customer_id": "ctm_cy" }), "active"),
        ("txn_dee", json!({ "org_id": "org_dee" }), "refunded"),
        ("txn_credit", json!({ "org_id": "org_credit" }), "purchased"),
    ];
    let rows = told.map(|(id, account, reason)| {
        let digest = hash(&account.to_string(), &json!([["teams", reason, items]]).to_string());
        format!("({}, {digest}, '{account}', NULL)", hash("id", id))
    });
    paidup.database().execute(&format!(
        "INSERT INTO access_known VALUES {}; UPDATE counters SET access_version = 2000000000;
         UPDATE channels SET events = 'access.changed', url = '{}'",
        rows.join(", "),
        receiver.url
    ));
    paidup.restart_with(&TO_LOOPBACK);
    assert_eq!(after_the_next_news(&paidup, &receiver, "new"), ["org_id=org_camel", "org_id=org_credit"]);
    assert!(paidup.read("/standings")["accounts"].list().iter().all(|it| it["version"].as_u64() > Some(2_000_000_000)));
    wait_until("the old record is dropped", || paidup.database().count("access_known") == 0);
}

/// Until the statement that it gives is run, the projector fails at its first read.
pub fn hold_projector(paidup: &Paidup) -> &'static str {
    paidup.database().execute("ALTER TABLE paidup_standings RENAME TO elsewhere");
    "ALTER TABLE elsewhere RENAME TO paidup_standings"
}

/// How many messages have `text` in them, and were queued later than the first about Ada.
fn queued_after_adas(paidup: &Paidup, text: &str) -> i64 {
    let adas = "SELECT min(created_at) FROM messages WHERE data LIKE '%org_ada%'";
    paidup.database().count(&format!("messages WHERE data LIKE '%{text}%' AND created_at > ({adas})"))
}

#[test]
fn a_buyer_who_comes_after_a_burst_is_told_before_all_of_it_is() {
    let (paidup, receiver, _) = watched();
    let release = hold_projector(&paidup);
    paidup.accept_in_parallel(&(0..600).map(|number| active(&number.to_string())).collect::<Vec<_>>());
    paidup.accept(&[active("ada")]);
    paidup.database().execute(release);

    wait_until("all are told", || copy(&receiver).len() == 601);
    assert!(queued_after_adas(&paidup, "") > 400);
}

#[test]
fn an_import_of_grants_and_links_is_told_whole_but_after_a_buyer_who_came_later() {
    let (paidup, receiver, _) = watched();
    publish_pricing(&paidup);
    import(&paidup, [orphan("old")]);
    assert_eq!(after_the_next_news(&paidup, &receiver, "first"), [""; 0]);
    let release = hold_projector(&paidup);
    let rows: String = (0..600).map(|number| format!("granted_{number},teams,pro,Goodwill\n")).collect();
    paidup.pipe(&format!("org_id,app_key,plan,reason\n{rows}"), &["grants", "import", "-"]).succeeds();
    // History between the two, which also reaches the account that the link is about to change.
    import(&paidup, [customer("old", -1, "old@example.com")]);
    paidup.pipe("subscription_id,org_id\nsub_old,org_linked\n", &["links", "import", "-"]).succeeds();
    paidup.accept(&[active("ada")]);
    paidup.database().execute(release);

    let copy = wait_for("all are told", || Some(copy(&receiver)).filter(|copy| copy.len() == 604));
    assert_eq!(queued_after_adas(&paidup, "granted_"), 600);
    assert_eq!(copy["org_id=org_linked"]["active"], true);
}
