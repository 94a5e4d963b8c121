//! The delivery list: filters, totals, search and export.

use std::collections::BTreeSet;

use crate::harness::*;

/// Six deliveries, each of another kind.
fn one_of_each() -> Paidup {
    let paidup = Paidup::start();
    paidup.accept(&[payment("ada", -1), customer("bob", -1, "bob@example.com"), product("a"), orphan("cy")]);
    paidup.deliver_signed_by("another", &active("dee"));
    paidup.post_with_signature("", "{}");
    paidup
}

fn summary([total, valid, invalid, missing, entitlement, billing, errors]: [u64; 7]) -> Value {
    json!({
        "totalLogs": total, "validCount": valid, "invalidSignatureCount": invalid, "missingSignatureCount": missing,
        "appEntitlementCount": entitlement, "billingCount": billing, "errorCount": errors,
    })
}

#[test]
fn the_summary_counts_exactly_the_rows_that_match() {
    let paidup = one_of_each();
    for (query, counts) in [
        ("", [6, 4, 1, 1, 2, 1, 3]),
        ("signatureStatus=forged&handler=other&errors=maybe", [6, 4, 1, 1, 2, 1, 3]),
        ("signatureStatus=valid", [4, 4, 0, 0, 2, 1, 1]),
        ("signatureStatus=missing", [1, 0, 0, 1, 0, 0, 1]),
        ("handler=none", [2, 0, 1, 1, 0, 0, 2]),
        ("handler=ignored", [1, 1, 0, 0, 0, 0, 0]),
        ("eventType=subscription.updated", [2, 1, 1, 0, 1, 0, 2]),
        ("eventType=subscription", [0; 7]),
        ("errors=true", [3, 1, 1, 1, 1, 0, 3]),
        ("errors=true&signatureStatus=valid&q=sub_", [1, 1, 0, 0, 1, 0, 1]),
        ("provider=waffo", [0; 7]),
    ] {
        let page = paidup.deliveries(query);
        assert_eq!(page["summary"], summary(counts), "{query}");
        assert_eq!(page["logs"].list().len() as u64, counts[0], "{query}");
        assert_eq!(page["pagination"]["total"], counts[0], "{query}");
    }
}

#[test]
fn from_is_inclusive_and_to_is_exclusive() {
    let mut paidup = one_of_each();
    paidup.stop();
    let noon = billing::Time::parse("2026-01-05T12:30:00Z").unwrap().micros();
    paidup
        .database()
        .execute(&format!("UPDATE paddle_webhook_ingress_logs SET received_at = {noon} WHERE handler = 'billing'"));
    paidup.run(&["rebuild"]).succeeds();
    paidup.restart_with(&[("PAIDUP_RETENTION_DAYS", "0")]);
    for (query, total) in [
        ("from=2026-01-05&to=2026-01-06", 1),
        ("to=2026-01-05T12:30:00Z", 0),
        ("to=2026-01-05T13:30:00.000001%2B01:00", 1),
        ("from=2026-01-05T12:30:00Z", 6),
        ("from=2026-01-05T12:30:00.000001Z", 5),
        ("from=2026-01-06&to=2026-01-05", 0),
    ] {
        let page = paidup.deliveries(query);
        assert_eq!((page["logs"].list().len(), &page["summary"]["totalLogs"]), (total, &json!(total)), "{query}");
    }
    assert_mentions(&paidup.admin("GET", "/paddle-webhooks?from=soon", Value::Null).refusal(400).1, &["from"]);
}

#[test]
fn pages_are_newest_first_and_bad_numbers_fall_back() {
    let paidup = Paidup::start();
    paidup.accept_in_parallel(&(0..119).map(|n| active(&n.to_string())).collect::<Vec<_>>());
    paidup.accept(&[active("last")]);
    assert_eq!(paidup.newest()["org_id"], "org_last");

    let rows: Vec<_> =
        (1..=4).flat_map(|page| paidup.deliveries(&format!("page={page}"))["logs"].list().to_vec()).collect();
    assert_eq!(rows.iter().map(|row| row["id"].text()).collect::<BTreeSet<_>>().len(), 120);
    assert!(rows.is_sorted_by(|a, b| a["received_at"].text() >= b["received_at"].text()));

    for (query, page, limit, length) in [
        ("page=0&limit=0", 1, 50, 50),
        ("page=two&limit=-5", 1, 50, 50),
        ("page=2&limit=1000", 2, 100, 20),
        ("page=4000000000&limit=7", 4_000_000_000_u64, 7, 0),
    ] {
        let found = paidup.deliveries(query);
        assert_eq!(found["pagination"], json!({ "page": page, "limit": limit, "total": 120 }));
        assert_eq!(found["logs"].list().len(), length);
    }
}

#[test]
fn search_finds_any_part_of_any_id_in_any_case() {
    let paidup = one_of_each();
    paidup.accept(&[
        active("x").with("data.custom_data", json!({ "org_id": "50%_Éclair\\", "source_tenant_id": "Acme" }))
    ]);
    for q in [
        "evt_txn_ada",
        "NTF_TXN",
        "tm_ad",
        "%20sub_ada%20",
        "txn_ada",
        "org_ada",
        "cme",
        "%25",
        "%25_",
        "%C3%A9CLAIR",
        "%5C",
    ] {
        assert_eq!(paidup.total(&format!("q={q}")), 1, "{q}");
    }
    for q in ["org_a_a", "o%25a", "transaction.completed", "%22", "%00", "'--"] {
        assert_eq!(paidup.total(&format!("q={q}")), 0, "{q}");
    }
}

#[test]
fn the_export_has_every_matching_row_and_no_formula() {
    let paidup = Paidup::start();
    paidup.accept_in_parallel(&(0..130).map(|n| active(&n.to_string())).collect::<Vec<_>>());
    for formula in ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1"] {
        paidup.deliver_signed_by("another", &active("eve").with("event_id", formula).with("event_type", formula));
    }
    let export = |query: &str| paidup.get(&format!("{ADMIN}/paddle-webhooks/export.csv?{query}"));

    let valid = export("signatureStatus=valid&limit=5&page=2");
    assert!(valid.header("content-type").starts_with("text/csv"));
    assert_eq!(valid.body.lines().count(), 131);
    assert_mentions(valid.body.lines().next().unwrap(), &["event_id", "received_at"]);

    let forged = export("signatureStatus=invalid").body;
    assert_mentions(&forged, &["=1+1", "@SUM(A1)"]);
    let mut cells = forged.split([',', '\n']).map(|cell| cell.trim_start_matches(['"', '\t']));
    assert_eq!(cells.find(|cell| cell.starts_with(['=', '+', '-', '@'])), None);
}
