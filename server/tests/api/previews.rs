//! What is said of an action before it is done.

use emulator::account::EffectiveFrom;

use crate::{
    harness::*,
    plans::{buying, publish_pricing},
};

fn shop() -> Paidup {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    paidup.accept(&[customer("ada", -21, "ada@example.com").with("data.name", "Ada Lovelace")]);
    paidup
}

fn plan_impact(paidup: &Paidup, key: &str, field: &str, value: impl Into<Value>) -> Value {
    let path = format!("/apps/teams/plans/{key}");
    paidup.change("POST", &format!("{path}/impact"), paidup.read(&path).with(field, value.into()))
}

fn grant(paidup: &Paidup, plan: &str, ends_at: Value) {
    let grant =
        json!({ "org_id": "org_ada", "app_key": "teams", "plan": plan, "ends_at": ends_at, "reason": "A friend" });
    paidup.change("PUT", "/grants/friend", grant);
}

#[test]
fn a_loss_of_time_is_a_loss() {
    let paidup = shop();
    paidup.accept(&[buying(purchase("ada", -2), "pri_month"), buying(purchase("bob", -2), "pri_pro")]);
    let change = json!({
        "before": format!("teams month (purchased) {}, then teams free", day(28).as_end()),
        "after": format!("teams month (purchased) {}, then teams free", day(5).as_end()),
        "is_loss": true,
    });
    let ada = json!({ "name": "Ada Lovelace", "email": "ada@example.com", "is_unknown": false, "apps": [change] });
    assert_has(&plan_impact(&paidup, "month", "days", 7), json!({ "accounts_losing": 1, "changes": [ada] }));
    assert_has(&plan_impact(&paidup, "month", "days", 60), json!({ "accounts_losing": 0, "accounts_gaining": 1 }));
    assert_has(&plan_impact(&paidup, "pro", "days", 365), json!({ "losing": [{ "org_id": "org_bob" }] }));
}

#[test]
fn a_loss_counts_while_a_grant_or_a_pause_hides_it() {
    let paidup = shop();
    paidup.accept(&[active("ada"), subscription("bob", -2, "paused"), subscription("cy", -2, "canceled")]);
    grant(&paidup, "team", Value::Null);
    let impact = plan_impact(&paidup, "team", "per_unit", json!({}));
    assert_eq!(impact["accounts_losing"], 2);

    paidup.change("PUT", "/apps/teams/plans/pro", json!({ "rank": 3, "features": ["sso"] }));
    grant(&paidup, "pro", Value::Null);
    let impact = plan_impact(&paidup, "team", "features", json!([]));
    let mut details: Vec<_> = impact["changes"].list().iter().map(|it| it["apps"][0]["detail"].text()).collect();
    details.sort_unstable();
    let paused = "This is what they get once their subscription is resumed or paid. Loses sso.";
    assert_eq!(details, [paused, "This is what they pay for. A grant hides the loss today. Loses sso."]);
}

#[test]
fn a_rank_that_changes_the_plan_is_a_loss() {
    let paidup = shop();
    paidup.accept(&[active("ada"), buying(purchase("ada", -2), "pri_pro")]);
    let change = json!({ "before": "teams team (active)", "after": "teams pro (purchased)", "is_loss": true });
    assert_has(&plan_impact(&paidup, "pro", "rank", 9), json!({ "changes": [{ "apps": [change] }] }));
    assert_eq!(plan_impact(&paidup, "pro", "name", "Professional")["accounts_changing"], 0);
}

#[test]
fn a_cut_to_the_free_plan_is_a_loss_though_no_account_has_it() {
    let paidup = shop();
    paidup.write("catalog.toml", paidup.run(&["catalog", "export"]).stdout.replace("projects = 3", "projects = 1"));
    let causes = ["Everyone who has bought nothing", "The limit projects goes from 3 to 1.", "add --yes"];
    paidup.run(&["catalog", "apply", "catalog.toml"]).fails_with(&causes);
    assert_eq!(plan_impact(&paidup, "free", "limits.projects", 5)["free_plans"][0]["is_loss"], false);
}

#[test]
fn a_replay_says_what_it_takes_and_can_give_a_plan() {
    let paidup = shop();
    paidup.accept(&[active("ada")]);
    let request = json!({
        "account_email": "eve@example.com", "org_id": "org_eve", "subscription_id": "sub_ada", "customer_id": "ctm_ada",
        "period_end": day(30), "plan": "pro",
    });
    let replay = paidup.change("POST", "/support/replay", request.clone());
    let warnings = ["belongs to org_ada, and would move to org_eve", "is active, and would become trialing"];
    assert_mentions(replay["warning"].text(), &warnings);
    let ada = json!({ "name": "Ada Lovelace", "apps": [{ "before": "teams team (active)", "after": "teams free" }] });
    let after = format!("teams pro (trialing) {}, then teams free", day(37).as_end());
    let eve = json!({ "is_unknown": true, "apps": [{ "after": after, "is_loss": false }] });
    assert_has(&replay["impact"], json!({ "changes": [ada, eve] }));

    let refused = paidup.admin("POST", "/support/replay", request.with("plan", "storage")).refusal(400).1;
    assert_mentions(&refused, &["plan storage is no paid plan"]);
    for (plan, cause) in [(json!("month"), "is a pass"), (Value::Null, "quantity needs a plan")] {
        let request = request.with("plan", plan).with("quantity", 3);
        assert_mentions(&paidup.admin("POST", "/support/replay", request).refusal(400).1, &[cause]);
    }
    paidup.change("POST", "/support/replay", request.with("send", true));
    assert_eq!(paidup.access("org_id=org_eve")["apps"]["teams"]["plan"], "pro");
}

#[test]
fn a_dry_run_of_an_import_shows_who_loses_and_which_rows_change() {
    let paidup = shop();
    paidup.accept(&[active("ada"), active("bob")]);
    paidup.write("owners.csv", "id,org_id\nsub_bob,org_bob\nsub_ada,org_eve\n");
    let output = paidup.run(&["links", "import", "owners.csv", "--dry-run"]).succeeds().stdout;
    let ada = "org_id org_ada (Ada Lovelace, ada@example.com)\n    Loss: teams team (active) → teams free.";
    assert_mentions(&output, &["Accounts that lose something: 1", ada, "new to Paidup"]);
    assert_omits(&output, &["org_id org_bob"]);

    let rows = |end: &str| {
        let others: String = (0..20).map(|number| format!("org_{number},teams,pro,Moved,\n")).collect();
        format!("org_id,app_key,plan,reason,ends_at\n{others}org_cy,teams,pro,Moved,{end}\n")
    };
    paidup.write("grants.csv", rows("2999-03-31"));
    paidup.run(&["grants", "import", "grants.csv"]).succeeds();
    paidup.write("grants.csv", rows("2999-01-31"));
    let output = paidup.run(&["grants", "import", "grants.csv", "--dry-run"]).succeeds().stdout;
    assert_mentions(&output, &["through 2999-03-31 → through 2999-01-31", "Accounts that lose something: 1"]);
}

#[test]
fn an_extension_that_is_shorter_says_so() {
    let paidup = shop();
    grant(&paidup, "pro", json!("2999-04-01"));
    let (browser, grant) = (paidup.as_user("sam@example.com", "support"), paidup.read("/grants?org_id=org_ada"));
    let seen = grant["grants"][0]["updated_at"].text();
    let extend = |date| {
        let fields =
            [("id", "friend"), ("seen", seen), ("reason", "Why"), ("term[preset]", "date"), ("term[date]", date)];
        browser.submit("extend_grant", &fields)["Ask"].clone()
    };
    let warning = "This makes it shorter. As it is, it lasts through 2999-03-31.";
    assert_has(&extend("2999-01-31"), json!({ "yes": "Shorten the grant", "warning": warning, "destructive": true }));
    assert_has(&extend("2999-05-31"), json!({ "yes": "Extend the grant", "impact": { "accounts_gaining": 1 } }));
    assert_eq!(paidup.read("/grants?org_id=org_ada"), grant);
}

#[test]
fn a_form_that_is_out_of_date_saves_nothing() {
    let paidup = shop();
    paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": [] }));
    let browser = paidup.as_user("root@example.com", "superadmin");
    for (page, function, path, id) in [
        ("plans?app=teams&edit=pro", "put_plan", "/apps/teams/plans/pro", "pro"),
        ("apps", "put_app", "/apps/teams", "teams"),
        ("orgs", "put_org", "/orgs/org_ada", "org_ada"),
    ] {
        let page = browser.get(&format!("/superadmin/settings/{page}")).body;
        let seen = page.split_once(r#"name="seen" value=""#).unwrap().1.split('"').next().unwrap();
        let fields = [("id", id), ("seen", seen), ("app_key", "teams"), ("admin_emails", "")];
        paidup.change("PUT", path, paidup.read(path).with("name", "Renamed"));
        assert_mentions(browser.confirm(function, &fields)["Refused"]["message"].text(), &["has been changed since"]);
        paidup.change("DELETE", path, json!({}));
        assert_mentions(browser.confirm(function, &fields)["Refused"]["message"].text(), &["has been deleted since"]);
        paidup.admin("GET", path, Value::Null).refusal(404);
    }
}

#[test]
fn a_refresh_asks_before_it_takes_anything_away() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    let ada = paddle.sell("ada", "pri_teams");
    // Her email is left for the refresh to find.
    paidup.accept(&Vec::from_iter(
        paddle.take_webhooks().into_iter().filter(|it| it["event_type"] != "customer.created"),
    ));
    paddle.cancel(&ada, EffectiveFrom::Immediately);
    let (browser, fields) = (paidup.as_user("sam@example.com", "support"), [("lookup[org_id]", "org_ada")]);
    assert_eq!(browser.submit("refresh", &fields)["Ask"]["impact"]["accounts_losing"], 1);
    assert_eq!(paidup.reasons("ada"), ["active"]);
    let done = browser.confirm("refresh", &fields);
    assert_mentions(done["Done"].text(), &["ada@example.com has no access to teams: the subscription was canceled."]);
}

#[test]
fn an_org_whose_subscription_has_moved_is_told_where_to() {
    let paidup = shop();
    paidup.accept(&[active("ada")]);
    let browser = paidup.as_user("sam@example.com", "support");
    for org in ["org_bob", "org_cy"] {
        let done = browser.confirm("put_link", &[("id", "sub_ada"), ("org_id", org)]);
        assert_eq!(
            done["Done"],
            format!("Made {org} the owner. Ada Lovelace has teams team: the subscription is active.")
        );
    }
    for org in ["org_ada", "org_bob"] {
        let page = browser.page_text(&format!("accounts?org_id={org}"));
        assert_mentions(&page, &[&format!("{org} has only teams free: what it had now belongs to org_cy.")]);
        assert_omits(&page, &["never seen"]);
    }
    assert_mentions(&browser.page_text("accounts?org_id=org_adda"), &["Paidup has never seen this org."]);
    let refused = browser.confirm("put_link", &[("id", "sub_ada"), ("org_id", "org_ada"), ("app_key", "temas")]);
    assert_mentions(refused["Refused"]["message"].text(), &["The catalog has no app temas."]);
}

#[test]
fn a_long_chain_of_moves_is_told_and_only_its_start_loses() {
    let paidup = shop();
    paidup.accept_in_parallel(&Vec::from_iter((0..450).map(|number| active(&number.to_string()))));
    // In an order that puts what an org loses and what it gets far apart.
    let rows = (0..450).map(|row| row * 227 % 450).map(|number| format!("sub_{number},org_{}\n", number + 1));
    paidup.write("owners.csv", format!("id,org_id\n{}", rows.collect::<String>()));
    let said = paidup.run(&["links", "import", "owners.csv", "--dry-run"]).succeeds().stdout;
    let totals = ["gain something: 1\n", "lose something: 1\n"];
    assert_mentions(&said, &[totals[0], totals[1], "moves to org_1.", "comes from org_0.", "and 250 more"]);
}

#[test]
fn nothing_is_called_a_loss_that_gave_nothing() {
    let paidup = shop();
    paidup.accept(&[buying(active("bob"), "pri_other").with("data.custom_data.app_key", "temas")]);
    let listed = plan_impact(&paidup, "pro", "price_ids", json!(["pri_pro", "pri_other"]));
    assert_has(&listed, json!({ "accounts_losing": 0, "accounts_gaining": 1 }));

    grant(&paidup, "pro", Value::Null);
    let cut = plan_impact(&paidup, "free", "limits", json!({}));
    assert_has(&cut["free_plans"], json!([{ "is_loss": true }]));
    assert_omits(&cut["losing"].to_string(), &["org_ada"]);
}

#[test]
fn an_erased_email_loses_its_answer_and_does_not_come_back_to_the_trail() {
    let paidup = shop();
    paidup.accept(&[active("ada")]);
    paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": ["ada@example.com"] }));
    for (id, reason) in [("a", "A friend of ADA@example.com"), ("b", "For another Ada Lovelace")] {
        paidup.change(
            "PUT",
            &format!("/grants/{id}"),
            json!({ "org_id": id, "app_key": "teams", "plan": "pro", "reason": reason }),
        );
    }
    let browser = paidup.as_user("root@example.com", "superadmin");
    let impact = browser.submit("erase_personal_data", &[("id", "ctm_ada")])["Ask"]["impact"].clone();
    assert_has(&impact, json!({ "accounts_changing": 1, "losing": [{ "email": "ada@example.com" }] }));

    browser.confirm("erase_personal_data", &[("id", "ctm_ada")]);
    paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": ["bob@example.com"] }));
    let trail = paidup.read("/audit");
    assert_eq!(trail["entries"][0]["detail"], "admin emails: a…@example.com → bob@example.com");
    assert_omits(&trail.to_string(), &["ada@"]);
    let grants = paidup.read("/grants").to_string();
    assert_omits(&grants, &["ADA@"]);
    assert_mentions(&grants, &["For another Ada Lovelace"]);
}
