//! Refunds and chargebacks. Neither cancels a subscription.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account, Amount, Transaction, TransactionStatus,
    bill::{fee, with_amounts},
    fields::check_text,
    money::parse_amount,
};
use crate::{Error, Result, Time, error::require};

/// About as long as Paddle's sandbox takes.
const APPROVAL_TAKES: TimeDelta = TimeDelta::minutes(10);

#[derive(Clone, Serialize, Deserialize)]
pub struct Adjustment {
    pub id: String,
    pub(crate) action: Action,
    extent: Extent,
    is_approved: bool,
    pub transaction_id: String,
    pub subscription_id: Option<String>,
    pub customer_id: Option<String>,
    reason: String,
    currency: String,
    items: Vec<Item>,
    created_at: Time,
    updated_at: Time,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Action {
    Refund,
    Credit,
    Chargeback,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Extent {
    Full,
    #[default]
    Partial,
}

#[derive(Clone, Serialize, Deserialize)]
struct Item {
    id: String,
    line_id: String,
    extent: Extent,
    amount: Amount,
}

#[derive(Deserialize)]
pub struct NewAdjustment {
    action: Action,
    #[serde(default, rename = "type")]
    extent: Extent,
    transaction_id: String,
    reason: String,
    items: Option<Vec<NewItem>>,
}

#[derive(Deserialize)]
struct NewItem {
    item_id: String,
    #[serde(rename = "type")]
    extent: Extent,
    amount: Option<String>,
}

impl Adjustment {
    pub(super) fn is_pending(&self) -> bool {
        !self.is_approved
    }

    pub fn status(&self) -> &'static str {
        if self.is_approved { "approved" } else { "pending_approval" }
    }

    pub(super) fn due_at(&self) -> Option<Time> {
        self.is_pending().then(|| self.created_at + APPROVAL_TAKES)
    }

    fn total(&self) -> Amount {
        self.items.iter().map(|item| item.amount).sum()
    }

    pub fn view(&self) -> Value {
        let sums = |view, amount| with_amounts(view, &[("subtotal", amount), ("tax", 0), ("total", amount)]);
        let item = |item: &Item| {
            json!({
                "id": item.id, "item_id": item.line_id, "type": item.extent, "amount": item.amount.to_string(),
                "proration": null, "totals": sums(json!({}), item.amount),
            })
        };
        let (total, fee) = (self.total(), fee(self.total()));
        let totals = sums(json!({ "currency_code": self.currency }), total);
        let totals = with_amounts(totals, &[("fee", fee), ("retained_fee", 0), ("earnings", total - fee)]);
        json!({
            "id": self.id, "action": self.action, "type": self.extent, "transaction_id": self.transaction_id,
            "subscription_id": self.subscription_id, "customer_id": self.customer_id, "reason": self.reason,
            "credit_applied_to_balance": null, "currency_code": self.currency, "status": self.status(),
            "items": self.items.iter().map(item).collect::<Value>(), "totals": totals, "payout_totals": totals,
            "tax_rates_used": [{ "tax_rate": "0", "totals": sums(json!({}), total) }],
            "created_at": self.created_at, "updated_at": self.updated_at,
        })
    }
}

impl Account {
    /// Gives its id. It waits for approval.
    pub fn create_adjustment(&mut self, new: NewAdjustment) -> Result<String> {
        match new.action {
            Action::Refund => check_text("reason", &new.reason, 1000)?,
            Action::Credit => return Err(Error::not_implemented("credit notes")),
            Action::Chargeback => return Err(Error::field("action", "must be refund or credit")),
        }
        let transaction = self.adjustable(&new.transaction_id)?;
        let earlier: Vec<_> = self.adjustments_of(&transaction.id).collect();
        let is_first = !earlier.iter().any(|it| it.is_pending());
        require(is_first, "adjustment_pending_refund_request", "A refund of it is waiting for approval.")?;
        let items = match (new.extent, new.items.unwrap_or_default()) {
            (Extent::Full, items) if items.is_empty() => what_is_left(&transaction, &earlier),
            (Extent::Partial, items) if !items.is_empty() => chosen_items(&transaction, &earlier, items)?,
            _ => return Err(Error::field("items", "must be given for a partial adjustment, and only for that")),
        };
        let detail = "The transaction has already been refunded in full.";
        require(!items.is_empty(), "adjustment_transaction_item_has_already_been_fully_adjusted", detail)?;
        Ok(self.add_adjustment(&transaction, Action::Refund, new.extent, new.reason, items))
    }

    /// Refunds all that is left and approves that at once, together with any refund that was waiting. Gives the last id.
    pub fn refund(&mut self, transaction_id: &str) -> Result<String> {
        let waiting = self.adjustments_of(transaction_id).find(|it| it.is_pending()).cloned();
        if let Some(adjustment) = waiting {
            let id = adjustment.id.clone();
            self.approve(adjustment)?;
            if self.transactions.get(transaction_id)?.is_returned() {
                return Ok(id);
            }
        }
        let (transaction_id, reason) = (transaction_id.to_owned(), "Refunded in a test".to_owned());
        let new = NewAdjustment { action: Action::Refund, extent: Extent::Full, transaction_id, reason, items: None };
        let id = self.create_adjustment(new)?;
        self.approve(self.adjustments.get(&id)?.clone())?;
        Ok(id)
    }

    /// A bank takes the whole payment back, even one that was refunded. Gives the adjustment's id.
    pub fn charge_back(&mut self, transaction_id: &str) -> Result<String> {
        let transaction = self.adjustable(transaction_id)?;
        let is_first = !self.adjustments_of(transaction_id).any(|it| it.action == Action::Chargeback);
        let detail = "The transaction has already been charged back.";
        require(is_first, "adjustment_transaction_item_has_already_been_fully_adjusted", detail)?;
        let items = what_is_left(&transaction, &[]);
        self.transactions.get_mut(transaction_id)?.adjusted_by = transaction.bill.grand_total();
        Ok(self.add_adjustment(&transaction, Action::Chargeback, Extent::Full, "Disputed in a test".into(), items))
    }

    pub(super) fn approve(&mut self, mut adjustment: Adjustment) -> Result<()> {
        let transaction = self.transactions.get_mut(&adjustment.transaction_id)?;
        transaction.adjusted_by = (transaction.adjusted_by + adjustment.total()).min(transaction.bill.grand_total());
        adjustment.is_approved = true;
        self.put_adjustment(adjustment, "adjustment.updated");
        Ok(())
    }

    pub(crate) fn adjustments_of<'a>(&'a self, transaction_id: &'a str) -> impl Iterator<Item = &'a Adjustment> {
        self.adjustments.all().filter(move |it| it.transaction_id == transaction_id)
    }

    fn adjustable(&self, transaction_id: &str) -> Result<Transaction> {
        let transaction = self.transactions.get(transaction_id)?;
        let is_completed = transaction.status == TransactionStatus::Completed;
        require(is_completed, "adjustment_transaction_invalid_status_for_refund", "The transaction is not completed.")?;
        let detail = "Nothing was charged for the transaction, as it was free, a trial or paid by credit.";
        require(transaction.bill.grand_total() > 0, "adjustment_amount_cannot_be_zero", detail)?;
        Ok(transaction.clone())
    }

    fn add_adjustment(
        &mut self,
        of: &Transaction,
        action: Action,
        extent: Extent,
        reason: String,
        items: Vec<Item>,
    ) -> String {
        let adjustment = Adjustment {
            items: items.into_iter().map(|item| Item { id: self.new_id("adjitm"), ..item }).collect(),
            id: self.new_id("adj"),
            action,
            extent,
            is_approved: action == Action::Chargeback,
            transaction_id: of.id.clone(),
            subscription_id: of.subscription_id.clone(),
            customer_id: of.customer_id.clone(),
            reason,
            currency: of.bill.currency.clone(),
            created_at: self.now,
            updated_at: self.now,
        };
        let id = adjustment.id.clone();
        self.put_adjustment(adjustment, "adjustment.created");
        id
    }

    fn put_adjustment(&mut self, mut adjustment: Adjustment, event: &str) {
        adjustment.updated_at = self.tick();
        self.agenda.extend(adjustment.due_at().map(|at| (at, adjustment.id.clone())));
        self.emit(&[event], adjustment.customer_id.as_deref(), &adjustment.view());
        self.adjustments.put(adjustment.id.clone(), adjustment);
    }
}

/// Of each line. Credit, whether a line or from the balance, lowers what the others can give back.
fn what_is_left(transaction: &Transaction, earlier: &[&Adjustment]) -> Vec<Item> {
    let mut total = transaction.bill.grand_total() - earlier.iter().map(|it| it.total()).sum::<Amount>();
    let mut items = Vec::new();
    for line in &transaction.bill.lines {
        let adjusted = earlier.iter().flat_map(|it| &it.items).filter(|it| it.line_id == line.id);
        let amount = (line.total() - adjusted.map(|it| it.amount).sum::<Amount>()).min(total);
        if amount > 0 {
            total -= amount;
            items.push(Item { id: String::new(), line_id: line.id.clone(), extent: Extent::Full, amount });
        }
    }
    items
}

fn chosen_items(transaction: &Transaction, earlier: &[&Adjustment], chosen: Vec<NewItem>) -> Result<Vec<Item>> {
    let (mut left, mut items) = (what_is_left(transaction, earlier), Vec::new());
    for NewItem { item_id, extent, amount } in chosen {
        let is_known = transaction.bill.lines.iter().any(|line| line.id == item_id);
        require(is_known, "adjustment_transaction_item_invalid", "The transaction has no such item.")?;
        let Some(place) = left.iter().position(|it| it.line_id == item_id) else {
            let code = "adjustment_transaction_item_has_already_been_fully_adjusted";
            return Err(Error::refused(code, "The item has already been refunded in full."));
        };
        let rest = left.remove(place);
        let amount = match extent {
            Extent::Full => rest.amount,
            Extent::Partial => parse_amount("items.amount", &amount.unwrap_or_default())?,
        };
        require(amount > 0, "adjustment_amount_cannot_be_zero", "The amount is zero.")?;
        require(amount <= rest.amount, "adjustment_amount_above_remaining_allowed", "That is more than is left.")?;
        items.push(Item { extent, amount, ..rest });
    }
    Ok(items)
}
