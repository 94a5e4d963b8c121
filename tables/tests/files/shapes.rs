use crate::{assert_refused, read, rows};

#[test]
fn any_separator_and_line_end_will_do() {
    for separator in [",", ";", "\t", "|", ", ", " ; "] {
        for end in ["\n", "\r\n", "\r"] {
            let file = ["org_id~reason", "", "acme~\"One, two; \"\"three\"\"\"", "~", "bolt~Four"]
                .join(end)
                .replace('~', separator);
            assert_eq!(rows(&file), ["3 acme|One, two; \"three\"", "5 bolt|Four"], "{file:?}");
        }
    }
}

#[test]
fn a_cell_of_several_lines_is_one_row() {
    assert_eq!(rows("org_id,reason\nacme,\"One\r\n\r\ntwo\"\nbolt,Three\n"), ["2 acme|One two", "3 bolt|Three"]);
}

#[test]
fn what_database_shells_print_is_read() {
    let psql = " org_id | active |        ends_at\n--------+--------+------------------------\n acme   | t      | 2027-03-31 10:00:00+02\n bolt   | f      | \n(2 rows)\n\n";
    assert_eq!(rows(psql), ["3 acme|yes|2027-03-31 08:00:00", "4 bolt|no|"]);
    assert_eq!(rows(" org_id \n--------\n acme\n(1 Zeile)\n"), ["3 acme"]);
    let mysql = "+--------+--------+\n| org_id | active |\n+--------+--------+\n| acme   |      1 |\n| bolt   |   NULL |\n+--------+--------+\n2 rows in set, 1 warning (0.00 sec)\n";
    assert_eq!(rows(mysql), ["4 acme|yes", "5 bolt|"]);
    assert_eq!(rows("org_id\tquantity\nacme\t\\N\n\\.\n"), ["2 acme|"]);
    assert_eq!(
        rows("\"org_id\",\"reason\"\n\"acme\",\"The \\\"old\\\" deal\"\n\"bolt\",\"C:\\\"\n"),
        ["2 acme|The \"old\" deal", "3 bolt|C:\\"]
    );
    assert_eq!(rows("org_id|quantity|\n------+--------+\nacme  |  [NULL]|\n\n1 row(s) fetched.\n"), ["3 acme|"]);
    assert_eq!(
        rows(
            "┌────────┬────────┐\n│ org_id │ active │\n├────────┼────────┤\n│ acme   │ 1      │\n└────────┴────────┘\n"
        ),
        ["4 acme|yes"]
    );
    assert_eq!(rows("| Org ID | Active |\n|:--|--:|\n| acme | yes |\n"), ["3 acme|yes"]);
}

#[test]
fn totals_and_remarks_are_passed_over_with_a_note() {
    let read = read("org_id,quantity\nacme,2\ntotal,3\nGrand Total,5\n\nExported by Acme Billing,\n");
    assert_eq!(read.rows, ["2 acme|2", "3 total|3"]);
    assert_eq!(read.notes, "Rows passed over as totals or remarks: 4, 6.");
    assert_eq!(rows("email;seats\na@b.co;2\nSumme:;2\n"), ["2 a@b.co|2"]);
    assert_eq!(
        rows("org_id,reason\nTotal,An oil company\nAcme Widgets Ltd,\n"),
        ["2 Total|An oil company", "3 Acme Widgets Ltd|"]
    );
}

#[test]
fn a_stray_quote_swallows_no_row() {
    let file = "org_id,reason\nacme,\"Best customer\nbolt,27\" screen\ncore,\"Quoted, properly\"\ndyna,\"Big\" deal\n";
    assert_eq!(
        rows(file),
        ["2 acme|\"Best customer", "3 bolt|27\" screen", "4 core|Quoted, properly", "5 dyna|\"Big\" deal"]
    );
    assert_refused("org_id\n\"acme\nbolt\n", &["Row 2, org_id: “\"acme” has a stray quote"]);
    assert!(read("org_id,reason\nacme,\"Best customer\nbolt,Wants 27\"\n").notes.contains("Check for a stray quote"));
}

#[test]
fn cells_that_slipped_are_refused() {
    assert_refused("name,org_id\nAcme,Inc,acme\n", &["Row 2: It has 3 cells, and the header 2"]);
    assert_refused("name,org_id,reason\nAcme, Inc,acme,\n", &["Row 2: It has 4 cells"]);
    assert_eq!(rows("org_id,quantity\nacme,1,,\nbolt\n"), ["2 acme|1", "3 bolt|"]);
}

#[test]
fn a_file_that_was_cut_off_is_refused() {
    assert_refused("org_id,ends_at\nacme,2027-03-31\nbolt,2027-03-31\nco", &["Row 4: It has only 1 of 2 cells"]);
}

#[test]
fn every_problem_is_listed_by_row() {
    assert_refused(
        "Org,Seats,Active\nacme,two,maybe\n,1,yes\nbolt,1,yes,no\ncore,1,yes\n",
        &[
            "Row 2, Seats: “two”",
            "Row 2, Active: “maybe”",
            "Row 3, Org: This is empty. Each row needs its org_id or email.",
            "Row 4: It has 4 cells",
        ],
    );
}
