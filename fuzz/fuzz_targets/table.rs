#![no_main]

use libfuzzer_sys::fuzz_target;
use tables::{
    Table,
    layouts::{ACCOUNTS, EMAIL, GRANTS, LINKS, ORG_ID},
};

fuzz_target!(|input: &[u8]| {
    for layout in [&GRANTS, &LINKS, &ACCOUNTS] {
        let Ok(table) = Table::read(input.to_vec(), layout) else { continue };
        let mut numbers = Vec::new();
        let outcome = table.check(
            |_| false,
            |row| {
                for text in [ORG_ID, EMAIL].iter().filter_map(|column| row.text(column)) {
                    assert!(!text.is_empty() && !text.contains(char::is_control), "{text:?}");
                }
                numbers.push(row.number());
                Ok(())
            },
        );
        // No row is handed over twice, and none goes missing without a problem.
        assert!(numbers.is_sorted_by(|earlier, later| earlier < later));
        match outcome {
            Ok(summary) => assert_eq!(summary.rows, numbers.len()),
            Err(problems) => assert!(!problems.listed.is_empty()),
        }
    }
});
