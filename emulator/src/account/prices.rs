//! Prices: those made through the API, those that a test defines, and those that the host only lists.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account, Amount, Money, Product, Status,
    fields::{check_text, checked_custom_data, present},
    money::{check_currency, in_words, parse_amount},
};
use crate::{Cycle, Error, Interval, Result, Time};

const LISTED_AMOUNT: Amount = 1000;
const LISTED_CURRENCY: &str = "USD";
const MAX_QUANTITY: i64 = 999_999_999;
const ANY_QUANTITY: Quantity = Quantity { minimum: 1, maximum: MAX_QUANTITY };
/// Paddle's, for a price that is created without one.
const USUAL_QUANTITY: Quantity = Quantity { minimum: 1, maximum: 100 };

/// A transaction or a subscription keeps a copy, so a later change of the price doesn't reach it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Price {
    pub id: String,
    pub product: Product,
    name: Option<String>,
    description: String,
    pub amount: Amount,
    pub currency: String,
    /// `None` for a one-time price.
    pub cycle: Option<Cycle>,
    pub(super) trial: Option<Trial>,
    pub(super) quantity: Quantity,
    pub status: Status,
    tax_mode: TaxMode,
    custom_data: Value,
    created_at: Time,
    updated_at: Time,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Trial {
    interval: Interval,
    frequency: u32,
    #[serde(default = "yes")]
    pub requires_payment_method: bool,
}

fn yes() -> bool {
    true
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Quantity {
    pub minimum: i64,
    pub maximum: i64,
}

/// It changes no amount, as there is no tax.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum TaxMode {
    #[default]
    AccountSetting,
    External,
    Internal,
    Location,
}

pub struct ListedPrice {
    pub id: String,
    pub name: String,
    pub is_one_time: bool,
}

#[derive(Deserialize)]
pub struct NewPrice {
    product_id: String,
    description: String,
    unit_price: Money,
    name: Option<String>,
    billing_cycle: Option<Cycle>,
    trial_period: Option<Trial>,
    quantity: Option<Quantity>,
    tax_mode: Option<TaxMode>,
    #[serde(default)]
    custom_data: Value,
}

#[derive(Deserialize)]
pub struct PriceChange {
    description: Option<String>,
    unit_price: Option<Money>,
    #[serde(default, deserialize_with = "present")]
    name: Option<Option<String>>,
    quantity: Option<Quantity>,
    status: Option<Status>,
    tax_mode: Option<TaxMode>,
    #[serde(default, deserialize_with = "present")]
    custom_data: Option<Value>,
}

/// A price under an id of the caller's choice, which Paddle itself doesn't allow.
#[derive(Default)]
pub struct PriceDefinition {
    pub amount: String,
    pub cycle: Option<Cycle>,
    pub trial_days: Option<u32>,
    pub product_id: Option<String>,
    pub currency_code: Option<String>,
    pub name: Option<String>,
    pub status: Status,
}

impl Trial {
    pub fn length(self) -> Cycle {
        Cycle { interval: self.interval, frequency: self.frequency }
    }
}

impl Price {
    /// What a price that nobody has defined costs.
    fn listed(listed: ListedPrice, created_at: Time) -> Self {
        let product_id = format!("pro_{}", listed.id.strip_prefix("pri_").unwrap_or(&listed.id));
        Self {
            id: listed.id,
            product: Product::named(product_id, listed.name.clone(), created_at),
            name: None,
            description: listed.name,
            amount: LISTED_AMOUNT,
            currency: LISTED_CURRENCY.into(),
            cycle: (!listed.is_one_time).then_some(Cycle::MONTHLY),
            trial: None,
            quantity: ANY_QUANTITY,
            status: Status::Active,
            tax_mode: TaxMode::default(),
            custom_data: Value::Null,
            created_at,
            updated_at: created_at,
        }
    }

    /// `12.00 USD every month, after a trial of 14 days`.
    pub fn terms(&self) -> String {
        let cycle = self.cycle.map_or("once".to_owned(), |cycle| format!("every {cycle}"));
        let trial = self.trial.map(|trial| match trial.frequency {
            1 => format!(", after a trial of one {}", trial.length()),
            _ => format!(", after a trial of {}", trial.length()),
        });
        format!("{} {cycle}{}", in_words(self.amount, &self.currency), trial.unwrap_or_default())
    }

    pub fn view(&self) -> Value {
        json!({
            "id": self.id, "product_id": self.product.id, "type": "standard", "name": self.name,
            "description": self.description, "billing_cycle": self.cycle, "trial_period": self.trial,
            "tax_mode": self.tax_mode, "unit_price": Money::new(self.amount, &self.currency),
            "unit_price_overrides": [], "quantity": self.quantity, "status": self.status,
            "custom_data": self.custom_data, "import_meta": null,
            "created_at": self.created_at, "updated_at": self.updated_at,
        })
    }

    fn set_unit_price(&mut self, money: Money) -> Result<()> {
        check_currency("unit_price.currency_code", &money.currency_code)?;
        (self.amount, self.currency) = (parse_amount("unit_price.amount", &money.amount)?, money.currency_code);
        Ok(())
    }

    fn check(&self) -> Result<()> {
        check_text("description", &self.description, 500)?;
        self.name.iter().try_for_each(|name| check_text("name", name, 150))?;
        self.cycle.iter().try_for_each(|cycle| cycle.check("billing_cycle.frequency"))?;
        self.trial.iter().try_for_each(|trial| trial.length().check("trial_period.frequency"))?;
        let Quantity { minimum, maximum } = self.quantity;
        if !(1 <= minimum && minimum <= maximum && maximum <= MAX_QUANTITY) {
            return Err(Error::field(
                "quantity",
                format!("must have a minimum and a maximum from 1 to {MAX_QUANTITY}"),
            ));
        }
        if self.trial.is_some() && self.cycle.is_none() {
            let detail = "A one-time price can't have a trial.";
            return Err(Error::refused("price_trial_period_requires_billing_cycle", detail));
        }
        Ok(())
    }
}

impl Account {
    pub fn price(&self, id: &str) -> Result<&Price> {
        self.prices.get(id).or_else(|error| self.listed_prices.get(id).ok_or(error))
    }

    /// The defined ones first.
    pub fn all_prices(&self) -> impl Iterator<Item = &Price> {
        self.prices.all().chain(self.listed_prices.values().filter(|it| self.prices.find(&it.id).is_none()))
    }

    pub fn list_prices(&mut self, listed: Vec<ListedPrice>) {
        let price = |listed: ListedPrice| {
            let created_at = self.listed_prices.get(&listed.id).map_or(self.now, |known| known.created_at);
            (listed.id.clone(), Price::listed(listed, created_at))
        };
        self.listed_prices = listed.into_iter().map(price).collect();
    }

    pub fn create_price(&mut self, new: NewPrice) -> Result<Value> {
        let mut price = Price {
            id: self.new_id("pri"),
            product: self.product(&new.product_id)?.clone(),
            name: new.name,
            description: new.description,
            amount: 0,
            currency: String::new(),
            cycle: new.billing_cycle,
            trial: new.trial_period,
            quantity: new.quantity.unwrap_or(USUAL_QUANTITY),
            status: Status::Active,
            tax_mode: new.tax_mode.unwrap_or_default(),
            custom_data: checked_custom_data(new.custom_data)?,
            created_at: self.now,
            updated_at: self.now,
        };
        price.set_unit_price(new.unit_price)?;
        price.check()?;
        Ok(self.put_price(price))
    }

    pub fn update_price(&mut self, id: &str, change: PriceChange) -> Result<Value> {
        let mut price = self.price(id)?.clone();
        change.unit_price.into_iter().try_for_each(|money| price.set_unit_price(money))?;
        price.description = change.description.unwrap_or(price.description);
        price.name = change.name.unwrap_or(price.name);
        price.quantity = change.quantity.unwrap_or(price.quantity);
        price.status = change.status.unwrap_or(price.status);
        price.tax_mode = change.tax_mode.unwrap_or(price.tax_mode);
        price.custom_data = checked_custom_data(change.custom_data.unwrap_or(price.custom_data))?;
        price.check()?;
        Ok(self.put_price(price))
    }

    /// Creates or replaces it.
    pub fn define_price(&mut self, id: &str, definition: PriceDefinition) -> Result<Value> {
        let PriceDefinition { amount, cycle, trial_days, product_id, currency_code, name, status } = definition;
        check_text("id", id, 200)?;
        product_id.iter().try_for_each(|id| check_text("product_id", id, 200))?;
        let currency = currency_code.unwrap_or(LISTED_CURRENCY.into());
        check_currency("currency_code", &currency)?;
        cycle.iter().try_for_each(|cycle| cycle.check("frequency"))?;
        let trial_days = trial_days.filter(|days| *days > 0);
        trial_days.iter().try_for_each(|days| Cycle::days(*days).check("trial_days"))?;

        let unlisted = || Price::listed(ListedPrice { id: id.into(), name: id.into(), is_one_time: false }, self.now);
        let old = self.price(id).map_or_else(|_| unlisted(), Price::clone);
        let product_id = product_id.unwrap_or(old.product.id.clone());
        let product_name = name.clone().unwrap_or(old.product.name.clone());
        let known = self.products.find(&product_id).cloned();
        let price = Price {
            product: known.clone().unwrap_or_else(|| Product::named(product_id, product_name, self.now)),
            amount: parse_amount("amount", &amount)?,
            trial: trial_days.map(|frequency| Trial {
                interval: Interval::Day,
                frequency,
                requires_payment_method: true,
            }),
            name,
            currency,
            cycle,
            status,
            ..old
        };
        price.check()?;
        if known.is_none() {
            self.add_product(price.product.clone());
        }
        Ok(self.put_price(price))
    }

    fn put_price(&mut self, mut price: Price) -> Value {
        let event = if self.prices.find(&price.id).is_some() { "price.updated" } else { "price.created" };
        price.updated_at = self.tick();
        let view = price.view();
        self.prices.put(price.id.clone(), price);
        self.emit(&[event], None, &view);
        view
    }
}
