//! Access checks are answered from memory, and never with an old answer.

use std::thread;

use crate::{grants::grant, harness::*, plans::*};

fn evaluations(paidup: &Client) -> u64 {
    let metrics = paidup.get("/metrics").body;
    metrics.lines().find_map(|line| line.strip_prefix("paidup_access_evaluations_total ")?.parse().ok()).unwrap_or(0)
}

fn two_nodes() -> [Paidup; 2] {
    let first = Paidup::start();
    let mut second = first.twin();
    second.restart();
    [first, second]
}

#[test]
fn what_one_node_has_stored_the_other_answers_at_once_under_load() {
    let nodes = two_nodes();
    let key = nodes[0].new_key("access");
    let clients = [(*nodes[0]).clone(), (*nodes[1]).clone()];
    thread::scope(|scope| {
        for writer in 0..8 {
            let (near, far) = (&clients[writer % 2], clients[1 - writer % 2].bearing(&key));
            scope.spawn(move || {
                // Two writers share each org, so that a check is often being answered while the other's event commits.
                let org = format!("org_{}", writer / 2);
                for step in 0..250 {
                    let id = format!("evt_{writer}_{step}");
                    let event =
                        active(&format!("{writer}_{}", step / 25)).with("occurred_at", (day(-1) + step).exact());
                    near.accept(&[event.with("event_id", &*id).with("data.custom_data.org_id", &*org)]);
                    let answer = far.access(&format!("org_id={org}"));
                    assert!(
                        answer["entitlements"].list().iter().any(|it| it["event_id"] == id),
                        "{id} is not in {answer}"
                    );
                }
            });
        }
    });
}

#[test]
fn every_kind_of_change_shows_at_once_on_the_other_node() {
    let [near, far] = two_nodes();
    let app = far.bearing(&near.new_key("access"));
    let plan = |name: &str| app.access(name)["apps"]["teams"]["plan"].take();
    let both = || [plan("org_id=org_ada"), plan("email=bob@example.com")];
    assert_eq!(both(), [Value::Null, Value::Null]);
    publish_pricing(&near);
    assert_eq!(both(), ["free", "free"]);
    near.change("PUT", "/grants/g", grant("ada", "pro"));
    near.accept(&[active("bob")]);
    assert_eq!(both(), ["pro", "free"]);
    near.accept(&[customer("bob", -1, "bob@example.com")]);
    near.change("PUT", "/links/sub_bob", json!({ "org_id": "org_ada" }));
    assert_eq!(both(), ["team", "team"]);
    near.change("DELETE", "/links/sub_bob", json!({}));
    near.change("DELETE", "/customers/ctm_bob/personal-data", json!({}));
    assert_eq!(both(), ["pro", "free"]);
    near.change("DELETE", "/grants/g", json!({}));
    assert_eq!(both(), ["free", "free"]);

    near.change("DELETE", &format!("/keys/{}", near.read("/keys")["keys"][0]["id"].text()), json!({}));
    app.get("/api/access?org_id=org_ada").refusal(401);
}

#[test]
fn the_first_check_of_an_account_knows_of_a_new_catalog_and_a_revoked_key() {
    let [near, far] = two_nodes();
    let app = far.bearing(&near.new_key("access"));
    let plan = |org: &str| app.access(&format!("org_id={org}"))["apps"]["teams"]["plan"].take();
    assert_eq!(plan("first"), Value::Null);
    publish_pricing(&near);
    assert_eq!(plan("second"), "free");
    near.change("DELETE", &format!("/keys/{}", near.read("/keys")["keys"][0]["id"].text()), json!({}));
    app.get("/api/access?org_id=third").refusal(401);
}

#[test]
fn a_node_that_is_hundreds_of_commits_behind_gives_no_old_answer() {
    let [near, far] = two_nodes();
    let app = far.bearing(&near.new_key("access"));
    near.accept(&[active("ada")]);
    assert_eq!(app.reasons("ada"), ["active"]);
    for other in 0..300 {
        near.accept(&[active(&other.to_string())]);
    }
    near.accept(&[subscription("ada", -1, "canceled")]);
    assert_eq!(app.reasons("ada"), ["canceled"]);
}

#[test]
fn an_account_is_evaluated_once_until_it_changes_or_its_time_runs_out() {
    let paidup = Paidup::start();
    let app = paidup.bearing(&paidup.new_key("access"));
    paidup.accept(&[active("ada")]);
    for other in 0..5 {
        paidup.accept(&[active(&other.to_string())]);
        assert_eq!(app.reasons("ada"), ["active"]);
    }
    assert_eq!(evaluations(&paidup), 1);

    let end = now() + 2 * billing::SECOND;
    paidup.accept(&[subscription("ada", -1, "active")
        .with("data.scheduled_change", json!({ "action": "cancel", "effective_at": end.exact() }))]);
    wait_until("access ends", || {
        let (asked_at, reasons) = (now(), app.reasons("ada"));
        assert!(reasons == ["canceled"] || reasons == ["ending"] && asked_at < end, "{reasons:?}");
        reasons == ["canceled"]
    });
    assert!(evaluations(&paidup) <= 3);
}

#[test]
fn large_accounts_that_are_asked_for_at_once_are_each_answered_whole() {
    // With their links, these are more rows than a check reads before it waits for its turn.
    const SUBSCRIPTIONS: usize = 600;
    let paidup = Paidup::start();
    let buyers: Vec<_> = (0..2 * SUBSCRIPTIONS).map(|number| format!("n{number}")).collect();
    let events: String = buyers.iter().map(|buyer| format!("{}\n", active(buyer))).collect();
    let links: String = buyers.iter().zip(0..).map(|(buyer, at)| format!("sub_{buyer},large_{}\n", at % 2)).collect();
    paidup.pipe(&events, &["import", "-"]).succeeds();
    paidup.pipe(&format!("id,org_id\n{links}"), &["links", "import", "-"]).succeeds();

    let (app, support) = (&paidup.bearing(&paidup.new_key("access")), &*paidup);
    let is_whole = |access: &Value| assert_eq!(access["entitlements"].list().len(), SUBSCRIPTIONS);
    thread::scope(|scope| {
        for org in ["large_0", "large_1"] {
            for query in [format!("org_id={org}"), format!("org_id={org}&at={}", now().exact())] {
                scope.spawn(move || is_whole(&app.access(&query)));
            }
            scope.spawn(move || is_whole(&support.read(&format!("/account?org_id={org}"))["access"]));
        }
    });
}

#[test]
fn a_key_and_the_admin_secret_are_answered_as_a_person_is() {
    let paidup = Paidup::start();
    let (app, person) = (paidup.bearing(&paidup.new_key("access")), paidup.as_user("root@example.com", "superadmin"));
    paidup.accept(&[active("ada"), customer("ada", -1, "ada@example.com")]);
    for query in [
        "org_id=org_ada",
        "email=+ADA%40example.com&app_key=teams",
        "org_id=org_ada&app_key=",
        "org_id=org_ada&odd=1",
        "org_id=org_ada&org_id=org_bob",
        "org_id=org_ada&customer_id=ctm_ada",
        "app_key=teams",
        "org_id=%ff%00",
        "org_id=+",
    ] {
        let [by_key, by_secret, routed] =
            [&app, &*paidup, &person].map(|caller| caller.get(&format!("/api/access?{query}")));
        let seen = |reply: &Reply| {
            (reply.status, reply.body.clone(), ["content-type", "cache-control"].map(|it| reply.header(it).to_owned()))
        };
        assert_eq!(seen(&by_key), seen(&routed), "{query}");
        assert_eq!(seen(&by_secret), seen(&routed), "{query}");
    }
    paidup.as_user("member@example.com", "member").get("/api/access?org_id=org_ada").refusal(403);
    let wrong = "x".repeat(64);
    paidup.stranger().with_header("x-admin-secret", &wrong).get("/api/access?org_id=org_ada").refusal(401);
    paidup.with_header("authorization", &format!("Bearer {wrong}")).get("/api/access?org_id=org_ada").refusal(401);
}
