//! Instants, billing cycles and billing periods.

use chrono::{DateTime, Datelike, Months, SubsecRound, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

pub type Time = DateTime<Utc>;

/// No date may be later, so that no sum of a date and a cycle overflows or takes five digits.
pub(crate) const LAST_YEAR: i32 = 5000;
const MAX_FREQUENCY: u32 = 999;

/// To the microsecond, as Paddle's times are.
pub(crate) fn real_now() -> Time {
    Utc::now().trunc_subsecs(6)
}

pub(crate) fn checked_time(field: &str, time: Time) -> Result<Time> {
    match time.year() {
        1970..=LAST_YEAR => Ok(time.trunc_subsecs(6)),
        _ => Err(Error::field(field, format!("must be in a year from 1970 to {LAST_YEAR}"))),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Interval {
    Day,
    Week,
    Month,
    Year,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cycle {
    pub interval: Interval,
    pub frequency: u32,
}

impl Cycle {
    pub const MONTHLY: Self = Self { interval: Interval::Month, frequency: 1 };

    pub fn days(frequency: u32) -> Self {
        Self { interval: Interval::Day, frequency }
    }

    /// Counting from one start keeps a subscription of the 31st on the last day of each month.
    pub(crate) fn after(self, start: Time, cycles: u32) -> Time {
        let count = self.frequency.saturating_mul(cycles);
        let later = match self.interval {
            Interval::Day => start.checked_add_signed(TimeDelta::days(count.into())),
            Interval::Week => start.checked_add_signed(TimeDelta::weeks(count.into())),
            Interval::Month => start.checked_add_months(Months::new(count)),
            Interval::Year => start.checked_add_months(Months::new(count.saturating_mul(12))),
        };
        later.unwrap_or(Time::MAX_UTC)
    }

    pub(crate) fn check(self, field: &str) -> Result<()> {
        match self.frequency {
            1..=MAX_FREQUENCY => Ok(()),
            _ => Err(Error::field(field, format!("must be from 1 to {MAX_FREQUENCY}"))),
        }
    }
}

/// `month`, or `3 months`.
impl std::fmt::Display for Cycle {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let unit = format!("{:?}", self.interval).to_lowercase();
        if self.frequency == 1 { formatter.write_str(&unit) } else { write!(formatter, "{} {unit}s", self.frequency) }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Period {
    pub starts_at: Time,
    pub ends_at: Time,
}

impl Period {
    pub(crate) fn of(cycle: Cycle, starts_at: Time) -> Self {
        Self { starts_at, ends_at: cycle.after(starts_at, 1) }
    }

    pub(crate) fn minutes(self) -> i64 {
        (self.ends_at - self.starts_at).num_minutes()
    }
}
