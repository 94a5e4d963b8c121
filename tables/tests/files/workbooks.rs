use crate::{
    assert_refused, read, rows,
    xlsx::{self, Sheet, Workbook},
};

fn sheet(rows: &'static [&'static str]) -> Sheet {
    Sheet { rows, ..Sheet::default() }
}

fn saved(sheets: Vec<Sheet>) -> Vec<u8> {
    Workbook { sheets, ..Workbook::default() }.save()
}

#[test]
fn what_libreoffice_saves_is_read() {
    for file in [&include_bytes!("libreoffice.xlsx")[..], include_bytes!("libreoffice.xls")] {
        assert_eq!(
            rows(file),
            [
                "4 00123|3|yes|2027-04-01 00:00:00|Zoë moved here",
                "5 456|1200|no|2027-04-02 10:30:00|Outage",
                "6 acme|1|yes|2027-04-02 10:30:00|Outage"
            ]
        );
    }
}

#[test]
fn cells_keep_their_types() {
    let file = xlsx::of(&[
        "Customers",
        "",
        "|Org ID|Seats|Active|Ends at",
        "|n:123456789012|n:3|b:1|d:46477",
        "|00123|4|no|d:46477.6875||A note",
        "|z:123||b:0|n:46477",
        "|Total|n:7",
    ]);
    assert_eq!(
        rows(file),
        [
            "4 123456789012|3|yes|2027-04-01 00:00:00",
            "5 00123|4|no|2027-03-31 16:30:00",
            "6 00123||no|2027-04-01 00:00:00"
        ]
    );
}

#[test]
fn an_old_macs_workbook_counts_from_1904() {
    let workbook =
        Workbook { counts_from_1904: true, sheets: vec![sheet(&["org_id|ends_at", "acme|d:45015", "bolt|n:45015"])] };
    assert_eq!(rows(workbook.save()), ["2 acme|2027-04-01 00:00:00", "3 bolt|2027-04-01 00:00:00"]);
}

#[test]
fn what_the_spreadsheet_spoiled_is_refused() {
    assert_refused(
        xlsx::of(&[
            "org_id|ends_at",
            "n:1234567890123450000",
            "d:46085",
            "acme|e:#N/A",
            "bolt|f:TODAY()+14",
            "1234567890123450000",
        ]),
        &[
            "Row 2, org_id: “1.23456789012345E+18” is an id that",
            "Row 3, org_id: The spreadsheet turned this into the date",
            "Row 4, ends_at: “#N/A”",
            "Row 5, ends_at: This is a formula",
        ],
    );
    let half_converted = xlsx::of(&["org_id|ends_at", "a|d:46450", "b|d:46451", "c|d:46452", "d|31/03/2027"]);
    assert_refused(half_converted, &["day and month swapped"; 3]);
}

#[test]
fn a_merged_cell_counts_for_each_of_its_rows() {
    let rows_of = &["Old customers", "org_id|ends_at", "acme|d:46477", "bolt", "core"];
    let file = saved(vec![Sheet { merged: &["A1:B1", "B3:B4"], ..sheet(rows_of) }]);
    assert_eq!(rows(file), ["3 acme|2027-04-01 00:00:00", "4 bolt|2027-04-01 00:00:00", "5 core|"]);
}

#[test]
fn the_one_sheet_with_the_table_is_read() {
    let (cover, table) = (|| sheet(&["Export summary"]), || sheet(&["org_id", "acme"]));
    let read =
        read(saved(vec![cover(), Sheet { is_hidden: true, ..table() }, sheet(&["org_id"]), table(), sheet(&[])]));
    assert_eq!((read.rows.concat(), read.notes), ("2 acme".to_owned(), "The sheet “Sheet4” was read.".to_owned()));
    assert_refused(saved(vec![table(), cover(), table()]), &["“Sheet1” and “Sheet3” both"]);
    assert_refused(saved(vec![cover(), sheet(&["name|seats", "Acme|n:2"])]), &["Row 1 has “seats”, “name”"]);
}

#[test]
fn other_archives_and_damaged_ones_are_named() {
    assert_refused(xlsx::zipped(&[("content.xml", "")]), &[".ods"]);
    assert_refused(xlsx::zipped(&[("Index/Document.iwa", "")]), &["Numbers"]);
    assert_refused(xlsx::zipped(&[("users.csv", "org_id\nacme\n")]), &["Unpack it"]);
    let file = xlsx::of(&["org_id", "acme"]);
    assert_refused(&file[..file.len() / 2], &["damaged"]);
    assert_refused(&include_bytes!("libreoffice.xls")[..700], &["damaged"]);
}
