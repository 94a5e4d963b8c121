//! The lines of a transaction or a preview, and their totals. There is no tax.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Amount, Price, money::share};
use crate::time::Period;

#[derive(Clone, Serialize, Deserialize)]
pub struct Line {
    /// Empty until it is part of a transaction.
    pub(super) id: String,
    pub price: Price,
    /// Negative for what was removed.
    pub quantity: i64,
    pub(super) subtotal: Amount,
    pub(super) discount: Amount,
    pub(super) proration: Option<Proration>,
}

/// The part of a price's billing cycle that is billed. Paddle counts it in minutes.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Proration {
    pub minutes: i64,
    pub of_minutes: i64,
    pub period: Period,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Bill {
    pub lines: Vec<Line>,
    pub currency: String,
    /// What the customer's credit balance pays.
    pub(super) credit: Amount,
}

impl Line {
    pub(super) fn whole(price: &Price, quantity: i64) -> Self {
        let subtotal = price.amount * Amount::from(quantity);
        Self { id: String::new(), price: price.clone(), quantity, subtotal, discount: 0, proration: None }
    }

    pub(super) fn prorated(self, proration: Proration) -> Self {
        let [subtotal, discount] =
            [self.subtotal, self.discount].map(|it| share(it, proration.minutes, proration.of_minutes));
        Self { subtotal, discount, proration: Some(proration), ..self }
    }

    pub(super) fn negated(self) -> Self {
        Self { quantity: -self.quantity, subtotal: -self.subtotal, discount: -self.discount, ..self }
    }

    /// What it has beyond the line of the same price in `others`.
    pub(super) fn beyond(&self, others: &[Self]) -> Option<Self> {
        let Some(other) = others.iter().find(|it| it.price.id == self.price.id) else { return Some(self.clone()) };
        (self.quantity > other.quantity).then(|| Self {
            quantity: self.quantity - other.quantity,
            subtotal: self.subtotal - other.subtotal,
            discount: self.discount - other.discount,
            ..self.clone()
        })
    }

    pub fn total(&self) -> Amount {
        self.subtotal - self.discount
    }

    pub(super) fn proration_view(&self) -> Value {
        json!(self.proration.map(|Proration { minutes, of_minutes, period }| {
            let rate = (minutes as f64 / of_minutes.max(1) as f64 * 1e5).round() / 1e5;
            json!({ "rate": rate.to_string(), "billing_period": period })
        }))
    }

    fn view(&self) -> Value {
        let per_unit = |amount| share(amount, self.quantity.signum(), self.quantity.abs());
        let mut view = json!({
            "price_id": self.price.id, "quantity": self.quantity, "proration": self.proration_view(), "tax_rate": "0",
            "unit_totals": totals(per_unit(self.subtotal), per_unit(self.discount)),
            "totals": totals(self.subtotal, self.discount), "product": self.price.product.view(),
        });
        if !self.id.is_empty() {
            view["id"] = self.id.as_str().into();
        }
        view
    }
}

fn totals(subtotal: Amount, discount: Amount) -> Value {
    let [subtotal, discount, total] = [subtotal, discount, subtotal - discount].map(|it| it.to_string());
    json!({ "subtotal": subtotal, "discount": discount, "tax": "0", "total": total })
}

/// Paddle's usual 5% and 50 cents.
pub(super) fn fee(charged: Amount) -> Amount {
    if charged > 0 { (share(charged, 5, 100) + 50).min(charged) } else { 0 }
}

/// `view` with these amounts, as strings.
pub(super) fn with_amounts(mut view: Value, amounts: &[(&str, Amount)]) -> Value {
    amounts.iter().for_each(|(name, amount)| view[*name] = amount.to_string().into());
    view
}

impl Bill {
    /// It takes what it can of the credit that is `available`.
    pub(super) fn new(lines: Vec<Line>, currency: &str, available: Amount) -> Self {
        let bill = Self { lines, currency: currency.to_owned(), credit: 0 };
        Self { credit: available.min(bill.total()).max(0), ..bill }
    }

    pub fn total(&self) -> Amount {
        self.lines.iter().map(Line::total).sum()
    }

    /// What the card is charged.
    pub fn grand_total(&self) -> Amount {
        (self.total() - self.credit).max(0)
    }

    pub(super) fn credit_to_balance(&self) -> Amount {
        (-self.total()).max(0)
    }

    /// As a preview has them, before anything is paid.
    pub(super) fn details(&self) -> Value {
        let sums = totals(self.lines.iter().map(|it| it.subtotal).sum(), self.lines.iter().map(|it| it.discount).sum());
        let amounts = [
            ("credit", self.credit),
            ("credit_to_balance", self.credit_to_balance()),
            ("balance", self.grand_total()),
            ("grand_total", self.grand_total()),
            ("grand_total_tax", 0),
        ];
        let mut totals = with_amounts(sums.clone(), &amounts);
        (totals["fee"], totals["earnings"]) = (Value::Null, Value::Null);
        totals["currency_code"] = self.currency.as_str().into();
        let lines: Value = self.lines.iter().map(Line::view).collect();
        json!({ "tax_rates_used": [{ "tax_rate": "0", "totals": sums }], "totals": totals, "line_items": lines })
    }

    /// As a transaction has them. Fees and payouts are known once it is completed.
    pub(super) fn transaction_details(&self, is_paid: bool, is_completed: bool, adjusted_by: Amount) -> Value {
        let mut details = self.details();
        let (charged, left) = (self.grand_total(), self.total() - adjusted_by);
        let charged_left = (charged - adjusted_by).max(0);
        let fee_left = if is_completed { fee(charged_left) } else { 0 };
        let amounts = [
            ("subtotal", left),
            ("tax", 0),
            ("total", left),
            ("fee", fee_left),
            ("retained_fee", 0),
            ("earnings", if is_completed { charged_left - fee_left } else { 0 }),
        ];
        let adjusted = with_amounts(json!({ "currency_code": self.currency }), &amounts);
        details["adjusted_totals"] =
            with_amounts(adjusted.clone(), &[("grand_total", charged_left), ("grand_total_tax", 0)]);
        (details["payout_totals"], details["adjusted_payout_totals"]) = (Value::Null, Value::Null);
        if is_paid {
            details["totals"]["balance"] = "0".into();
        }
        if is_completed {
            let earned = [("fee", fee(charged)), ("earnings", charged - fee(charged))];
            details["totals"] = with_amounts(details["totals"].take(), &earned);
            details["payout_totals"] = with_amounts(details["totals"].clone(), &[("exchange_rate", 1)]);
            details["payout_totals"]["fee_rate"] = "0.05".into();
            details["adjusted_payout_totals"] = with_amounts(adjusted, &[("exchange_rate", 1)]);
            details["adjusted_payout_totals"]["chargeback_fee"] = json!({ "amount": "0", "original": null });
        }
        details
    }
}
