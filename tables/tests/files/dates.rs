use crate::{assert_refused, column, read, values};

#[track_caller]
fn assert_each(cells: &[&str], expected: &str) {
    for cell in cells {
        assert_eq!(values("ends_at", &[cell]), [expected], "{cell}");
    }
}

#[test]
fn a_bare_date_lasts_through_that_day_however_it_is_spelled() {
    let numeric = [
        "2027-03-31",
        "2027/3/31",
        "2027.03.31",
        "20270331",
        "31.03.2027",
        "31.3.27",
        "31/03/2027",
        "3/31/27",
        "03-31-2027",
        "46477",
        "46477.0",
        "'2027-03-31",
    ];
    let worded = [
        "31 Mar 2027",
        "31-MAR-27",
        "March 31st, 2027",
        "Wednesday, March 31, 2027",
        "2027-Mar-31",
        "31. März 2027",
        "31. Mrz 27",
        "mercredi 31 mars 2027",
        "31 de marzo de 2027",
        "31 mrt. 2027",
        "31MAR2027",
    ];
    let east_asian = ["2027年3月31日", "２０２７／０３／３１", "2027. 3. 31.", "2027년 3월 31일"];
    assert_each(&[&numeric[..], &worded, &east_asian].concat(), "2027-04-01 00:00:00");
    assert_each(&["1er août 2027", "Aug. 1, 2027", "1\u{a0}Aug\u{a0}2027"], "2027-08-02 00:00:00");
    assert_each(&["12/31/99"], "2100-01-01 00:00:00");
}

#[test]
fn a_time_is_an_instant_in_its_zone() {
    assert_each(
        &[
            "2027-03-31T16:30:00Z",
            "2027-03-31 16:30",
            "2027-03-31 18:30:00+02",
            "2027-03-31 18:30:00.000 +0200",
            "2027-03-31T22:00:00+05:30",
            "2027-03-31T12:30:00-04:00",
            "2027-03-31 16:30:00 UTC",
            "2027-03-31 16:30:00 +0000 UTC",
            "2027-03-31T18:30+02:00[Europe/Berlin]",
            "3/31/2027 4:30:00\u{202f}PM",
            "Mar 31, 2027, 12:30 p.m. EDT",
            "March 31, 2027 at 9:30AM PDT",
            "31.03.2027, 18:30 Uhr MESZ",
            "Wed, 31 Mar 2027 16:30:00 GMT",
            "Wed Mar 31 2027 18:30:00 GMT+0200 (Central European Summer Time)",
            "Wed Mar 31 16:30:00 UTC 2027",
            "2027/03/31 午後4:30",
            "20270331T163000Z",
            "20270331163000",
            "46477.6875",
            "46477,6875",
            "1806510600",
            "1806510600.0",
            "1806510600000",
            "1806510600000000",
            "1806510600000000000",
        ],
        "2027-03-31 16:30:00",
    );
    assert_each(&["2027-03-31 00:00:00", "3/31/2027 12:00 AM", "2027-03-30T24:00"], "2027-03-31 00:00:00");
    assert_each(&["2027-03-31T16:30:00.123456789Z"], "2027-03-31 16:30:00.123456");
}

#[test]
fn it_is_said_when_a_time_was_taken_for_utc() {
    assert_eq!(read(column("ends_at", &["2027-03-31 16:30"])).notes, "Times without an offset were read as UTC.");
    assert_eq!(read(column("ends_at", &["2027-03-31 16:30Z", "2027-03-31"])).notes, "");
}

#[test]
fn no_end_has_many_spellings() {
    assert_each(&["", "NULL", "\\N", "Never", "Lifetime", "infinity", "0000-00-00 00:00:00", "N/A", "-"], "");
}

#[test]
fn another_row_settles_day_and_month() {
    assert_eq!(values("ends_at", &["03/04/2027", "13/04/2027"])[0], "2027-04-04 00:00:00");
    assert_eq!(values("ends_at", &["03/04/2027", "04/13/2027 10:00"])[0], "2027-03-05 00:00:00");
    assert_eq!(read(column("ends_at", &["03/04/2027", "04/13/2027"])).notes, "Dates were read as month, day, year.");
    assert_eq!(values("Ends at (MM/DD/YYYY)", &["03/04/2027"]), ["2027-03-05 00:00:00"]);
    assert_each(&["03.04.2027"], "2027-04-04 00:00:00");
    assert_each(&["04/04/2027"], "2027-04-05 00:00:00");
    assert_eq!(values("ends_at", &["03.04.2027", "04.13.2027"])[0], "2027-03-05 00:00:00");
}

#[test]
fn what_no_row_settles_is_refused() {
    assert_refused(
        column("ends_at", &["03/04/2027", "2027-04-13"]),
        &["Row 2, ends_at: “03/04/2027” is ambiguous: it could be 2027-04-03 or 2027-03-04"],
    );
    assert_refused(
        column("ends_at", &["13/04/2027", "03/04/2027", "04/13/2027"]),
        &["Row 3, ends_at: “03/04/2027” is ambiguous"],
    );
    assert_refused(column("ends_at", &["27-03-31"]), &["could be 2031-03-27 or 2027-03-31"]);
    assert_refused(column("有効期限", &["27/03/31"]), &["could be 2031-03-27 or 2027-03-31"]);
}

#[test]
fn what_is_no_date_is_refused() {
    for cell in [
        "30",
        "365",
        "2027",
        "0",
        "202703",
        "2027-02-30",
        "31/31/2027",
        "March 2027",
        "31 jui 2027",
        "soon",
        "1.8E+12",
        "2027-03-31 25:00",
        "2027-03-31 13:00 PM",
        "2027-03-31 10:00 CST",
        "2027-03-31 10:00 Europe/Berlin",
        "10:30",
        "2027-03-31 - 2027-04-30",
    ] {
        assert_refused(column("ends_at", &[cell]), &["is not a date"]);
    }
    for cell in ["0001-01-01T00:00:00Z", "1970-01-01", "1899-12-30"] {
        assert_refused(column("ends_at", &[cell]), &["placeholder"]);
    }
}
