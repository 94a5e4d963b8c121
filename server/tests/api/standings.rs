//! The list of accounts, its filters, and what it flags.

use crate::{channels::*, grants::grant, harness::*, plans::*};

/// The names of the accounts that match.
pub fn listed(paidup: &Client, query: &str) -> Vec<String> {
    let page = paidup.read(&format!("/standings?{query}"));
    assert_eq!(page["total"], page["accounts"].list().len());
    page["accounts"]
        .list()
        .iter()
        .map(|it| it["account"].as_object().unwrap().values().next().unwrap().text().to_owned())
        .collect()
}

#[track_caller]
pub fn wait_until_listed(paidup: &Client, query: &str, names: &[&str]) {
    wait_until(&format!("{names:?} to be listed for {query:?}"), || listed(paidup, query) == names);
}

#[test]
fn each_filter_narrows_the_list_and_its_counts() {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    let ada = customer("ada", -20, "lovelace@example.com").with("data.name", "Åda 100% Byron");
    paidup.accept(&[active("ada"), ada, buying(active("bob"), "pri_pro"), subscription("cy", -1, "canceled")]);
    paidup.change("PUT", "/orgs/org_bob", json!({ "name": "Babbage Ltd", "admin_emails": [] }));
    paidup.change("PUT", "/grants/g", grant("dee", "pro"));
    for (query, names) in [
        ("", &["org_ada", "org_bob", "org_cy", "org_dee"][..]),
        ("q=LOVEL", &["org_ada"]),
        ("q=%C3%A5da+100%25", &["org_ada"]),
        ("q=babbage", &["org_bob"]),
        ("q=ub_c", &["org_cy"]),
        ("q=o_g", &[]),
        ("active=false", &["org_cy"]),
        ("plan=pro", &["org_bob", "org_dee"]),
        ("plan=free&app_key=teams", &["org_cy"]),
        ("app_key=other", &[]),
        ("reason=granted", &["org_dee"]),
        (&format!("ends_before={}", day(15)), &["org_dee"]),
        (&format!("ends_before={}", day(13)), &[]),
    ] {
        wait_until_listed(&paidup, query, names);
    }
    let counts = json!({ "active": 3, "inactive": 1, "plans": { "teams": { "free": 1, "pro": 2, "team": 1 } }, "reasons": { "active": 2 } });
    assert_has(&paidup.read("/standings")["counts"], counts);
    assert_eq!(paidup.read("/standings?q=org_d")["counts"]["plans"], json!({ "teams": { "pro": 1 } }));
    let first = paidup.read("/standings?limit=1")["accounts"][0].take();
    assert_has(
        &first,
        paidup.access("org_id=org_ada").with("email", "lovelace@example.com").with("name", "Åda 100% Byron"),
    );
    for query in ["active=maybe", "reason=odd", "finding=odd", "ends_before=soon", "after=zz", "plans=pro"] {
        paidup.admin("GET", &format!("/standings?{query}"), Value::Null).refusal(400);
    }
}

#[test]
fn accounts_too_large_to_gather_together_are_all_listed_swept_and_compared() {
    let paidup = Paidup::start();
    // One org is past the limit of a group by itself, and each of its seven subscriptions leads to all of it.
    let large = (0..6_300).map(|number| {
        let event = active(&format!("large_{}", number % 7)).with("event_id", format!("evt_large_{number}"));
        event.with("data.custom_data.org_id", "org_large")
    });
    let events = large.chain((0..30).map(|number| active(&number.to_string())));
    paidup.pipe(&events.map(|event| format!("{event}\n")).collect::<String>(), &["import", "-"]).succeeds();
    wait_until("all are listed", || listed(&paidup, "active=true").len() == 31);
    publish_pricing(&paidup);
    wait_until("all have the plan", || listed(&paidup, "plan=team").len() == 31);
    assert_has(&paidup.read("/standings?q=org_large")["accounts"][0], paidup.access("org_id=org_large"));

    let compared = paidup.pipe("org_id,active\norg_0,yes\n", &["compare", "-", "--json"]);
    assert_eq!(serde_json::from_str::<Value>(&compared.stdout).unwrap()["differences"].list().len(), 30);
}

#[test]
fn pages_and_the_export_have_every_account_once_and_no_formula() {
    let paidup = Paidup::start();
    let events: Vec<_> = (0..520).map(|number| active(&format!("{number:03}")).to_string()).collect();
    paidup.write("events.jsonl", events.join("\n"));
    paidup.run(&["import", "events.jsonl"]).succeeds();
    paidup.accept(&[customer("000", -1, "a@example.com").with("data.name", "=1+1")]);
    wait_until("all are listed", || paidup.read("/standings")["total"] == 520 && listed(&paidup, "q=1%2B1").len() == 1);
    let (mut orgs, mut after) = (Vec::new(), String::new());
    loop {
        let page = paidup.read(&format!("/standings?limit=9999&after={after}"));
        orgs.extend(page["accounts"].list().iter().map(|it| it["account"]["org_id"].text().to_owned()));
        let Some(next) = page["next"].as_str() else { break };
        assert_eq!(orgs.len(), 500);
        after = next.to_owned();
    }
    assert_eq!(orgs, (0..520).map(|number| format!("org_{number:03}")).collect::<Vec<_>>());
    let csv = paidup.get(&format!("{ADMIN}/standings/export.csv")).body;
    assert_eq!(csv.lines().skip(1).map(|line| &line[..7]).collect::<Vec<_>>(), orgs);
    assert_mentions(&csv, &[",'=1+1,"]);
}

#[test]
fn an_owner_is_missed_only_where_others_have_one_and_a_link_mends_it() {
    let paidup = Paidup::start();
    paidup.accept(&[orphan("ada")]);
    wait_until_listed(&paidup, "", &["ctm_ada"]);
    assert_has(&paidup.read("/standings"), json!({ "accounts": [{ "findings": [] }], "counts": { "flagged": 0 } }));
    paidup.accept(&[active("bob")]);
    wait_until_listed(&paidup, "finding=no_owner", &["ctm_ada"]);
    paidup.change("PUT", "/links/sub_ada", json!({ "org_id": "org_ada" }));
    wait_until_listed(&paidup, "", &["org_ada", "org_bob"]);
    assert_eq!(listed(&paidup, "finding=any"), [""; 0]);
}

#[test]
fn a_dismissed_finding_stays_hidden_until_something_else_causes_it() {
    let paidup = Paidup::start();
    let another = |buyer| active(buyer).with("data.custom_data.org_id", "org_ada");
    paidup.accept(&[active("ada"), another("second")]);
    wait_until_listed(&paidup, "finding=billed_twice", &["org_ada"]);
    let dismissal = json!({ "account": { "org_id": "org_ada" }, "kind": "billed_twice", "note": "Two departments" });
    paidup.admin("POST", "/standings/dismiss", dismissal.with("kind", "unlisted")).refusal(404);
    paidup.change("POST", "/standings/dismiss", dismissal);
    wait_until_listed(&paidup, "finding=any", &[]);
    assert_eq!(paidup.read("/account?org_id=org_ada")["findings"], json!([]));
    assert_mentions(paidup.read("/audit")["entries"][0]["detail"].text(), &["Two departments"]);
    paidup.accept(&[another("third")]);
    wait_until_listed(&paidup, "finding=billed_twice", &["org_ada"]);
}

#[test]
fn the_clock_flags_a_missing_renewal_and_a_finding_that_stands_raises_one_alert() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["alert.accounts_flagged"]));
    let period_end = now() - 7 * billing::DAY + 2 * billing::SECOND;
    paidup.accept(&["ada", "bob"].map(|it| active(it).with("data.current_billing_period.ends_at", period_end.exact())));
    wait_until_listed(&paidup, "finding=renewal_missing", &["org_ada", "org_bob"]);
    assert_eq!(messages(&paidup, &channel).len(), 0);

    paidup
        .database()
        .execute(&format!("UPDATE paidup_standings SET flagged_at = flagged_at - {}", 5 * billing::MINUTE));
    let alert = receiver.wait_for(1)[0].json()["data"].to_string();
    assert_mentions(&alert, &["renewal_missing 2", "/superadmin/attention"]);
    assert_eq!(messages(&paidup, &channel).len(), 1);
}
