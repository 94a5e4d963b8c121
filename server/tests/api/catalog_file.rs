//! The catalog as a TOML file.

use crate::harness::*;

const CATALOG: &str = r#"[apps."it's \"beta\" 2.0"]

[apps.teams]
name = "Équipes"
source_tenant_id = "tenant_teams"
product_ids = ["pro_legacy"]

[apps.teams.plans.free]
kind = "free"
limits = { projects = 3 }

[apps.teams.plans.pro]
name = "Pro"
kind = "paid"
rank = 1
price_ids = ["pri_teams", "pri_yearly"]
features = ["api", "sso"]
limits = { "api.calls" = 1000, projects = "unlimited" }
per_unit = { seats = 1 }

[apps.teams.plans.year]
kind = "paid"
days = 365
price_ids = ["pri_pass"]
"#;

fn apply(paidup: &Paidup, file: &str, options: &[&str]) -> Finished {
    paidup.pipe(file, &[&["catalog", "apply", "-"], options].concat())
}

fn export(paidup: &Paidup) -> String {
    paidup.run(&["catalog", "export"]).succeeds().stdout
}

#[test]
fn what_is_applied_is_what_is_exported() {
    let paidup = Paidup::start();
    let empty = export(&paidup);
    assert_mentions(&apply(&paidup, CATALOG, &["--dry-run"]).succeeds().stdout, &["Add [apps.teams.plans.pro]"]);
    assert_eq!(export(&paidup), empty);

    apply(&paidup, CATALOG, &[]).succeeds();
    assert_eq!(export(&paidup), CATALOG);
    assert_has(&paidup.read("/apps/teams/plans/pro"), json!({ "rank": 1, "limits": { "projects": "unlimited" } }));
    let from_powershell = format!("\u{feff}{}", CATALOG.replace('\n', "\r\n"));
    paidup.write("saved.toml", from_powershell.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_mentions(&paidup.run(&["catalog", "apply", "saved.toml"]).succeeds().stdout, &["already equals"]);

    apply(&paidup, &empty, &["--yes"]).succeeds();
    assert_eq!(paidup.read("/apps")["apps"], json!([]));
}

#[test]
fn a_loss_is_named_and_needs_yes() {
    let paidup = Paidup::start();
    apply(&paidup, CATALOG, &[]).succeeds();
    paidup.accept(&[active("ada")]);
    let features = || paidup.access("org_id=org_ada")["apps"]["teams"]["features"].clone();
    let smaller = CATALOG.replace(r#", "sso""#, "");
    apply(&paidup, &smaller, &[]).fails_with(&[
        r#"features in [apps.teams.plans.pro] from ["api", "sso"] to ["api"]"#,
        "lose something: 1",
        "org_id org_ada\n    Loss: ",
        "--yes",
    ]);
    apply(&paidup, &smaller, &["--dry-run", "--yes"]).succeeds();
    assert_eq!(features(), json!(["api", "sso"]));
    apply(&paidup, &smaller, &["--yes"]).succeeds();
    assert_eq!(features(), json!(["api"]));
    assert_mentions(
        &apply(&paidup, CATALOG, &[]).succeeds().stdout,
        &["gain something: 1", "org_id org_ada", "Gains sso."],
    );
}

#[test]
fn a_mistake_is_named_with_its_line_and_changes_nothing() {
    let paidup = Paidup::start();
    apply(&paidup, CATALOG, &[]).succeeds();
    for (right, wrong, causes) in [
        ("features", "feautres", ["Line 17", "feautres"]),
        ("source_tenant_id", "tenant", ["Line 5", "`tenant`"]),
        ("[apps.teams.plans.year]", "[apps.teams.plan.year]", ["Line 21", "`plan`"]),
        ("[apps.teams.plans.year]", "[app.teams.plans.year]", ["Line 21", "`app`"]),
        ("[apps.teams.plans.year]", "[apps.teams.plans.pro]", ["Line 21", "duplicate"]),
        ("\"unlimited\"", "\"lots\"", ["Line 18", "lots"]),
        ("\"free\"", "\"gratis\"", ["Line 9", "gratis"]),
        ("\"Pro\"", "“Pro”", ["Line 13", "name = “Pro”"]),
        ("365", "0", ["Line 21", "days must be from 1"]),
        ("pri_pass", "pri_teams", ["pri_teams", "one plan"]),
        (CATALOG, "", ["no [apps.KEY]", "not applied"]),
    ] {
        apply(&paidup, &CATALOG.replace(right, wrong), &["--yes"]).fails_with(&causes);
    }
    assert_eq!(export(&paidup), CATALOG);
}
