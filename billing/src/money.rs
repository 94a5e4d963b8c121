use std::fmt;

use serde::{Deserialize, Serialize};

/// An amount in its currency's smallest unit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Money {
    pub amount: i64,
    pub currency: String,
}

impl Money {
    /// Reads whole units, such as `29.00` dollars or `4500` yen.
    pub fn from_decimal(text: &str, currency: &str) -> Option<Self> {
        let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
        if whole.is_empty() || !fraction.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let places = decimals(currency);
        let amount = format!("{whole}{fraction:0<places$.places$}").parse().ok()?;
        Some(Self { amount, currency: currency.to_owned() })
    }

    /// In whole units, without the currency.
    pub fn decimal(&self) -> String {
        if decimals(&self.currency) == 0 {
            return self.amount.to_string();
        }
        let (sign, size) = (if self.amount < 0 { "-" } else { "" }, self.amount.unsigned_abs());
        format!("{sign}{}.{:02}", size / 100, size % 100)
    }
}

fn decimals(currency: &str) -> usize {
    if ["CLP", "JPY", "KRW", "VND"].iter().any(|whole| whole.eq_ignore_ascii_case(currency)) { 0 } else { 2 }
}

impl fmt::Display for Money {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.decimal(), self.currency)
    }
}
