//! Grants and links from a table.

use crate::harness::*;

fn with_plans() -> Paidup {
    let paidup = Paidup::start();
    paidup.change("PUT", "/apps/teams", json!({ "name": "Teams" }));
    paidup.change(
        "PUT",
        "/apps/teams/plans/pro",
        json!({ "name": "Professional", "price_ids": ["pri_teams"], "per_unit": { "seats": 1 } }),
    );
    paidup
}

fn import(paidup: &Paidup, what: &str, table: &str) -> Finished {
    paidup.pipe(table, &[what, "import", "-"])
}

fn grants(paidup: &Paidup) -> Vec<Value> {
    paidup.read("/grants")["grants"].list().to_vec()
}

const CUSTOMERS: &str = "\u{feff}Old customers;;;;;\r\n\r\nOrg ID;E-Mail;App;Plan;Seats;Valid until;Reason;City\r\n\
    ;Zoe@Example.com;Teams;PRO;;31.03.2099;Moved here;Oslo\r\n\
    00123;bo@example.com;teams;Professional;5;;Lifetime deal;Bern\r\n\
    00123;cy@example.com;teams;pro;5;;Lifetime deal;Bern\r\n";

#[test]
fn grants_are_previewed_then_imported_once() {
    let paidup = with_plans();
    paidup.write("old.csv", CUSTOMERS);
    let preview = paidup.run(&["grants", "import", "old.csv", "--dry-run"]).succeeds().output;
    assert_mentions(
        &preview,
        &["zoe@example.com", "through 2099-03-31", "2 to create", "“City”", "never end: 1", "repeat an earlier one: 1"],
    );
    assert!(grants(&paidup).is_empty());

    assert_mentions(&import(&paidup, "grants", CUSTOMERS).succeeds().stdout, &["2 created, 0 changed, 0 unchanged"]);
    let imported = grants(&paidup);
    assert_mentions(&import(&paidup, "grants", CUSTOMERS).succeeds().stdout, &["0 created, 0 changed, 2 unchanged"]);
    assert_eq!(grants(&paidup), imported);
    assert_has(
        &paidup.access("email=zoe@example.com")["entitlements"][0],
        json!({ "reason": "granted", "until": "2099-04-01T00:00:00.000Z" }),
    );
    assert_has(&paidup.access("org_id=00123")["apps"]["teams"], json!({ "plan": "pro", "limits": { "seats": 5 } }));
}

#[test]
fn a_corrected_file_changes_its_grants_and_another_file_leaves_them() {
    let paidup = with_plans();
    let load = |row: &str| {
        import(&paidup, "grants", &format!("org_id,app_key,plan,ends_at,reason\n{row}\n")).succeeds().stdout
    };
    load("acme,teams,pro,2098-01-01,Moved here");
    // The id is stored, so another release must derive the same.
    assert_eq!(grants(&paidup)[0]["id"], "import_b9db34cf8817a89f07fa8409");
    assert_mentions(&load("acme,teams,pro,2099-01-01,Moved here"), &["0 created, 1 changed"]);
    assert_mentions(&load("acme,teams,pro,2090-01-01,Outage"), &["1 created, 0 changed"]);
    assert_eq!(paidup.access("org_id=acme&at=2098-06-01")["active"], true);

    let old_file =
        import(&paidup, "grants", "org_id,app_key,plan,ends_at,reason\nacme,teams,pro,2098-01-01,Moved here\n");
    assert_mentions(&old_file.succeeds().output, &["1 unchanged", "and stay so: 1"]);
    paidup.change("DELETE", "/grants/import_b9db34cf8817a89f07fa8409", Value::Null);
    load("acme,teams,pro,2099-01-01,Moved here");
    assert_eq!(paidup.access("org_id=acme&at=2098-06-01")["active"], false);
}

#[test]
fn importing_again_brings_back_nothing_that_was_erased() {
    let paidup = with_plans();
    let table = "org_id,email,app_key,plan,reason\n,zoe@example.com,teams,pro,Moved here\n\
        org_zoe,,teams,pro,Asked for by zoe@example.com\n";
    import(&paidup, "grants", table).succeeds();
    paidup.accept(&[active("zoe"), customer("zoe", -1, "zoe@example.com")]);
    paidup.change("DELETE", "/customers/zoe@example.com/personal-data", Value::Null);

    assert_mentions(&import(&paidup, "grants", table).succeeds().stdout, &["0 created, 0 changed, 2 unchanged"]);
    assert!(!paidup.read("/grants").to_string().contains("zoe@"));
}

#[test]
fn a_bad_row_keeps_every_grant_out_and_all_are_named() {
    let paidup = with_plans();
    let table = "id,org_id,App,Plan,Seats,Ends,reason\na,good,teams,pro,1,,Fine\nb,acme,teams,gold,1,,Typo\nc,acme,chat,pro,1,,Typo\n\
        d,acme,teams,pro,0,,None bought\ne,acme,teams,pro,1,03/04/2099,Unclear\na,bolt,teams,pro,1,,Same id\n\
        ,core,teams,pro,1,,Twice\n,core,teams,pro,2,,Twice\n";
    import(&paidup, "grants", table).fails_with(&[
        "Row 3, Plan: plan gold",
        "Row 4, App: app_key chat",
        "Row 5, Seats: quantity",
        "Row 6, Ends: “03/04/2099” is ambiguous",
        "Row 7, id: Row 2 has the id a too",
        "Row 9: Row 8 gives this account the same plan",
        "the 6 problems",
    ]);
    assert!(grants(&paidup).is_empty());
}

#[test]
fn a_file_cannot_take_the_grant_of_another_account() {
    let paidup = with_plans();
    let table = |org: &str| format!("id,org_id,app_key,plan,reason\n1,{org},teams,pro,Moved here\n");
    import(&paidup, "grants", &table("acme")).succeeds();
    import(&paidup, "grants", &table("acme")).succeeds();
    import(&paidup, "grants", &table("bolt")).fails_with(&["Row 2, id: The grant 1 is another account's"]);
    assert_eq!(paidup.access("org_id=acme")["active"], true);
}

#[test]
fn what_cannot_be_read_is_named() {
    let paidup = with_plans();
    paidup.run(&["grants", "import", "absent.csv"]).fails_with(&["absent.csv can't be read"]);
    paidup.write("huge.csv", vec![b'a'; (50 << 20) + 2]);
    paidup.run(&["links", "import", "huge.csv"]).fails_with(&["larger than 50 MB"]);
    import(&paidup, "grants", "email,plan\nzoe@example.com,pro\n")
        .fails_with(&["a column named app_key, one named reason"]);
}

#[test]
fn links_give_subscriptions_their_owners_all_or_nothing() {
    let paidup = with_plans();
    paidup.accept(&[orphan("ada"), orphan("bo")]);
    let table = "id,paddle_subscription_id,organization_id,app\n1,sub_ada,org_ada,Teams\n2,sub_bo,org_bo,\n";
    import(&paidup, "links", &format!("{table}3,sub_ada,org_cy,teams\n4,NULL,org_di,teams\n5,sub_ed,org_ed,taems\n"))
        .fails_with(&[
            "Row 4, organization_id: Row 2 gives sub_ada to another org",
            "Row 5, paddle_subscription_id: There is no subscription",
            "Row 6, app: taems is not in the catalog",
        ]);
    assert_mentions(&paidup.pipe(table, &["links", "import", "-", "--dry-run"]).succeeds().stdout, &["2 to create"]);
    assert!(paidup.reasons("ada").is_empty());

    assert_mentions(&import(&paidup, "links", table).succeeds().stdout, &["2 created"]);
    assert_eq!([paidup.reasons("ada"), paidup.reasons("bo")], [["active"], ["active"]]);
    assert_mentions(&import(&paidup, "links", table).succeeds().stdout, &["0 created, 0 changed, 2 unchanged"]);
    assert_mentions(
        &import(&paidup, "links", "id\torg_id\nsub_bo\torg_cy\nctm_bo\torg_cy\n").succeeds().output,
        &["1 created, 1 changed", "such as ctm_bo"],
    );
    assert_eq!(paidup.reasons("cy"), ["active"]);
}

#[test]
fn what_is_exported_is_imported_as_it_was() {
    let (before, restored) = (with_plans(), with_plans());
    let orgs = ["acme", "00123", "NULL", "cus_1", "1E+11", "=1+1", "a,-b", "# 1", "1234567890123456000", "Zoë", "'q'"];
    for (number, org_id) in orgs.into_iter().enumerate() {
        let grant = json!({ "org_id": org_id, "app_key": "teams", "plan": "pro", "reason": "-50%; =\"sale\", @home" });
        before.change("PUT", &format!("/grants/{number}"), grant);
        before.change("PUT", &format!("/links/sub_{number}"), json!({ "org_id": org_id }));
    }
    let by_email = json!({
        "email": "+zoe@example.com", "app_key": "teams", "plan": "pro", "quantity": 3, "stacks": false,
        "ends_at": "2099-03-01T00:00:00Z", "reason": "Outage",
    });
    before.change("PUT", "/grants/sub_zoe", by_email.clone());
    let terms = json!({
        "org_id": "zoe", "app_key": "teams", "features": ["a,=b", "say \"hi\""], "limits": { "x; y": "unlimited", "z": 2 },
        "while_paid": true, "reason": "Order form",
    });
    before.change("PUT", "/grants/deal", terms);
    before.change("PUT", "/links/txn_deal", json!({ "org_id": "zoe" }));
    before.change("PUT", "/links/txn_zoe", json!({ "org_id": "zoe", "app_key": "teams" }));
    before.change("PUT", "/grants/revoked", by_email);
    before.change("DELETE", "/grants/revoked", Value::Null);

    for what in ["grants", "links"] {
        let table = before.run(&[what, "export"]).succeeds().stdout;
        assert_omits(&table, &[",=", ",+", ",-", "; =", "\"-"]);
        assert_mentions(&import(&restored, what, &table).succeeds().stdout, &["13 created"]);
        assert_mentions(&import(&before, what, &table).succeeds().stdout, &["0 created, 0 changed, 13 unchanged"]);
    }
    let terms = |paidup: &Paidup| -> Vec<_> {
        let live = grants(paidup).into_iter().filter(|it| it["status"] == "granted");
        live.map(|it| it.with("created_at", "").with("updated_at", "").with("author", "")).collect()
    };
    assert_eq!(terms(&restored), terms(&before));
    assert_eq!(restored.read("/links"), before.read("/links"));
}

#[test]
fn overwriting_brings_a_grant_back_to_terms_that_it_has_had_before() {
    let paidup = with_plans();
    let put = |id: &str, org_id: &str, quantity: u32| {
        let grant =
            json!({ "org_id": org_id, "app_key": "teams", "plan": "pro", "quantity": quantity, "reason": "Why" });
        paidup.change("PUT", &format!("/grants/{id}"), grant);
    };
    for id in ["changed", "revoked", "same"] {
        put(id, id, 5);
    }
    put("moved", "elsewhere", 5);
    put("changed", "changed", 1);
    paidup.change("DELETE", "/grants/revoked", Value::Null);

    let ids = ["changed", "revoked", "same", "moved"];
    let table = format!(
        "id,org_id,app_key,plan,quantity,reason\n{}",
        ids.map(|id| format!("{id},{id},teams,pro,5,Why\n")).concat()
    );
    let output = paidup.pipe(&table, &["grants", "import", "-", "--overwrite"]).succeeds().stdout;
    assert_mentions(&output, &["0 created, 3 changed, 1 unchanged"]);
    for id in ids {
        assert_eq!(paidup.access(&format!("org_id={id}"))["apps"]["teams"]["limits"]["seats"], 5, "{id}");
    }
}
