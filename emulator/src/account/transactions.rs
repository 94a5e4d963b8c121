//! Transactions: checkouts, invoices, and what a subscription bills.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account, Amount, Price, Status,
    bill::{Bill, Line},
    fields::{check_text, checked_custom_data},
    money::MINIMUM_CHARGE,
    payments::Payment,
};
use crate::{Cycle, Error, Result, Time, error::require, time::Period};

pub(super) const MAX_ITEMS: usize = 100;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Transaction {
    pub id: String,
    pub status: TransactionStatus,
    pub(crate) origin: Origin,
    pub customer_id: Option<String>,
    pub address_id: Option<String>,
    pub subscription_id: Option<String>,
    pub discount_id: Option<String>,
    pub custom_data: Value,
    pub bill: Bill,
    pub(super) period: Option<Period>,
    /// An invoice has them.
    pub(super) billing_details: Option<BillingDetails>,
    /// Newest first.
    pub(super) payments: Vec<Payment>,
    /// The sum of its approved adjustments.
    pub(super) adjusted_by: Amount,
    pub(super) invoice_id: Option<String>,
    pub invoice_number: Option<String>,
    pub billed_at: Option<Time>,
    pub created_at: Time,
    pub updated_at: Time,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TransactionStatus {
    #[default]
    Draft,
    Ready,
    Billed,
    Paid,
    Completed,
    Canceled,
    PastDue,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Origin {
    #[default]
    #[serde(rename = "api")]
    Api,
    #[serde(rename = "subscription_recurring")]
    Renewal,
    #[serde(rename = "subscription_update")]
    Update,
    #[serde(rename = "subscription_payment_method_change")]
    NewCard,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct BillingDetails {
    payment_terms: Cycle,
    #[serde(default)]
    enable_checkout: bool,
    purchase_order_number: Option<String>,
    additional_information: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CollectionMode {
    #[default]
    Automatic,
    Manual,
}

impl CollectionMode {
    pub(super) fn of(details: Option<&BillingDetails>) -> Self {
        if details.is_some() { Self::Manual } else { Self::Automatic }
    }
}

#[derive(Default, Deserialize)]
pub struct NewTransaction {
    pub items: Vec<NewItem>,
    pub status: Option<TransactionStatus>,
    pub customer_id: Option<String>,
    pub address_id: Option<String>,
    pub discount_id: Option<String>,
    pub currency_code: Option<String>,
    pub collection_mode: Option<CollectionMode>,
    pub billing_details: Option<BillingDetails>,
    #[serde(default)]
    pub custom_data: Value,
}

#[derive(Deserialize)]
pub struct NewItem {
    pub price_id: String,
    pub quantity: i64,
}

#[derive(Deserialize)]
pub struct TransactionChange {
    status: Option<TransactionStatus>,
}

impl Transaction {
    pub fn collection_mode(&self) -> CollectionMode {
        CollectionMode::of(self.billing_details.as_ref())
    }

    pub fn is_open(&self) -> bool {
        use TransactionStatus::*;
        matches!(self.status, Draft | Ready | Billed | PastDue)
    }

    /// Whether it is a first purchase that went through.
    pub fn is_purchase(&self) -> bool {
        self.origin == Origin::Api && self.billed_at.is_some()
    }

    pub fn is_payment(&self) -> bool {
        self.status == TransactionStatus::Completed && self.bill.grand_total() > 0
    }

    /// Whether all of it was refunded or charged back.
    pub fn is_returned(&self) -> bool {
        self.is_payment() && self.adjusted_by >= self.bill.grand_total()
    }

    pub(super) fn recurring_lines(&self) -> impl Iterator<Item = &Line> {
        self.bill.lines.iter().filter(|line| line.price.cycle.is_some())
    }

    /// When an unpaid invoice falls past due.
    pub(super) fn due_at(&self) -> Option<Time> {
        let terms = self.billing_details.as_ref().filter(|_| self.status == TransactionStatus::Billed)?.payment_terms;
        Some(terms.after(self.billed_at?, 1))
    }

    fn has_checkout(&self) -> bool {
        let is_cardless = |line: &Line| line.price.trial.is_some_and(|trial| !trial.requires_payment_method);
        let starts_without_card = self.origin == Origin::Api && self.bill.lines.iter().any(is_cardless);
        self.billing_details.as_ref().is_none_or(|it| it.enable_checkout) && !starts_without_card
    }
}

impl Account {
    pub fn checkout_url(&self, transaction_id: &str) -> String {
        format!("{}/checkout?_ptxn={transaction_id}", self.pages_url)
    }

    pub fn transaction_view(&self, it: &Transaction) -> Value {
        let item = |line: &Line| {
            let Line { price, quantity, .. } = line;
            json!({ "price_id": price.id, "price": price.view(), "quantity": quantity, "proration": line.proration_view() })
        };
        let is_completed = it.status == TransactionStatus::Completed;
        let is_paid = is_completed || it.status == TransactionStatus::Paid;
        json!({
            "id": it.id, "status": it.status, "customer_id": it.customer_id, "address_id": it.address_id,
            "business_id": null, "custom_data": it.custom_data, "currency_code": it.bill.currency, "origin": it.origin,
            "subscription_id": it.subscription_id, "invoice_id": it.invoice_id, "invoice_number": it.invoice_number,
            "collection_mode": it.collection_mode(), "discount_id": it.discount_id,
            "billing_details": it.billing_details, "billing_period": it.period,
            "items": it.bill.lines.iter().map(item).collect::<Value>(),
            "details": it.bill.transaction_details(is_paid, is_completed, it.adjusted_by),
            "payments": it.payments.iter().map(Payment::view).collect::<Value>(),
            "checkout": { "url": it.has_checkout().then(|| self.checkout_url(&it.id)) },
            "created_at": it.created_at, "updated_at": it.updated_at, "billed_at": it.billed_at, "revised_at": null,
        })
    }

    /// Gives its id.
    pub fn create_transaction(&mut self, new: NewTransaction) -> Result<String> {
        let mut lines = self.first_lines(&new.items)?;
        let currency = lines[0].price.currency.clone();
        if new.currency_code.iter().chain(lines.iter().map(|it| &it.price.currency)).any(|it| *it != currency) {
            return Err(Error::not_implemented("converting a price to another currency"));
        }
        self.check_buyer(&new)?;
        check_collection(&new, &currency)?;
        if let Some(id) = &new.discount_id {
            let discount = self.discounts.get(id).map_err(|it| it.with_code("transaction_discount_not_found"))?;
            discount.check_usable(self.now, &lines)?;
            discount.apply(&mut lines);
        }
        let bill = Bill::new(lines, &currency, 0);
        let is_collectable = !(1..MINIMUM_CHARGE).contains(&bill.total());
        require(is_collectable, "transaction_balance_less_than_charge_limit", "The total is too small to collect.")?;
        let is_ready = new.address_id.is_some();
        match new.status {
            Some(TransactionStatus::Billed) => check_billable(is_ready, new.billing_details.is_some())?,
            Some(_) => return Err(Error::field("status", "can only be set to billed")),
            None => {}
        }
        let transaction = Transaction {
            status: if is_ready { TransactionStatus::Ready } else { TransactionStatus::Draft },
            customer_id: new.customer_id,
            address_id: new.address_id,
            discount_id: new.discount_id,
            custom_data: checked_custom_data(new.custom_data)?,
            billing_details: new.billing_details,
            bill,
            ..Transaction::default()
        };
        let mut transaction = self.with_ids(transaction);
        let events = ["transaction.created", "transaction.ready"];
        self.put_transaction(&mut transaction, &events[..if is_ready { 2 } else { 1 }]);
        if new.status.is_some() {
            self.issue_invoice(&mut transaction)?;
        }
        Ok(transaction.id)
    }

    pub fn update_transaction(&mut self, id: &str, change: TransactionChange) -> Result<()> {
        use TransactionStatus::*;
        let mut transaction = self.transactions.get(id)?.clone();
        let is_invoice = transaction.billing_details.is_some();
        let is_changeable = matches!(transaction.status, Draft | Ready) || (is_invoice && transaction.is_open());
        require(is_changeable, "transaction_immutable", "The transaction can no longer be changed.")?;
        match change.status {
            None => Ok(()),
            Some(Canceled) => self.cancel_transaction(transaction),
            Some(Billed) => {
                check_billable(transaction.status == Ready, is_invoice)?;
                self.issue_invoice(&mut transaction)
            }
            Some(_) => Err(Error::refused("transaction_invalid_status_change", "It can only be billed or canceled.")),
        }
    }

    /// The credit that it had taken goes back to the customer.
    pub(super) fn cancel_transaction(&mut self, mut transaction: Transaction) -> Result<()> {
        if let Some(id) = &transaction.customer_id {
            self.customers.get_mut(id)?.move_credit(&transaction.bill.currency, 0, -transaction.bill.credit);
        }
        transaction.status = TransactionStatus::Canceled;
        self.put_transaction(&mut transaction, &["transaction.updated", "transaction.canceled"]);
        Ok(())
    }

    pub(crate) fn invoice_url(&self, id: &str) -> Result<String> {
        let transaction = self.transactions.get(id)?;
        if transaction.invoice_number.is_none() {
            return Err(Error::not_found("invoice for the unbilled or free transaction", id));
        }
        Ok(format!("{}/invoices/{id}", self.pages_url))
    }

    /// An invoiced subscription starts when its first invoice is issued, paid or not.
    fn issue_invoice(&mut self, transaction: &mut Transaction) -> Result<()> {
        (transaction.status, transaction.billed_at) = (TransactionStatus::Billed, Some(self.now));
        self.put_transaction(transaction, &["transaction.billed"]);
        self.start_what_was_bought(transaction)?;
        self.number_invoice(transaction);
        self.put_transaction(transaction, &["transaction.updated"]);
        Ok(())
    }

    pub(super) fn number_invoice(&mut self, transaction: &mut Transaction) {
        if transaction.invoice_number.is_none() && transaction.bill.total() > 0 {
            self.settings.invoices += 1;
            transaction.invoice_id = Some(self.new_id("inv"));
            transaction.invoice_number = Some(format!("100-{}", 10_000 + self.settings.invoices));
        }
    }

    /// What a first purchase of `items` is billed. During a trial, that is only what doesn't recur.
    fn first_lines(&self, items: &[NewItem]) -> Result<Vec<Line>> {
        if !(1..=MAX_ITEMS).contains(&items.len()) {
            return Err(Error::field("items", format!("must have 1 to {MAX_ITEMS} entries")));
        }
        let mut lines = Vec::new();
        for NewItem { price_id, quantity } in items {
            let price = self.price(price_id).map_err(|it| it.with_code("transaction_price_not_found"))?;
            require(price.status == Status::Active, "entity_archived", &format!("The price {price_id} is archived."))?;
            check_quantity(price, *quantity, "transaction_item_quantity_out_of_range")?;
            let line = Line::whole(price, *quantity);
            lines.push(if price.trial.is_some() { Line { subtotal: 0, ..line } } else { line });
        }
        let is_distinct = items.iter().map(|it| &it.price_id).collect::<BTreeSet<_>>().len() == items.len();
        require(is_distinct, "transaction_duplicate_price_ids", "A price is listed twice.")?;
        let recurring: Vec<_> = lines.iter().map(|line| &line.price).filter(|price| price.cycle.is_some()).collect();
        let detail = "All recurring items must have the same billing cycle.";
        require(
            recurring.is_sorted_by(|a, b| a.cycle == b.cycle),
            "transaction_price_different_billing_cycle",
            detail,
        )?;
        let detail = "All recurring items must have the same trial.";
        require(recurring.is_sorted_by(|a, b| a.trial == b.trial), "transaction_price_different_trial_period", detail)?;
        Ok(lines)
    }

    fn check_buyer(&self, new: &NewTransaction) -> Result<()> {
        new.customer_id.as_ref().map(|id| self.active_customer(id)).transpose()?;
        let Some(address_id) = &new.address_id else { return Ok(()) };
        let detail = "An address needs its customer.";
        require(new.customer_id.is_some(), "transaction_customer_is_required_with_address", detail)?;
        match Some(&self.addresses.get(address_id)?.customer_id) == new.customer_id.as_ref() {
            true => Ok(()),
            false => Err(Error::not_found("address of this customer with the id", address_id)),
        }
    }

    pub(super) fn with_ids(&mut self, mut transaction: Transaction) -> Transaction {
        transaction.bill.lines.iter_mut().for_each(|line| line.id = self.new_id("txnitm"));
        Transaction { id: self.new_id("txn"), created_at: self.now, ..transaction }
    }

    pub(super) fn put_transaction(&mut self, transaction: &mut Transaction, events: &[&str]) {
        transaction.updated_at = self.tick();
        self.agenda.extend(transaction.due_at().map(|at| (at, transaction.id.clone())));
        self.transactions.put(transaction.id.clone(), transaction.clone());
        self.emit(events, transaction.customer_id.as_deref(), &self.transaction_view(transaction));
    }
}

pub(super) fn check_quantity(price: &Price, quantity: i64, code: &'static str) -> Result<()> {
    let (least, most) = (price.quantity.minimum, price.quantity.maximum);
    let detail = format!("The quantity of {} must be from {least} to {most}.", price.id);
    require((least..=most).contains(&quantity), code, &detail)
}

fn check_collection(new: &NewTransaction, currency: &str) -> Result<()> {
    match (new.collection_mode.unwrap_or_default(), &new.billing_details) {
        (CollectionMode::Automatic, None) => Ok(()),
        (CollectionMode::Automatic, Some(_)) => {
            Err(Error::refused("transaction_billing_details_must_be_null", "Only an invoice has billing_details."))
        }
        (CollectionMode::Manual, None) => {
            Err(Error::refused("transaction_billing_details_object_required", "An invoice needs billing_details."))
        }
        (CollectionMode::Manual, Some(details)) => {
            details.payment_terms.check("billing_details.payment_terms.frequency")?;
            check_text("billing_details", &json!(details).to_string(), 4096)?;
            let detail = "An invoice must be in USD, EUR or GBP.";
            require(["USD", "EUR", "GBP"].contains(&currency), "transaction_currency_code_not_valid_for_manual", detail)
        }
    }
}

fn check_billable(is_ready: bool, is_invoice: bool) -> Result<()> {
    require(is_ready, "transaction_status_must_be_ready", "Only a transaction that is ready can be billed.")?;
    if is_invoice { Ok(()) } else { Err(Error::not_implemented("billing a transaction that is not an invoice")) }
}
