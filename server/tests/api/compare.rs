//! An app's own list, held against Paidup's answers.

use crate::harness::*;

/// Each difference as its account, kind and reason, sorted.
fn differences(paidup: &Paidup, list: &str, options: &[&str]) -> Vec<String> {
    let finished = paidup.pipe(list, &[&["compare", "-", "--json"], options].concat());
    let printed: Value = serde_json::from_str(&finished.stdout).unwrap_or_else(|_| panic!("{finished:#?}"));
    let described = |it: &Value| {
        let name = it["account"].as_object().unwrap().values().next().unwrap();
        format!("{} {} {}", name.text(), it["kind"].text(), it["reason"].as_str().unwrap_or("unknown"))
    };
    let mut found: Vec<_> = printed["differences"].list().iter().map(described).collect();
    found.sort();
    assert_eq!(finished.code, Some(i32::from(!found.is_empty())), "{finished:#?}");
    found
}

fn on(price: &str, buyer: &str) -> Value {
    active(buyer).with(
        "data.items",
        json!([{ "quantity": 1, "price": { "id": price, "billing_cycle": { "interval": "month", "frequency": 1 } } }]),
    )
}

#[test]
fn it_finds_who_is_locked_out_and_who_does_not_pay() {
    let paidup = Paidup::start();
    paidup.accept(&[
        active("agreed"),
        active("refused"),
        active("missing"),
        subscription("left", -1, "canceled"),
        subscription("gone", -1, "canceled"),
    ]);
    let list = "Org ID,Name,Active\norg_agreed,A,no\norg_agreed,A,TRUE\norg_refused,\"B, Ltd\",\norg_left,C,1\norg_stranger,D,yes\norg_visitor,E,no\n";
    assert_eq!(
        differences(&paidup, list, &[]),
        [
            "org_left unpaid canceled",
            "org_missing locked_out active",
            "org_refused locked_out active",
            "org_stranger unpaid unknown"
        ]
    );
    let printed = paidup.pipe(list, &["compare", "-"]);
    assert_mentions(
        &printed.output,
        &[
            "unpaid      org_id org_left (row 5): The subscription was canceled.",
            "2 agree, 2 locked out, 2 unpaid",
            "counts as no: 1",
        ],
    );
    assert_eq!(differences(&paidup, "org_id\norg_agreed\norg_refused\norg_missing\n", &[]), [""; 0]);
}

#[test]
fn a_list_may_go_by_customer_or_email() {
    let paidup = Paidup::start();
    let second = subscription("ada2", -1, "canceled").with("data.customer_id", "ctm_ada");
    paidup.accept(&[active("ada"), second, customer("ada", -20, "ada@example.com"), active("bo"), orphan("cy")]);
    assert_eq!(
        differences(&paidup, "customer_id,email\n,Ada@Example.com\nctm_bo,\n,di@example.com\n", &[]),
        ["ctm_cy locked_out active", "di@example.com unpaid unknown"]
    );
}

#[test]
fn plans_are_compared_as_the_answer_gives_them() {
    let paidup = Paidup::start();
    paidup.change("PUT", "/apps/teams", json!({}));
    for (key, plan) in [
        ("hobby", json!({ "kind": "free" })),
        ("pro", json!({ "price_ids": ["pri_pro"], "rank": 1 })),
        ("team", json!({ "name": "Big Team", "price_ids": ["pri_team"], "rank": 2 })),
        ("storage", json!({ "kind": "add_on", "price_ids": ["pri_storage"] })),
    ] {
        paidup.change("PUT", &format!("/apps/teams/plans/{key}"), plan);
    }
    paidup.accept(&[
        on("pri_pro", "ada"),
        on("pri_pro", "bo"),
        on("pri_pro", "cy"),
        on("pri_storage", "di"),
        on("pri_storage", "unlisted"),
    ]);
    paidup.change(
        "PUT",
        "/grants/upgrade",
        json!({ "org_id": "org_bo", "app_key": "teams", "plan": "team", "reason": "Trial" }),
    );
    let list = |bo: &str| format!("org_id,plan\norg_ada,PRO\norg_bo,{bo}\norg_cy,hobby\norg_di,pro\norg_ed,Hobby\n");
    assert_eq!(differences(&paidup, &list("Big Team"), &[]), ["org_cy other_plan active", "org_di unpaid active"]);
    assert_eq!(differences(&paidup, &list("pro"), &[])[0], "org_bo other_plan granted");
}

#[test]
fn an_app_narrows_it_and_trouble_is_not_a_difference() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), active("bo").with("data.custom_data.app_key", "chat")]);
    assert_eq!(
        differences(&paidup, "org_id\norg_bo\n", &["--app", "teams"]),
        ["org_ada locked_out active", "org_bo unpaid unknown"]
    );
    assert_eq!(differences(&paidup, "org_id\norg_bo\n", &["--app", "chat"]), [""; 0]);
    for (list, app, cause) in
        [("org_id\norg_bo\n", "taems", "the key taems"), ("org_id\n1.2E+11\n", "teams", "Row 2, org_id")]
    {
        let refused = paidup.pipe(list, &["compare", "-", "--json", "--app", app]).fails_with(&[cause]);
        assert_eq!((refused.code, refused.stdout.as_str()), (Some(2), ""));
    }
}

#[test]
fn each_account_counts_once_however_far_apart_its_entitlements_lie() {
    let paidup = Paidup::start();
    let events = (0..600).map(|n| {
        let event = subscription(&format!("s{n}"), -1, if n < 200 { "active" } else { "canceled" });
        format!("{}\n", event.with("data.custom_data.org_id", format!("org_{}", n % 300)))
    });
    paidup.write("events.jsonl", events.collect::<String>());
    paidup.run(&["import", "events.jsonl"]).succeeds();
    let list: String = (100..300).map(|n| format!("org_{n}\n")).collect();
    let expected = (0..100)
        .map(|n| format!("org_{n} locked_out active"))
        .chain((200..300).map(|n| format!("org_{n} unpaid canceled")));
    let mut expected: Vec<_> = expected.collect();
    expected.sort();
    assert_eq!(differences(&paidup, &format!("org_id\n{list}"), &[]), expected);
}
