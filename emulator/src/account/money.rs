//! Amounts, in a currency's smallest unit.

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// Wide enough for the dearest price, times the largest quantity, for the longest time.
pub type Amount = i128;

const MAX_DIGITS: usize = 12;
/// The least that is collected. Paddle's own differs a little from currency to currency.
pub(super) const MINIMUM_CHARGE: Amount = 70;

#[rustfmt::skip]
const CURRENCIES: [&str; 33] = [
    "ARS", "AUD", "BRL", "CAD", "CHF", "CLP", "CNY", "COP", "CZK", "DKK", "EUR", "GBP", "HKD", "HUF", "ILS", "INR", "JPY",
    "KRW", "MXN", "NOK", "NZD", "PEN", "PLN", "RUB", "SEK", "SGD", "THB", "TRY", "TWD", "UAH", "USD", "VND", "ZAR",
];
const WITHOUT_DECIMALS: [&str; 4] = ["CLP", "JPY", "KRW", "VND"];

/// As the API has it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Money {
    pub amount: String,
    pub currency_code: String,
}

impl Money {
    pub fn new(amount: Amount, currency: &str) -> Self {
        Self { amount: amount.to_string(), currency_code: currency.to_owned() }
    }
}

pub(super) fn parse_amount(field: &str, text: &str) -> Result<Amount> {
    let is_digits = text.len() <= MAX_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_digits).ok_or_else(|| {
        Error::field(
            field,
            format!("must be up to {MAX_DIGITS} digits in the smallest unit, such as \"1200\" for 12.00"),
        )
    })
}

pub(super) fn check_currency(field: &str, code: &str) -> Result<()> {
    match CURRENCIES.contains(&code) {
        true => Ok(()),
        false => Err(Error::field(field, "must be the code of a currency that Paddle sells in, such as USD")),
    }
}

/// `amount` times `numerator` over `denominator`, to the nearest unit. A half is rounded away from zero.
pub(super) fn share(amount: Amount, numerator: i64, denominator: i64) -> Amount {
    let (product, denominator) = (amount * Amount::from(numerator), Amount::from(denominator.max(1)));
    (product + product.signum() * (denominator / 2)) / denominator
}

/// `12.00 USD`.
pub(crate) fn in_words(amount: Amount, currency: &str) -> String {
    let (sign, units) = (if amount < 0 { "-" } else { "" }, amount.abs());
    match WITHOUT_DECIMALS.contains(&currency) {
        true => format!("{sign}{units} {currency}"),
        false => format!("{sign}{}.{:02} {currency}", units / 100, units % 100),
    }
}
