use crate::{assert_refused, read, rows};

#[test]
fn a_header_is_known_in_any_case_or_spacing() {
    for title in [
        "org_id",
        "Org ID",
        " ORG-ID ",
        "orgId",
        "org\u{a0}id\u{200b}",
        "Organization Id",
        "orgs.org_id",
        "Org id (required)",
        "org_id*",
        "ｏｒｇ＿ｉｄ",
        "# org_id",
    ] {
        assert_eq!(rows(format!("{title},name\nacme,Acme\n")), ["2 acme"], "{title}");
    }
    assert_eq!(rows("E-Mail-Adresse;Anzahl;Gültig bis\na@b.de;2;01.04.2027\n"), ["2 a@b.de|2|2027-04-02 00:00:00"]);
}

#[test]
fn the_exact_name_beats_an_alias_and_the_choice_is_told() {
    let read = read("Billing email,Email,Seats,City\nbills@b.co,a@b.co,2,Oslo\n");
    assert_eq!(read.rows, ["2 a@b.co|2"]);
    assert_eq!(
        read.notes,
        "The column “Seats” was read as quantity.\nColumns read as they are named: “Email”.\nColumns not read: “Billing email”, “City”."
    );
}

#[test]
fn titles_above_the_header_are_passed_over_and_counted() {
    assert_eq!(rows("Customers, as of March;;\n\n;Email;Active\n;a@b.co;ja\n"), ["4 a@b.co|yes"]);
    assert_eq!(rows("Email:,me@b.co\nRows:,1\nemail,name\na@b.co,Al\n"), ["4 a@b.co"]);
    assert_eq!(rows("Org,,\norg_id,name,active\nacme,Acme,no\n"), ["3 acme|no"]);
    assert_eq!(rows("# Exported by a script\n```csv\norg_id\nacme\n```\n"), ["4 acme"]);
}

#[test]
fn a_value_that_is_a_columns_name_makes_no_header() {
    assert_eq!(rows("org_id,state,source\nacme,active,email\nbolt,active,ad\n"), ["2 acme", "3 bolt"]);
}

#[test]
fn a_sep_line_is_obeyed_and_is_no_row() {
    assert_eq!(rows("sep=;\r\norg_id;active\r\nacme;1\r\n"), ["2 acme|yes"]);
    assert_eq!(rows("\u{feff}\"sep=^\"\norg_id^active\nacme^1\n"), ["2 acme|yes"]);
}

#[test]
fn columns_with_the_same_header_must_agree() {
    assert_eq!(rows("org_id,name,org_id\nacme,A,acme\n"), ["2 acme"]);
    assert_refused("org_id,Org ID\nacme,acme\nacme,bolt\n", &["Row 3, org_id: Two columns have this header"]);
}

#[test]
fn joined_files_must_have_the_same_header() {
    assert_eq!(rows("org_id,active\nacme,1\n\u{feff}org_id,active\nbolt,0\n"), ["2 acme|yes", "4 bolt|no"]);
    assert_refused("org_id,reason\nacme,Why\nreason,org_id\nWhy,bolt\n", &["Row 3: A second header"]);
}

#[test]
fn a_missing_or_misspelled_column_is_named() {
    assert_refused("name;seats\nAcme;2\n", &["a column named org_id or email. Row 1 has “seats”, “name”."]);
    assert_refused("a@b.co\nc@d.co\n", &["needs a header"]);
    assert_refused("org_id,ends_ta\nacme,2027-03-31\n", &["“ends_ta” looks like a misspelling of ends_at"]);
    assert_refused("org_id,active\n", &["no rows"]);
}
