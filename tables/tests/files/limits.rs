use paidup_tables::{MAX_BYTES, MAX_ROWS};

use crate::{LAYOUT, assert_refused, xlsx};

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
    let problems = paidup_tables::read(file.as_bytes(), &LAYOUT, |_| Ok(())).unwrap_err();
    assert_eq!((problems.listed.len(), problems.total), (1000, 1500));
}
