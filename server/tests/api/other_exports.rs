//! What other products export: made-up rows under their column names.

use crate::harness::*;

const FILLED: [&str; 6] = ["--app", "teams", "--plan", "pro", "--reason", "Moved here"];

fn with_plans() -> Paidup {
    let paidup = Paidup::start();
    paidup.change("PUT", "/apps/teams", json!({ "name": "Teams" }));
    paidup.change("PUT", "/apps/teams/plans/pro", json!({ "price_ids": ["pri_teams"] }));
    paidup.change("PUT", "/apps/teams/plans/max", json!({ "price_ids": ["pri_max"], "rank": 2 }));
    paidup
}

fn load(paidup: &Paidup, table: &str, flags: &[&str]) -> Finished {
    paidup.pipe(table, &[&["grants", "import", "-"], &FILLED[..], flags].concat())
}

/// Each as its holder and the day of its end.
fn granted(paidup: &Paidup) -> Vec<String> {
    let line = |grant: &Value| {
        let holder = grant["org_id"].as_str().or(grant["email"].as_str()).unwrap();
        format!("{holder} {}", grant["ends_at"].as_str().map_or("never", |end| &end[..10]))
    };
    let mut lines: Vec<_> = paidup.read("/grants")["grants"].list().iter().map(line).collect();
    lines.sort();
    lines
}

#[test]
fn stripes_subscriptions_give_what_was_paid_for() {
    let paidup = with_plans();
    let table = "id,Customer ID,Customer Email,Plan,Interval,Status,Current Period End (UTC),Trial End (UTC),\
        Canceled At (UTC),Ended At (UTC)\n\
        sub_a,cus_a,active@b.co,price_1,month,active,2099-03-01 10:00,2020-01-01 10:00,,\n\
        sub_b,cus_b,leaving@b.co,price_1,month,canceled,2099-03-02 10:00,,2020-01-01 10:00,\n\
        sub_c,cus_c,gone@b.co,price_1,month,canceled,2099-03-03 10:00,,2020-01-01 10:00,2020-01-01 10:00\n\
        sub_d,cus_d,trial@b.co,price_1,year,trialing,2099-03-04 10:00,2099-01-04 10:00,,\n\
        sub_e,cus_e,late@b.co,price_1,month,past_due,2099-03-05 10:00,,,\n\
        sub_f,cus_f,,price_1,month,incomplete_expired,2099-03-06 10:00,,,\n\
        sub_g,cus_g,paused@b.co,price_1,month,paused,2099-03-07 10:00,,,\n\
        sub_h,cus_h,owing@b.co,price_1,month,Unpaid,2099-03-08 10:00,,,\n";
    assert_mentions(
        &load(&paidup, table, &[]).succeeds().output,
        &[
            "no grant: 1 canceled, 1 incomplete, 1 paused, 1 unpaid.",
            "“Current Period End (UTC)” was read as ends_at",
            "“Customer Email” was read as email",
            "“Status”",
        ],
    );
    assert_eq!(
        granted(&paidup),
        ["active@b.co 2099-03-01", "late@b.co 2099-03-05", "leaving@b.co 2099-03-02", "trial@b.co 2099-01-04"]
    );
}

#[test]
fn gumroads_sales_count_unless_the_money_went_back() {
    let paidup = with_plans();
    let table = "Purchase Email,Giftee Email,State,Refunded?,Fully Refunded?,Disputed?,Dispute Won?,Access Revoked?,\
        Recurring Charge?,Recurrence,Cancellation Date,Subscription End Date\n\
        kept@b.co,,CA,0,0,0,0,0,0,,,\npartly@b.co,,NY,1,0,0,0,0,0,,,\nback@b.co,,,1,1,0,0,0,0,,,\n\
        lost@b.co,,,0,0,1,0,0,0,,,\nwon@b.co,,,0,0,1,1,0,0,,,\nbarred@b.co,,,0,0,0,0,1,0,,,\n\
        giver@b.co,given@b.co,,0,0,0,0,0,0,,,\nleft@b.co,,,0,0,0,0,0,1,monthly,2020-01-05,\n\
        leaving@b.co,,,0,0,0,0,0,0,yearly,2020-01-05,2099-01-05\nTotals,,,,,,,,,,,\n";
    let output = load(&paidup, table, &[]).succeeds().output;
    assert_mentions(&output, &["no grant: 1 canceled, 1 disputed, 1 inactive, 1 refunded.", "not read: “State”"]);
    assert_eq!(
        granted(&paidup),
        ["given@b.co never", "kept@b.co never", "leaving@b.co 2099-01-06", "partly@b.co never", "won@b.co never"]
    );
}

#[test]
fn of_a_customers_subscriptions_the_one_that_lasts_longest_counts() {
    let paidup = with_plans();
    let table = "user_email,status,renews_at,ends_at,trial_ends_at\n\
        back@b.co,cancelled,,2098-01-01T10:00:00Z,\nback@b.co,active,2099-01-01T10:00:00Z,,\n\
        back@b.co,expired,,2020-01-01T10:00:00Z,\nnew@b.co,on_trial,,,2099-02-01T10:00:00Z\n";
    load(&paidup, table, &[]).succeeds();
    assert_eq!(granted(&paidup), ["back@b.co 2099-01-01", "new@b.co 2099-02-01"]);
}

#[test]
fn an_apps_own_table_is_read_by_its_owner_key_and_its_own_words() {
    for (table, expected) in [
        ("userId,email,state\nu1,a@b.co,active\nu2,c@b.co,expired\n", "u1 never"),
        ("user_id,email\ncus_1,a@b.co\n", "a@b.co never"),
        ("organization_id,user_id\nacme,u1\n", "acme never"),
        ("user_id,subscription_status\nu1,Paid\nu2,NULL\n", "u1 never"),
        ("org_id,user_id\n,u1\n", "u1 never"),
        ("org_id,user_id\nacme,1E+11\n", "acme never"),
        ("Customer Email,email (metadata),app (metadata)\na@b.co,,web\n", "a@b.co never"),
        (
            "user_id,status,subscription_status\nu1,active,paid\nu2,active,canceled\nu3,active,\nu4,active,none\n",
            "u1 never",
        ),
        ("user_id,plan_status,plan_expires_at\nu1,active,2099-01-01 10:00\nu2,canceled,2020-01-01\n", "u1 2099-01-01"),
        ("user_id,stripe_subscription_id,stripe_current_period_end\nu1,sub_1A,2099-01-01 10:00\n", "u1 2099-01-01"),
        ("user_id,paid\nu1,yes\nu2,no\n", "u1 never"),
        ("user_id,Paid,Billing State\nu1,49.00,CA\n", "u1 never"),
        ("user_id,chargeback,disputed\nu1,no,no\nu2,yes,no\n", "u1 never"),
        ("user_id,status,refunded_at,test_mode\nu1,partial_refund,2020-01-01,0\nu2,paid,,1\n", "u1 never"),
        ("user_id,Quantity,Subscription End Date\nu1,1,2099-01-01\nu1,1,\nu1,2,2098-01-01\n", "u1 never"),
        (
            "user_id,Status,Amount,Amount Refunded,Dispute Status\nu1,Paid,9.00,1.00,won\nu2,Paid,9.00,9.00,\nu3,Paid,9.00,0.00,lost\n",
            "u1 never",
        ),
        ("user_id,is_active\nu1,t\nu2,f\n", "u1 never"),
        ("user_id,refunded_at\nu1,\nu2,2020-01-01 10:00:00\n", "u1 never"),
        ("user_id,billing_cycle\nu1,One-time\n", "u1 never"),
        ("user_id,end_date,paid_until\nu1,2099-05-01 10:00,2099-04-01 10:00\n", "u1 2099-04-01"),
    ] {
        let paidup = with_plans();
        load(&paidup, table, &[]).succeeds();
        assert_eq!(granted(&paidup), [expected], "{table}");
    }
}

#[test]
fn two_tables_that_number_their_rows_alike_keep_their_own_grants() {
    let paidup = with_plans();
    load(&paidup, "id,user_id,plan\n1,u1,max\n2,u2,max\n", &[]).succeeds();
    let subscriptions = |end: &str| format!("id,user_id,ends_at\n1,u1,{end} 10:00\n2,u3,{end} 10:00\n");
    load(&paidup, &subscriptions("2098-01-01"), &[]).succeeds();
    load(&paidup, &subscriptions("2099-01-01"), &[]).succeeds();
    assert_eq!(granted(&paidup), ["u1 2099-01-01", "u1 never", "u2 never", "u3 2099-01-01"]);
}

#[test]
fn what_would_be_a_guess_is_refused() {
    let paidup = with_plans();
    for (table, flags, cause) in [
        ("email,status\na@b.co,frozen\n", &[][..], "Row 2, status: “frozen” is not a status"),
        ("email,interval,ends_at\na@b.co,month,never\n", &[], "Row 2: This purchase recurs"),
        ("email,status\na@b.co,on_trial\n", &[], "Row 2: This purchase recurs"),
        ("id,email,status\nsub_1,a@b.co,active\n", &[], "Row 2: This purchase recurs"),
        ("id,user_id,stripe_id,stripe_status,ends_at\n1,11,sub_1A,active,NULL\n", &[], "Row 2: This purchase recurs"),
        ("id,Email,Plan,Status\ncus_1,a@b.co,price_1A,active\n", &[], "Row 2: This purchase recurs"),
        ("Customer Email,Description,Status\na@b.co,Subscription update,Paid\n", &[], "Row 2: This purchase recurs"),
        ("email,status,ends_at\na@b.co,canceled,soon\n", &[], "Row 2, ends_at: “soon”"),
        ("email,status,ends_at\n,canceled,2099-01-01\n", &[], "Row 2, email: This is empty"),
        ("Customer ID\ncus_1\n", &["--column", "org_id=Customer ID"], "“cus_1” is another provider's id"),
        ("email\na@b.co\n", &["--column", "ends_at=Renewal"], "no column “Renewal” to read as ends_at"),
        ("email\na@b.co\n", &["--column", "finish=Renewal"], "“finish” is not a column"),
        ("email\na@b.co\n", &["--column", "ends_at"], "names no header"),
    ] {
        load(&paidup, table, flags).fails_with(&[cause]);
    }
    let unknown_app = ["grants", "import", "-", "--app", "chat", "--reason", "Moved"];
    paidup.pipe("email\na@b.co\n", &unknown_app).fails_with(&["The app chat is not in the catalog"]);
    assert!(granted(&paidup).is_empty());
}

#[test]
fn flags_fill_what_a_row_lacks_and_overrule_a_guess() {
    let paidup = with_plans();
    let table =
        "Buyer,plan,Expires,Due,Status\na@b.co,max,12/27,2099-03-01 10:00,gold\nc@b.co,,01/28,2099-04-01 10:00,\n";
    let flags = ["--column", "email=buyer", "--column", "ends_at=\"Due\"", "--column", "status="];
    load(&paidup, table, &flags).succeeds();
    assert_eq!(granted(&paidup), ["a@b.co 2099-03-01", "c@b.co 2099-04-01"]);
    let plan = |email: &str| paidup.access(&format!("email={email}"))["apps"]["teams"]["plan"].clone();
    assert_eq!([plan("a@b.co"), plan("c@b.co")], ["max", "pro"]);
}

#[test]
fn a_link_takes_the_column_that_holds_a_providers_ids() {
    let paidup = with_plans();
    let link = |table: &str| paidup.pipe(table, &["links", "import", "-"]);
    link("id,user_id,paddle_id,status\n7,u1,sub_a,canceled\n").succeeds();
    link("id,subscription_id,userId,last_payment,Reference\n8,3,u2,txn_b,sub_b\n").succeeds();
    link("user_id,external\nu3,ORD_c\n").succeeds();
    link("id,user_id\n9,u4\n").fails_with(&["Row 2, id: 9 is the table's own id"]);
    link("user_id,subscription_id,paddle_id\nu1,sub_1NffrFeUf,sub_a\n").succeeds();
    let two = "id,user_id,old_id,paddle_id\n9,u4,sub_x,sub_d\n";
    link(two).fails_with(&["Several columns could be the id: “old_id”, “paddle_id”", "--column"]);
    paidup.pipe(two, &["links", "import", "-", "--column", "id=paddle_id", "--app", "Teams"]).succeeds();

    let links = paidup.read("/links")["links"].clone();
    let mut found: Vec<_> =
        links.list().iter().map(|it| json!([it["id"], it["org_id"], it["app_key"]]).to_string()).collect();
    found.sort();
    assert_eq!(
        found,
        [r#"["ORD_c","u3",null]"#, r#"["sub_a","u1",null]"#, r#"["sub_b","u2",null]"#, r#"["sub_d","u4","teams"]"#]
    );
}

#[test]
fn a_comparison_finds_accounts_as_an_import_does() {
    let paidup = with_plans();
    paidup.accept(&[active("ada"), customer("ada", -1, "ada@example.com")]);
    for (table, flags) in [
        ("user_id,active\norg_ada,true\n", &[][..]),
        ("Customer ID,Customer Email\ncus_1,ada@example.com\n", &[]),
        ("user_id,status\norg_ada,on_trial\n", &[]),
        ("team\norg_ada\n", &["--column", "org_id=team"]),
    ] {
        assert_mentions(&paidup.pipe(table, &[&["compare", "-"], flags].concat()).succeeds().stdout, &["1 agree"]);
    }
}

#[test]
fn the_manuals_examples_give_what_it_says() {
    let paidup = with_plans();
    paidup.change("PUT", "/apps/teams/plans/team", json!({ "rank": 3 }));
    let manual = std::fs::read_to_string(in_repository("docs/tables.md")).unwrap();
    let tables = manual.split("```csv\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    for (number, table) in tables.enumerate() {
        let output = load(&paidup, table, &[]).succeeds().output;
        let notes: Vec<_> = output.lines().filter(|line| number == 0 && line.starts_with("note: ")).collect();
        assert_mentions(&manual, &notes);
    }
    assert_eq!(
        granted(&paidup),
        ["17 2099-03-01", "18 2099-02-01", "ada@example.com 2099-03-01", "cy@example.com never"]
    );
}
