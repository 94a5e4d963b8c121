use paidup_tables::{MAX_BYTES, MAX_ROWS};

use crate::{LAYOUT, assert_refused, rows, xlsx};

#[test]
fn a_file_above_50_mb_is_refused() {
    assert_refused(vec![b'a'; MAX_BYTES + 1], &["larger than 50 MB"]);
}

#[test]
fn a_workbook_that_unpacks_to_more_is_refused_whatever_it_claims() {
    let mut file = xlsx::zipped(&[("xl/workbook.xml", &" ".repeat(MAX_BYTES + 1))]);
    assert_refused(&file, &["unpacks to more than 50 MB"]);
    let claim = (MAX_BYTES as u32 + 1).to_le_bytes();
    while let Some(at) = file.windows(4).position(|bytes| bytes == claim) {
        file[at..at + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    assert_refused(&file, &["workbook"]);
}

#[test]
fn a_million_rows_are_the_most() {
    assert_refused(format!("org_id\n{}", "a\n".repeat(MAX_ROWS + 1)), &["more than 1000000 rows"]);
}

#[test]
fn problems_past_the_first_thousand_are_only_counted() {
    let file = format!("email\n{}", "nobody\n".repeat(1500));
    let problems =
        paidup_tables::Table::read(file.into_bytes(), &LAYOUT).unwrap().check(|_| false, |_| Ok(())).unwrap_err();
    assert_eq!((problems.listed.len(), problems.total), (1000, 1500));
}

#[test]
fn a_file_that_is_read_in_several_steps_loses_no_row_and_keeps_their_numbers() {
    let reason = |number: usize| format!("é, {}", number.to_string().repeat(300));
    let lines: String = (0..9_000).map(|number| format!("org_{number},\"{}\"\r\n\r\n", reason(number))).collect();
    let file = format!("\u{feff}sep=,\norg_id,reason\r\n{lines}");
    assert!(file.len() > 8 << 20);
    let expected = (0..9_000).map(|number| format!("{} org_{number}|{}", 2 + 2 * number, reason(number)));
    assert!(rows(&file).into_iter().eq(expected));
    assert_refused(file + "org_cut", &["Row 18002: It has only 1 of 2 cells"]);
}
