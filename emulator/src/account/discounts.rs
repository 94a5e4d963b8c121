//! Discounts, and what they take off a bill.

use rand::distr::{Alphanumeric, SampleString};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account, Amount, Status,
    bill::Line,
    fields::{check_text, checked_custom_data, present},
    money::{check_currency, parse_amount, share},
};
use crate::{Error, Result, Time, error::require, time::checked_time};

#[derive(Clone, Serialize, Deserialize)]
pub struct Discount {
    pub id: String,
    terms: NewDiscount,
    status: Status,
    times_used: u64,
    created_at: Time,
    updated_at: Time,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct NewDiscount {
    description: String,
    #[serde(rename = "type")]
    kind: Kind,
    amount: String,
    currency_code: Option<String>,
    code: Option<String>,
    enabled_for_checkout: Option<bool>,
    #[serde(default)]
    recur: bool,
    maximum_recurring_intervals: Option<u32>,
    usage_limit: Option<u64>,
    /// Ids of prices or products.
    restrict_to: Option<Vec<String>>,
    expires_at: Option<Time>,
    #[serde(default)]
    custom_data: Value,
}

#[derive(Deserialize)]
pub struct DiscountChange {
    status: Option<Status>,
    description: Option<String>,
    amount: Option<String>,
    enabled_for_checkout: Option<bool>,
    #[serde(default, deserialize_with = "present")]
    usage_limit: Option<Option<u64>>,
    #[serde(default, deserialize_with = "present")]
    expires_at: Option<Option<Time>>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    #[default]
    Percentage,
    Flat,
    FlatPerSeat,
}

/// In hundredths of a percent.
const WHOLE: i64 = 10_000;

fn hundredths(field: &str, percent: &str) -> Result<i64> {
    let percent = percent.parse::<f64>().ok().filter(|it| (0.01..=100.0).contains(it));
    percent.map(|it| (it * 100.0).round() as i64).ok_or_else(|| Error::field(field, "must be from 0.01 to 100"))
}

impl Discount {
    pub fn code(&self) -> Option<&str> {
        self.terms.code.as_deref()
    }

    /// Paddle gives `expired` and `used` as statuses too.
    pub fn status(&self, now: Time) -> &'static str {
        match self.status {
            Status::Archived => "archived",
            _ if self.terms.expires_at.is_some_and(|at| at <= now) => "expired",
            _ if self.terms.usage_limit.is_some_and(|limit| self.times_used >= limit) => "used",
            _ => "active",
        }
    }

    pub(super) fn unused(&self) -> Self {
        Self { times_used: 0, ..self.clone() }
    }

    /// For how many billing periods it lasts. `None` is for good.
    pub(super) fn periods(&self) -> Option<u32> {
        if self.terms.recur { self.terms.maximum_recurring_intervals } else { Some(1) }
    }

    pub(super) fn check_usable(&self, now: Time, lines: &[Line]) -> Result<()> {
        match self.status(now) {
            "archived" => return Err(Error::refused("entity_archived", "The discount is archived.")),
            "expired" => return Err(Error::refused("discount_expired", "The discount has expired.")),
            "used" => return Err(Error::refused("discount_usage_limit_exceeded", "The discount is used up.")),
            _ => {}
        }
        let fits = |line: &Line| self.terms.currency_code.as_ref() == Some(&line.price.currency);
        let is_in_currency = self.terms.kind == Kind::Percentage || lines.iter().all(fits);
        require(is_in_currency, "transaction_invalid_discount_currency", "The discount is in another currency.")?;
        let covers_any = lines.iter().any(|line| self.covers(line));
        require(covers_any, "transaction_discount_not_eligible", "The discount is for none of these items.")
    }

    fn covers(&self, line: &Line) -> bool {
        let ids = self.terms.restrict_to.as_deref().unwrap_or_default();
        ids.is_empty() || ids.contains(&line.price.id) || ids.contains(&line.price.product.id)
    }

    /// To lines of a whole period.
    pub(super) fn apply(&self, lines: &mut [Line]) {
        let mut flat: Amount = self.terms.amount.parse().unwrap_or(0);
        for line in lines.iter_mut().filter(|line| self.covers(line)) {
            line.discount = match self.terms.kind {
                Kind::Percentage => share(line.subtotal, hundredths("", &self.terms.amount).unwrap_or(0), WHOLE),
                Kind::FlatPerSeat => (flat * Amount::from(line.quantity)).min(line.subtotal),
                Kind::Flat => {
                    let taken = flat.min(line.subtotal);
                    flat -= taken;
                    taken
                }
            };
        }
    }

    pub fn view(&self, now: Time) -> Value {
        let terms = &self.terms;
        json!({
            "id": self.id, "status": self.status(now), "description": terms.description, "code": terms.code,
            "enabled_for_checkout": terms.enabled_for_checkout, "type": terms.kind, "mode": "standard",
            "amount": terms.amount, "currency_code": terms.currency_code, "recur": terms.recur,
            "maximum_recurring_intervals": terms.maximum_recurring_intervals, "usage_limit": terms.usage_limit,
            "restrict_to": terms.restrict_to, "expires_at": terms.expires_at, "custom_data": terms.custom_data,
            "times_used": self.times_used, "discount_group_id": null, "import_meta": null,
            "created_at": self.created_at, "updated_at": self.updated_at,
        })
    }
}

impl NewDiscount {
    fn check(&self) -> Result<()> {
        check_text("description", &self.description, 500)?;
        if self.kind == Kind::Percentage {
            hundredths("amount", &self.amount)?;
        } else {
            parse_amount("amount", &self.amount)?;
            check_currency("currency_code", self.currency_code.as_deref().unwrap_or_default())?;
        }
        let is_code =
            |code: &String| (1..=32).contains(&code.len()) && code.bytes().all(|it| it.is_ascii_alphanumeric());
        if !self.code.iter().all(is_code) {
            return Err(Error::field("code", "must be 1 to 32 letters and digits"));
        }
        if self.maximum_recurring_intervals.is_some_and(|count| !self.recur || !(1..=1000).contains(&count)) {
            return Err(Error::field("maximum_recurring_intervals", "must be from 1 to 1000, and needs recur"));
        }
        self.expires_at.map(|at| checked_time("expires_at", at)).transpose()?;
        checked_custom_data(self.custom_data.clone()).map(drop)
    }
}

impl Account {
    pub fn create_discount(&mut self, mut terms: NewDiscount) -> Result<Value> {
        terms.check()?;
        if terms.code.as_ref().is_some_and(|code| self.discount_by_code(code).is_some()) {
            return Err(Error::new(409, "discount_code_conflict", "Another discount has this code."));
        }
        if *terms.enabled_for_checkout.get_or_insert(true) {
            terms.code.get_or_insert_with(|| Alphanumeric.sample_string(&mut rand::rng(), 10).to_uppercase());
        }
        let (id, now) = (self.new_id("dsc"), self.now);
        let discount = Discount { id, terms, status: Status::Active, times_used: 0, created_at: now, updated_at: now };
        Ok(self.put_discount(discount, "discount.created"))
    }

    pub fn update_discount(&mut self, id: &str, change: DiscountChange) -> Result<Value> {
        let Discount { terms: old, status, .. } = self.discounts.get(id)?.clone();
        let terms = NewDiscount {
            description: change.description.unwrap_or(old.description),
            amount: change.amount.unwrap_or(old.amount),
            enabled_for_checkout: change.enabled_for_checkout.or(old.enabled_for_checkout),
            usage_limit: change.usage_limit.unwrap_or(old.usage_limit),
            expires_at: change.expires_at.unwrap_or(old.expires_at),
            ..old
        };
        terms.check()?;
        let discount = Discount { terms, status: change.status.unwrap_or(status), ..self.discounts.get(id)?.clone() };
        Ok(self.put_discount(discount, "discount.updated"))
    }

    /// Creates or replaces the discount with that code. It lasts for as long as the subscription does.
    pub fn define_discount(&mut self, code: &str, percent: f64) -> Result<Value> {
        let terms = NewDiscount {
            description: format!("{percent}% off"),
            amount: percent.to_string(),
            code: Some(code.to_owned()),
            enabled_for_checkout: Some(true),
            recur: true,
            ..NewDiscount::default()
        };
        hundredths("percent", &terms.amount)?;
        match self.discount_by_code(code).cloned() {
            Some(old) => Ok(self.put_discount(Discount { terms, status: Status::Active, ..old }, "discount.updated")),
            None => self.create_discount(terms),
        }
    }

    pub(super) fn count_use(&mut self, discount_id: &str) -> Result<()> {
        self.discounts.get_mut(discount_id)?.times_used += 1;
        Ok(())
    }

    fn discount_by_code(&self, code: &str) -> Option<&Discount> {
        self.discounts.all().find(|it| it.code().is_some_and(|it| it.eq_ignore_ascii_case(code)))
    }

    fn put_discount(&mut self, mut discount: Discount, event: &str) -> Value {
        discount.updated_at = self.tick();
        let view = discount.view(self.now);
        self.discounts.put(discount.id.clone(), discount);
        self.emit(&[event], None, &view);
        view
    }
}
