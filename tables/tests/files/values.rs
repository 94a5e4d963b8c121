use crate::{assert_refused, column, rows, values};

fn ids(cells: &[&str]) -> String {
    format!("org_id\tname\n{}\tA\n", cells.join("\tA\n"))
}

#[test]
fn an_id_arrives_as_it_was_meant() {
    for (cell, id) in [
        ("00123", "00123"),
        ("'00123", "00123"),
        ("=\"00123\"", "00123"),
        ("\"=\"\"00123\"\"\"", "00123"),
        ("'acme'", "acme"),
        ("\u{a0}ac\u{200b}me\u{feff} ", "acme"),
        ("acme\0\0", "acme"),
        ("Acme", "Acme"),
        ("mu\u{308}ller", "müller"),
        ("１２３", "123"),
        ("12e456", "12e456"),
        ("nan", "nan"),
        ("#1001", "#1001"),
        ("123.0", "123"),
        ("1234567890123456780", "1234567890123456780"),
        ("1234567890123450", "1234567890123450"),
        ("'1234567890123450000", "1234567890123450000"),
    ] {
        assert_eq!(rows(ids(&[cell])), [format!("2 {id}")]);
    }
    assert_eq!(rows(ids(&["1.0", "1.1"])), ["2 1.0", "3 1.1"]);
}

#[test]
fn an_id_that_a_spreadsheet_rewrote_is_refused() {
    for cell in ["1.2E+11", "1,23457E+11", "1E+20", "1.23456789012346e+017", "1.2E11"] {
        assert_refused(
            ids(&["acme", cell]),
            &[&format!("Row 3, org_id: “{cell}” is an id that a spreadsheet turned into a number")],
        );
    }
    assert_refused(ids(&["123456789012345000", "7", "987654321098765000"]), &["Row 2, org_id", "rounded to 15 digits"]);
    assert_eq!(rows(ids(&["123456789012345000", "987654321098765432"])).len(), 2);
    assert_refused(ids(&["1,234,567"]), &["formatted as a number"]);
    assert_refused(ids(&["m\u{fffd}ller"]), &["wrong encoding"]);
    for cell in ["#N/A", "#REF!", "#WERT!", "#NAME?", "#NV", "########", "Err:502"] {
        assert_refused(ids(&[cell]), &["a spreadsheet's error"]);
    }
}

#[test]
fn an_email_is_the_address_alone() {
    for cell in [
        "Zoe@Example.com",
        " zoe@example.com\u{200e}",
        "mailto:zoe@example.com",
        "Zoë Roe <zoe@example.com>",
        "ｚｏｅ＠example.com",
    ] {
        assert_eq!(rows(format!("email\n{cell}\n")), ["2 zoe@example.com"]);
    }
    for cell in ["zoe", "zoe@", "zoe @example.com", "zoe@example.com.", "zoe@@example.com"] {
        assert_refused(format!("email\n{cell}\n"), &["is not an email address"]);
    }
    assert_refused("email,name\na@b.co; c@d.co,Al\n", &["more than one address"]);
}

#[test]
fn a_bad_value_matters_only_where_the_row_needs_it() {
    assert_eq!(rows("org_id,email\nacme,deleted\nNULL,a@b.co\n"), ["2 acme|", "3 |a@b.co"]);
    assert_refused("org_id,email\n1.2E+11,a@b.co\n,deleted\n", &["Row 2, org_id", "Row 3, email"]);
}

#[test]
fn a_whole_number_has_many_spellings() {
    for cell in [
        "1200",
        "+1200",
        "1200.0",
        "1200,00",
        "1,200",
        "1,200.00",
        "1.200,00",
        "1\u{202f}200",
        "1'200",
        "1.2E+03",
        "１２００",
    ] {
        assert_eq!(values("quantity", &[cell]), ["1200"], "{cell}");
    }
    assert_eq!(rows("org_id;quantity\nacme;1.200\nbolt;3\n"), ["2 acme|1200", "3 bolt|3"]);
    assert_refused("org_id;quantity\nacme;5.000\n", &["thousands or for decimals"]);
    assert_refused(column("quantity", &["1.200"]), &["thousands or for decimals"]);
    for cell in ["1.5", "1,5", "-1", "inf", "3 seats", "1 2"] {
        assert_refused(column("quantity", &[cell]), &["not a whole number"]);
    }
    assert_refused(column("quantity", &["1e99"]), &["too large"]);
}

#[test]
fn yes_and_no_have_many_spellings() {
    for pair in [
        ["TRUE", "False"],
        ["t", "f"],
        ["Y", "N"],
        ["1", "0"],
        ["Ja", "Nein"],
        ["WAHR", "FALSCH"],
        ["VRAI", "FAUX"],
        ["Sí", "No"],
        ["はい", "いいえ"],
        ["✔️", "❌"],
        ["○", "×"],
        ["x", "no"],
        ["active", "canceled"],
    ] {
        assert_eq!(values("active", &pair), ["yes", "no"], "{pair:?}");
    }
    assert_refused(column("active", &["o", "x"]), &["could mean yes or no"]);
    assert_refused(column("active", &["past_due", "2"]), &["neither yes nor no", "neither yes nor no"]);
}

#[test]
fn prose_is_put_on_one_line_and_otherwise_kept() {
    assert_eq!(
        values("reason", &["One\u{a0}two\n\tthree", "'Tis the season", "'=1+1", "None", "NULL"]),
        ["One two three", "'Tis the season", "=1+1", "None", ""]
    );
}
