//! The days that a written date could mean.

use chrono::NaiveDate;

/// English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more of a name stand for it.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz maerz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
];

/// Words that a date may have and that add nothing to it.
const FILLERS: &str = "st nd rd th er of the at de del à um den le г 年 月 日 년 월 일 \
    monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun \
    montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche \
    lunes martes miércoles jueves viernes sábado domingo";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Dmy,
    Mdy,
    Ymd,
}

impl Order {
    pub const ALL: [Self; 3] = [Self::Dmy, Self::Mdy, Self::Ymd];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dmy => "day, month, year",
            Self::Mdy => "month, day, year",
            Self::Ymd => "year, month, day",
        }
    }
}

pub(super) enum Day {
    Certain(NaiveDate),
    /// Three numbers, and what they are in each order that makes a date of them.
    Numbers {
        readings: Vec<(Order, NaiveDate)>,
        is_dotted: bool,
    },
}

/// `year_may_lead` is whether `27/03/31` can be in 2027. With dashes it always can.
pub(super) fn read(text: &str, year_may_lead: bool) -> Option<Day> {
    let numbers: Vec<_> = text.split(|it: char| !it.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
    let words = text.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
    let mut words = words.filter(|word| FILLERS.split(' ').all(|filler| filler != *word));
    let certain = match (words.next(), words.next(), &numbers[..]) {
        (Some(name), None, &[year, day]) if year.len() == 4 => date(year, &month(name)?, day),
        (Some(name), None, &[day, year]) => date(year, &month(name)?, day),
        (None, _, &[year, month, day]) if year.len() == 4 || text.contains(['年', '년']) => date(year, month, day),
        (None, _, &[first, second, third]) => {
            let in_order = |order| match order {
                Order::Dmy => date(third, second, first),
                Order::Mdy => date(third, first, second),
                Order::Ymd => date(first, second, third).filter(|_| year_may_lead || text.contains('-')),
            };
            let readings: Vec<_> = Order::ALL.into_iter().filter_map(|order| Some((order, in_order(order)?))).collect();
            return (!readings.is_empty()).then(|| Day::Numbers { readings, is_dotted: text.contains('.') });
        }
        _ => None,
    };
    certain.map(Day::Certain)
}

fn month(word: &str) -> Option<String> {
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| names.split(' ').any(|name| name.starts_with(word)));
    let (number, _): (u8, _) = months.next()?;
    (word.chars().count() >= 3 && months.next().is_none()).then(|| number.to_string())
}

/// A year of two digits is in this century: what ends in `99` is meant to last.
fn date(year: &str, month: &str, day: &str) -> Option<NaiveDate> {
    let century = match (year.len(), month.len(), day.len()) {
        (2, ..=2, ..=2) => 2000,
        (4, ..=2, ..=2) => 0,
        _ => return None,
    };
    NaiveDate::from_ymd_opt(century + year.parse::<i32>().ok()?, month.parse().ok()?, day.parse().ok()?)
}
