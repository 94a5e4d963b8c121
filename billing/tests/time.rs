use paidup_billing::{HOUR, Time};

fn time(text: &str) -> Time {
    Time::parse(text).unwrap_or_else(|| panic!("{text} is unreadable"))
}

#[test]
fn any_offset_and_up_to_nine_decimals_go_out_as_utc_milliseconds() {
    for (given, shown) in [
        ("2026-05-02T16:07:49Z", "2026-05-02T16:07:49.000Z"),
        ("2026-05-02T16:07:49.2Z", "2026-05-02T16:07:49.200Z"),
        ("2026-05-02T21:37:49.002999999+05:30", "2026-05-02T16:07:49.002Z"),
        ("2026-05-02T18:07:49 02:00", "2026-05-02T16:07:49.000Z"),
        ("2026-05-02T17:07:49+0100", "2026-05-02T16:07:49.000Z"),
        ("2026-05-02T12:37:49.5-0330", "2026-05-02T16:07:49.500Z"),
        ("2026-05-02 17:07:49.002+01", "2026-05-02T16:07:49.002Z"),
        ("2026-05-02 17:07:49 +0100", "2026-05-02T16:07:49.000Z"),
        ("2026-05-02T17:07:49 0100", "2026-05-02T16:07:49.000Z"),
        ("2026-05-02 16:07:49 UTC", "2026-05-02T16:07:49.000Z"),
        ("2026-05-02", "2026-05-02T00:00:00.000Z"),
        ("0001-01-01T00:00:00Z", "0001-01-01T00:00:00.000Z"),
    ] {
        assert_eq!(time(given).to_string(), shown);
        assert_eq!(serde_json::json!(time(given)), shown);
    }
}

#[test]
fn instants_are_compared_to_the_microsecond() {
    assert!(time("2026-05-02T16:07:49.000001Z") > time("2026-05-02T16:07:49Z"));
    assert_eq!(time("2026-05-02T16:07:49.000000999Z"), time("2026-05-02T16:07:49Z"));
}

#[test]
fn anything_else_is_unreadable() {
    for text in ["", "yesterday", "1777738069", "2026-02-30", "2026-05-02T16:07:49", "02/05/2026", "２０２６"] {
        assert_eq!(Time::parse(text), None, "{text}");
    }
    for offset in ["+1", "+100", "+2500", "+0é0", " PM", " CET", "-UTC"] {
        assert_eq!(Time::parse(&format!("2026-05-02T04:07:49{offset}")), None, "{offset}");
    }
}

#[test]
fn a_browsers_time_field_is_read_as_utc() {
    assert_eq!(Time::parse_typed("2026-05-02T16:07"), Some(time("2026-05-02T16:07:00Z")));
}

#[test]
fn a_month_after_the_31st_is_the_months_last_day() {
    assert_eq!(time("2028-01-31").plus_months(1), time("2028-02-29"));
}

#[test]
fn arithmetic_stays_within_what_can_be_written() {
    assert_eq!(
        (Time::MAX + i64::MAX, Time::MIN - i64::MAX, Time::MAX.plus_months(1)),
        (Time::MAX, Time::MIN, Time::MAX)
    );
    assert_eq!(time(&Time::MAX.exact()), Time::MAX);
}

#[test]
fn rounding_holds_before_1970() {
    assert_eq!(time("1969-12-31T23:30:00Z").floor(HOUR), time("1969-12-31T23:00:00Z"));
    assert_eq!(time("1969-12-31T23:30:00Z").ceil(HOUR), time("1970-01-01"));
}

#[test]
fn an_end_that_was_given_as_a_day_is_told_as_that_day() {
    let told = ["2027-03-31", "2027-03-31T16:07:49Z"].map(|end| Time::parse_end(end).unwrap().as_end());
    assert_eq!(told, ["through 2027-03-31", "until 2027-03-31 16:07 UTC"]);
}
