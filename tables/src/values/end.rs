//! When something ends: a date, a time, or a count of days or seconds.

use std::borrow::Cow;

use chrono::{DateTime, Datelike, Days, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

use super::{
    calendar::{self, Day, Order},
    clock::{self, Clock},
    is_digits,
};
use crate::{record::Format, text::folded};

const NEVER: &[&str] = &[
    "never",
    "none",
    "na",
    "lifetime",
    "forever",
    "unlimited",
    "permanent",
    "infinity",
    "∞",
    "nie",
    "unbefristet",
    "jamais",
    "nunca",
    "無期限",
    "0000-00-00",
    "0000-00-00 00:00:00",
];
const UNREADABLE: &str = "is not a date that can be read. Write it as 2027-03-31, or 2027-03-31T18:00+02:00.";

pub(crate) struct Ends {
    format: Format,
    year_may_lead: bool,
    /// The orders that fit every date in the column.
    orders: Vec<Order>,
    /// The order that some date needed to be told.
    relied_on: Option<Order>,
    has_local_times: bool,
    is_half_converted: bool,
}

impl Ends {
    pub fn survey<'a>(cells: impl Iterator<Item = &'a str>, format: Format, title: &str, year_may_lead: bool) -> Self {
        let mut orders = stated_order(title).map_or(Order::ALL.to_vec(), |order| vec![order]);
        let (mut has_choices, mut are_dotted, mut has_local_times) = (false, true, false);
        let (mut slashed, mut early_days, mut late_days) = (0, 0, 0);
        for (day, clock) in cells.filter_map(|cell| written(&folded(cell), year_may_lead)) {
            has_local_times |= clock.is_some_and(|clock| clock.offset.is_none());
            match day {
                Day::Certain(date) if date.day() > 12 => late_days += 1,
                Day::Certain(_) => early_days += 1,
                Day::Numbers { readings, is_dotted } => {
                    orders.retain(|order| readings.iter().any(|(fits, _)| fits == order));
                    has_choices |= readings.len() > 1;
                    are_dotted &= is_dotted;
                    slashed += usize::from(!is_dotted);
                }
            }
        }
        // No country that writes dots puts the month first.
        if are_dotted && !year_may_lead && orders.contains(&Order::Dmy) {
            orders = vec![Order::Dmy];
        }
        // A spreadsheet of another country converts only the dates that it can read, and swaps their day and month.
        let is_half_converted =
            matches!(format, Format::Workbook { .. }) && slashed > 0 && early_days >= 3 && late_days == 0;
        let relied_on = orders.first().copied().filter(|_| has_choices && orders.len() == 1);
        Self { format, year_may_lead, orders, relied_on, has_local_times, is_half_converted }
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let order = self.relied_on.map(|order| format!("Dates were read as {}.", order.name()));
        order.into_iter().chain(self.has_local_times.then(|| "Times without an offset were read as UTC.".to_owned()))
    }

    /// In microseconds, or `None` for never.
    pub fn read(&self, cell: &str) -> Result<Option<i64>, Cow<'static, str>> {
        let text = folded(cell);
        if NEVER.contains(&text.as_str()) {
            return Ok(None);
        }
        let end = match written(&text, self.year_may_lead) {
            Some((day, clock)) => end_of(self.settle(day)?, clock),
            None => self.counted(&text).ok_or(UNREADABLE)?,
        };
        if end.year() <= 1970 {
            return Err("looks like a placeholder. Leave the cell empty for no end.".into());
        }
        Ok(Some(end.and_utc().timestamp_micros()))
    }

    fn settle(&self, day: Day) -> Result<NaiveDate, Cow<'static, str>> {
        let mut readings = match day {
            Day::Certain(date) if self.is_half_converted && date.day() != date.month() => {
                return Err("may have had its day and month swapped: the spreadsheet left other dates here as text. Write them all as 2027-03-31.".into());
            }
            Day::Certain(date) => return Ok(date),
            Day::Numbers { readings, .. } => readings,
        };
        // Where rows disagree about the order, none speaks for another.
        readings.retain(|(order, _)| self.orders.is_empty() || self.orders.contains(order));
        let (_, first) = *readings.first().ok_or(UNREADABLE)?;
        match readings.iter().find(|(_, date)| *date != first) {
            Some((_, other)) => Err(format!("is ambiguous: it could be {first} or {other}, and no other row settles it. Write it in one of those ways.").into()),
            None => Ok(first),
        }
    }

    /// A spreadsheet's count of days, or Unix time. A small number is more likely a length of time, or a year.
    fn counted(&self, text: &str) -> Option<NaiveDateTime> {
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, "0"));
        let number: i64 = whole.parse().ok().filter(|_| is_digits(whole) && is_digits(fraction))?;
        let micros = match (number, whole.len()) {
            (35_000..=110_000 | 2_958_465, _) => return self.serial(number, fraction),
            (946_684_800.., ..=10) | (253_402_300_799, _) => number * 1_000_000 + clock::micros(fraction)?,
            (_, 13) => number * 1000,
            (_, 16) => number,
            (_, 19) => number / 1000,
            _ => return None,
        };
        DateTime::from_timestamp_micros(micros).map(|time| time.naive_utc())
    }

    fn serial(&self, days: i64, fraction: &str) -> Option<NaiveDateTime> {
        let start = match self.format {
            Format::Workbook { counts_from_1904: true } => NaiveDate::from_ymd_opt(1904, 1, 1),
            _ => NaiveDate::from_ymd_opt(1899, 12, 30),
        };
        let seconds = (format!("0.{fraction}").parse::<f64>().ok()? * 86_400.0).round() as i64;
        let clock = (seconds > 0).then(|| Clock { since_midnight: TimeDelta::seconds(seconds), offset: None });
        Some(end_of(start? + Days::new(days.unsigned_abs()), clock))
    }
}

/// `Some(false)` for a word such as "never", and `None` for what is neither that nor a date.
pub(super) fn is_a_date(cell: &str) -> Option<bool> {
    let text = folded(cell);
    if NEVER.contains(&text.as_str()) {
        return Some(false);
    }
    (written(&text, false).is_some() || text.len() >= 10 && is_digits(&text)).then_some(true)
}

fn written(text: &str, year_may_lead: bool) -> Option<(Day, Option<Clock>)> {
    let (date, clock) = clock::split(expanded(text).as_deref().unwrap_or(text))?;
    Some((calendar::read(&date, year_may_lead)?, clock))
}

/// Puts the marks into `20270331`, `20270331103000` and `20270331T103000Z`.
fn expanded(text: &str) -> Option<String> {
    let (date, rest) = text.split_at_checked(8).filter(|(date, _)| is_digits(date))?;
    let date = format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]);
    if rest.is_empty() {
        return Some(date);
    }
    let (time, zone) = rest.trim_start_matches(['t', ' ']).split_at_checked(6)?;
    let is_sound = is_digits(time) && !zone.starts_with(|it: char| it.is_ascii_digit());
    is_sound.then(|| format!("{date} {}:{}:{}{zone}", &time[..2], &time[2..4], &time[4..]))
}

fn end_of(date: NaiveDate, clock: Option<Clock>) -> NaiveDateTime {
    let after_midnight =
        clock.map_or(TimeDelta::days(1), |clock| clock.since_midnight - clock.offset.unwrap_or_default());
    date.and_time(NaiveTime::MIN) + after_midnight
}

/// From a header such as `Ends at (MM/DD/YYYY)`.
fn stated_order(title: &str) -> Option<Order> {
    let letters = title.split_once(['(', '['])?.1.to_lowercase().replace(['/', '.', '-'], "");
    [("ddmmyy", Order::Dmy), ("mmddyy", Order::Mdy), ("yymmdd", Order::Ymd)]
        .into_iter()
        .find_map(|(pattern, order)| letters.starts_with(pattern).then_some(order))
}
