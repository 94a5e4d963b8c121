//! Numbers, times and accounts as people read them.

use billing::{DAY, HOUR, MINUTE, SECOND, Time, access::Lookup};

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

/// `May 2, 18:07:49 UTC+2` on clocks that are `offset` ahead of UTC, with the year if it is not that of `now`.
pub fn local(time: Time, offset: i64, now: Time) -> String {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let (text, today) = (field_time(time + offset), field_time(now + offset));
    let part = |range| text.get(range).unwrap_or_default();
    let month = MONTHS.get(part(5..7).parse::<usize>().unwrap_or(0).wrapping_sub(1)).unwrap_or(&"");
    let year = if today.starts_with(part(0..4)) { String::new() } else { format!(" {}", part(0..4)) };
    let (sign, minutes) = (if offset < 0 { '−' } else { '+' }, offset.abs() / MINUTE);
    let zone = match (minutes / 60, minutes % 60) {
        (0, 0) => String::new(),
        (hours, 0) => format!("{sign}{hours}"),
        (hours, minutes) => format!("{sign}{hours}:{minutes:02}"),
    };
    format!("{month} {}{year}, {} UTC{zone}", part(8..10).trim_start_matches('0'), part(11..19))
}

/// `5 minutes ago`, `in 3 days`
pub fn ago(time: Time, now: Time) -> String {
    match now - time {
        past if past.abs() < MINUTE => "just now".to_owned(),
        past if past / MINUTE == 1 => "1 minute ago".to_owned(),
        past @ 0.. => format!("{} ago", span(past)),
        future => format!("in {}", span(-future)),
    }
}

/// A length of time in microseconds, in the largest unit that it has two of.
pub fn span(micros: i64) -> String {
    let units = [(DAY, "days"), (HOUR, "hours"), (MINUTE, "minutes"), (SECOND, "seconds"), (1000, "ms")];
    let (size, name) = units.into_iter().find(|(size, _)| micros >= 2 * size).unwrap_or((1, "µs"));
    format!("{} {name}", number(micros / size))
}

/// What to call an account, and its other names.
pub fn buyer(account: &Lookup, name: Option<&str>, email: Option<&str>) -> (String, String) {
    let mut names: Vec<_> = [name, email, Some(account.value())].into_iter().flatten().collect();
    names.dedup();
    (names.remove(0).to_owned(), names.join(" · "))
}

/// Puts the company, if there is one, before what [`buyer`] gives.
#[cfg(feature = "ssr")]
pub fn company(company: Option<&str>, (name, others): (String, String)) -> (String, String) {
    match company.filter(|it| *it != name) {
        Some(company) if others.is_empty() => (company.to_owned(), name),
        Some(company) => (company.to_owned(), format!("{name} · {others}")),
        None => (name, others),
    }
}

/// `1 account would lose something, and 2 would gain.`
pub fn impact(impact: &wire::Impact) -> String {
    let accounts = |value| count(value, "account", "accounts");
    let (losing, gaining) = (impact.accounts_losing, impact.accounts_gaining);
    let of_accounts = match (losing, gaining, impact.accounts_changing) {
        (0, 0, 0) if impact.free_plans.is_empty() => "Nobody's access would change.".to_owned(),
        (0, 0, 0) => "No account that Paidup knows would change.".to_owned(),
        (0, 0, changing) => format!("{} would change, and lose nothing.", accounts(changing)),
        (0, _, _) => format!("{} would gain, and none would lose anything.", accounts(gaining)),
        (_, 0, _) => format!("{} would lose something.", accounts(losing)),
        _ => format!("{} would lose something, and {} would gain.", accounts(losing), number(gaining)),
    };
    let free_is_cut = impact.free_plans.iter().any(|it| it.is_loss);
    if free_is_cut { format!("Everyone on the free plan would lose something. {of_accounts}") } else { of_accounts }
}

/// `past_due` as `Past due`.
pub fn label(code: &str) -> String {
    capitalized(code.replace("add_on", "add-on").replace('_', " "))
}

pub fn capitalized(mut text: String) -> String {
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

#[cfg(feature = "ssr")]
pub fn uncapitalized(mut text: String) -> String {
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped() {
        assert_eq!([0, 999, 1000, 1_002_003].map(number), ["0", "999", "1,000", "1,002,003"]);
    }

    #[test]
    fn a_local_time_names_its_zone_and_any_other_year() {
        let at = Time::parse("2026-12-31T22:07:49Z").unwrap();
        assert_eq!(local(at, 0, at), "Dec 31, 22:07:49 UTC");
        assert_eq!(local(at, 330 * MINUTE, at), "Jan 1, 03:37:49 UTC+5:30");
        assert_eq!(local(at, -8 * HOUR, at + DAY), "Dec 31 2026, 14:07:49 UTC−8");
    }

    #[test]
    fn a_time_is_told_from_now_in_either_direction() {
        let now = Time::parse("2026-05-02").unwrap();
        let told = [-SECOND, SECOND, -MINUTE, -5 * HOUR, 3 * DAY].map(|from_now| ago(now + from_now, now));
        assert_eq!(told, ["just now", "just now", "1 minute ago", "5 hours ago", "in 3 days"]);
    }

    #[test]
    fn spans_take_a_unit_that_keeps_them_exact_enough() {
        assert_eq!(
            [900, 90 * SECOND, 15 * MINUTE, 3 * DAY].map(span),
            ["900 µs", "90 seconds", "15 minutes", "3 days"]
        );
    }
}
