use csv::{QuoteStyle, Terminator, WriterBuilder};
use proptest::{
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};

use crate::{rows, try_read};

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_the_csv_crate_writes_is_read_back(
        table in prop::collection::vec(("o[a-z0-9]{1,8}_", "[a-z ,;|\t\"\\\\\r\n]{0,12}"), 1..6),
        separator in select(&b",;\t|"[..]),
        ends_with_crlf: bool,
        quotes_all: bool,
    ) {
        let mut writer = WriterBuilder::new()
            .delimiter(separator)
            .terminator(if ends_with_crlf { Terminator::CRLF } else { Terminator::Any(b'\n') })
            .quote_style(if quotes_all { QuoteStyle::Always } else { QuoteStyle::Necessary })
            .from_writer(Vec::new());
        writer.write_record(["reason", "org_id"]).unwrap();
        let mut expected = Vec::new();
        for (number, (org, reason)) in (2..).zip(&table) {
            writer.write_record([reason, org]).unwrap();
            expected.push(format!("{number} {org}|{}", reason.split_whitespace().collect::<Vec<_>>().join(" ")));
        }
        prop_assert_eq!(rows(writer.into_inner().unwrap()), expected);
    }

    #[test]
    fn any_cell_gives_a_value_or_a_problem_in_its_row(cell in "[0-9]{0,9}[-+0-9:./,' etzé年（(]{0,20}") {
        let file = format!("org_id\temail\tquantity\tactive\tends_at\nacme{}\n", format!("\t{cell}").repeat(4));
        match try_read(file) {
            Ok(read) => prop_assert_eq!(read.rows.len(), 1),
            Err(problems) => prop_assert!(problems.iter().all(|problem| problem.starts_with("Row 2, ")), "{problems:?}"),
        }
    }
}
