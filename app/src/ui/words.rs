//! Numbers and times as people read them. Times are UTC, like the providers' and the API's, so they can be compared.

use billing::{DAY, HOUR, MINUTE, SECOND, Time};

/// `12,345`
pub fn number(value: i64) -> String {
    if value < 1000 { value.to_string() } else { format!("{},{:03}", number(value / 1000), value % 1000) }
}

/// `1 delivery`, `2 deliveries`
pub fn count(value: i64, one: &str, many: &str) -> String {
    format!("{} {}", number(value), if value == 1 { one } else { many })
}

pub fn deliveries(value: i64) -> String {
    count(value, "delivery", "deliveries")
}

/// `2026-05-02T16:07:49`, as a browser's time field wants it.
pub fn field_time(time: Time) -> String {
    billing::clip(&time.to_string(), 19).to_owned()
}

/// `2026-05-02 16:07:49 UTC`
pub fn instant(time: Time) -> String {
    field_time(time).replace('T', " ") + " UTC"
}

/// A length of time in microseconds, in the largest unit that it has two of.
pub fn span(micros: i64) -> String {
    let units = [(DAY, "days"), (HOUR, "hours"), (MINUTE, "minutes"), (SECOND, "seconds"), (1000, "ms")];
    let (size, name) = units.into_iter().find(|(size, _)| micros >= 2 * size).unwrap_or((1, "µs"));
    format!("{} {name}", number(micros / size))
}

/// `past_due` as `Past due`.
pub fn label(code: &str) -> String {
    let mut label = code.replace('_', " ");
    if let Some(first) = label.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    label
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped() {
        assert_eq!([0, 999, 1000, 1_002_003].map(number), ["0", "999", "1,000", "1,002,003"]);
    }

    #[test]
    fn spans_take_a_unit_that_keeps_them_exact_enough() {
        assert_eq!(
            [900, 90 * SECOND, 15 * MINUTE, 3 * DAY].map(span),
            ["900 µs", "90 seconds", "15 minutes", "3 days"]
        );
    }
}
