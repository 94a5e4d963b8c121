use std::{
    fmt,
    ops::{Add, Sub},
};

use chrono::{DateTime, Months, NaiveDate, SecondsFormat, Utc};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// Spans of time are microseconds.
pub const SECOND: i64 = 1_000_000;
pub const MINUTE: i64 = 60 * SECOND;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;

/// An instant. It is compared to the microsecond, and written in UTC to the millisecond.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema), schema(value_type = String, format = DateTime))]
pub struct Time(i64);

impl Time {
    /// The years 0000 to 9999, which is all that RFC 3339 can write.
    pub const MIN: Self = Self(-62_167_219_200 * SECOND);
    pub const MAX: Self = Self(253_402_300_800 * SECOND - 1);

    pub fn from_micros(micros: i64) -> Self {
        Self(micros.clamp(Self::MIN.0, Self::MAX.0))
    }

    pub fn micros(self) -> i64 {
        self.0
    }

    pub fn millis(self) -> i64 {
        self.0.div_euclid(1000)
    }

    pub fn seconds(self) -> i64 {
        self.0.div_euclid(SECOND)
    }

    /// Reads RFC 3339, also with an offset such as `+0100`, `+01` or `UTC`, or a bare date as midnight UTC.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if text.len() == 10 {
            let date: NaiveDate = text.parse().ok()?;
            return Some(Self::from_micros(date.and_hms_opt(0, 0, 0)?.and_utc().timestamp_micros()));
        }
        let instant = DateTime::parse_from_rfc3339(text).ok();
        let instant = instant.or_else(|| DateTime::parse_from_rfc3339(&with_full_offset(text)?).ok())?;
        Some(Self::from_micros(instant.timestamp_micros()))
    }

    /// Reads the end of something. A bare date lasts through that day.
    pub fn parse_end(text: &str) -> Option<Self> {
        Self::parse(text).map(|time| if text.trim().len() == 10 { time + DAY } else { time })
    }

    /// Also reads a time without an offset or seconds as UTC, which is what a browser's time field sends.
    pub fn parse_typed(text: &str) -> Option<Self> {
        ["", "Z", ":00Z"].iter().find_map(|rest| Self::parse(&format!("{}{rest}", text.trim())))
    }

    /// The start of the `step` that this instant lies in.
    pub fn floor(self, step: i64) -> Self {
        Self::from_micros(self.0 - self.0.rem_euclid(step))
    }

    pub fn ceil(self, step: i64) -> Self {
        (self + (step - 1)).floor(step)
    }

    pub fn plus_months(self, months: u32) -> Self {
        let later = self.civil().checked_add_months(Months::new(months));
        later.map_or(Self::MAX, |later| Self::from_micros(later.timestamp_micros()))
    }

    /// RFC 3339 with microseconds, for when the text is read back and compared.
    pub fn exact(self) -> String {
        self.civil().to_rfc3339_opts(SecondsFormat::Micros, true)
    }

    /// `2027-03-31`, if this is the midnight after that day in UTC. An end that was given as a date is shown as one.
    pub fn last_day(self) -> Option<String> {
        (self.floor(DAY) == self).then(|| (self - DAY).civil().date_naive().to_string())
    }

    /// As the end of something: `through 2027-03-31`, or `until 2027-03-31 16:07 UTC`.
    pub fn as_end(self) -> String {
        match self.last_day() {
            Some(day) => format!("through {day}"),
            None => format!("until {}", self.as_start()),
        }
    }

    /// `2027-04-01` if it is midnight, and else `2027-04-01 16:07 UTC`.
    pub fn as_start(self) -> String {
        let text = self.to_string();
        match self.last_day() {
            Some(_) => crate::clip(&text, 10).to_owned(),
            None => format!("{} UTC", crate::clip(&text, 16).replace('T', " ")),
        }
    }

    fn civil(self) -> DateTime<Utc> {
        DateTime::from_timestamp_micros(self.0).unwrap_or_default()
    }
}

/// Rewrites the offsets that databases and other languages write as RFC 3339's.
fn with_full_offset(text: &str) -> Option<String> {
    const DATE_AND_CLOCK: usize = "2026-05-02T16:07:49".len();
    let start = text.rfind(['+', '-', ' ']).filter(|start| *start >= DATE_AND_CLOCK)?;
    // An offset's plus sign arrives as a space when a client leaves it unescaped in a URL.
    let (clock, sign) = (text[..start].trim_end(), if text[start..].starts_with('-') { '-' } else { '+' });
    Some(match &text[start + 1..] {
        "UTC" | "GMT" if text[start..].starts_with(' ') => format!("{clock}Z"),
        hours if hours.len() == 2 => format!("{clock}{sign}{hours}:00"),
        both if both.len() == 4 => format!("{clock}{sign}{}:{}", both.get(..2)?, both.get(2..)?),
        offset => format!("{clock}{sign}{offset}"),
    })
}

impl Add<i64> for Time {
    type Output = Self;

    fn add(self, span: i64) -> Self {
        Self::from_micros(self.0.saturating_add(span))
    }
}

impl Sub<i64> for Time {
    type Output = Self;

    fn sub(self, span: i64) -> Self {
        Self::from_micros(self.0.saturating_sub(span))
    }
}

impl Sub for Time {
    type Output = i64;

    fn sub(self, earlier: Self) -> i64 {
        self.0 - earlier.0
    }
}

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.civil().to_rfc3339_opts(SecondsFormat::Millis, true))
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.exact())
    }
}

/// Text in JSON; whole microseconds in the binary form that stored facts use.
impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() { serializer.collect_str(self) } else { serializer.serialize_i64(self.0) }
    }
}

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            return i64::deserialize(deserializer).map(Self::from_micros);
        }
        Self::parse(&String::deserialize(deserializer)?)
            .ok_or_else(|| D::Error::custom("expected a time such as 2026-05-02T16:07:49Z, or a date"))
    }
}
