//! Takes the time of day and its zone out of a written date.

use chrono::TimeDelta;

use super::is_digits;

/// Minutes east of UTC. `CST`, `IST` and `BST` are left out, since each names several zones.
const ZONES: &[(&str, i64)] = &[
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("wet", 0),
    ("west", 60),
    ("cet", 60),
    ("mez", 60),
    ("cest", 120),
    ("mesz", 120),
    ("eet", 120),
    ("eest", 180),
    ("msk", 180),
    ("sgt", 480),
    ("hkt", 480),
    ("jst", 540),
    ("kst", 540),
    ("aest", 600),
    ("aedt", 660),
    ("edt", -240),
    ("est", -300),
    ("cdt", -300),
    ("mdt", -360),
    ("mst", -420),
    ("pdt", -420),
    ("pst", -480),
];

pub(super) struct Clock {
    pub since_midnight: TimeDelta,
    pub offset: Option<TimeDelta>,
}

/// The text that is left for the date, and the clock if there is one. `None` if the clock can't be read.
pub(super) fn split(text: &str) -> Option<(String, Option<Clock>)> {
    let Some(colon) = text.find(':') else { return Some((text.to_owned(), None)) };
    let before = text[..colon].trim_end_matches(|it: char| it.is_ascii_digit());
    let after = text[colon..].trim_start_matches(|it: char| it.is_ascii_digit() || ":.,".contains(it));
    let (mut hour, rest) = hour_and_rest(text[before.len()..text.len() - after.len()].trim_end_matches([',', '.']))?;

    // JavaScript and Java add the zone's name in brackets, after its offset.
    let (after, zone_name) = after.split_at(after.find(['(', '[']).unwrap_or(after.len()));
    let after = after
        .replace("a. m.", "am")
        .replace("p. m.", "pm")
        .replace('.', "")
        .replace('+', " +")
        .replace(['-', '−'], " -");
    let mut date = before
        .strip_suffix('t')
        .filter(|rest| rest.ends_with(|it: char| it.is_ascii_digit()))
        .unwrap_or(before)
        .to_owned();
    let (mut is_afternoon, mut offset, mut named) = (None, None, zone(zone_name.trim_matches(['(', ')', '[', ']'])));
    let mut has_unknown_zone = !zone_name.is_empty() && named.is_none();
    for (word, afternoon) in
        [("午前", false), ("午後", true), ("上午", false), ("下午", true), ("오전", false), ("오후", true)]
    {
        if date.contains(word) {
            (date, is_afternoon) = (date.replace(word, " "), Some(afternoon));
        }
    }
    for word in after.split([' ', ',']).filter(|word| !word.is_empty()) {
        match word {
            "am" | "pm" => is_afternoon = Some(word == "pm"),
            "uhr" | "h" | "-" => {}
            _ if word.starts_with(['+', '-']) && offset.is_none() => offset = Some(numeric_offset(word)?),
            _ if zone(word).is_some() => named = zone(word),
            // `date` prints the year last, and some people put the time first.
            _ if word.starts_with(|it: char| it.is_ascii_digit()) => date = format!("{date} {word}"),
            _ => has_unknown_zone = true,
        }
    }
    if let Some(is_afternoon) = is_afternoon {
        hour = (hour <= 12).then_some(hour % 12 + if is_afternoon { 12 } else { 0 })?;
    }
    let since_midnight = TimeDelta::hours(hour) + rest;
    let is_sound = since_midnight <= TimeDelta::days(1) && (offset.is_some() || !has_unknown_zone);
    is_sound.then_some((date, Some(Clock { since_midnight, offset: offset.or(named) })))
}

fn hour_and_rest(clock: &str) -> Option<(i64, TimeDelta)> {
    let (clock, fraction) = clock.split_once(['.', ',']).unwrap_or((clock, "0"));
    let parts = clock.split(':').map(|part| part.parse().ok().filter(|_| part.len() <= 2));
    let (hour, minute, second) = match parts.collect::<Option<Vec<i64>>>()?[..] {
        [hour, minute @ 0..60] => (hour, minute, 0),
        [hour, minute @ 0..60, second @ 0..=60] => (hour, minute, second),
        _ => return None,
    };
    Some((hour, TimeDelta::seconds(minute * 60 + second) + TimeDelta::microseconds(micros(fraction)?)))
}

/// The microseconds in the decimals of a second.
pub(super) fn micros(fraction: &str) -> Option<i64> {
    is_digits(fraction).then(|| format!("{fraction:0<6.6}"))?.parse().ok()
}

fn zone(word: &str) -> Option<TimeDelta> {
    ZONES.iter().find(|(name, _)| *name == word).map(|(_, minutes)| TimeDelta::minutes(*minutes))
}

/// `+2`, `+02`, `+0530` or `+05:30`.
fn numeric_offset(word: &str) -> Option<TimeDelta> {
    let digits = Some(word[1..].replace(':', "")).filter(|digits| is_digits(digits) && digits.len() <= 4)?;
    let number: i64 = digits.parse().ok()?;
    let (hours, minutes) = if digits.len() <= 2 { (number, 0) } else { (number / 100, number % 100) };
    let sign = if word.starts_with('-') { -1 } else { 1 };
    (hours <= 14 && minutes < 60).then(|| TimeDelta::minutes(sign * (hours * 60 + minutes)))
}
