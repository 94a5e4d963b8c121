//! Transactions: checkouts, invoices, and what a subscription bills.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Account, Amount, Bill, Line, payments::Payment};
use crate::{Cycle, Error, Result, Time, time::Period};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Transaction {
    pub id: String,
    pub status: TransactionStatus,
    pub(crate) origin: Origin,
    pub customer_id: Option<String>,
    pub address_id: Option<String>,
    pub business_id: Option<String>,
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
    pub(super) payment_terms: Cycle,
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

impl BillingDetails {
    pub(super) fn new(payment_terms: Cycle, purchase_order_number: Option<String>) -> Self {
        Self { payment_terms, enable_checkout: false, purchase_order_number, additional_information: None }
    }
}

impl Transaction {
    pub fn collection_mode(&self) -> CollectionMode {
        CollectionMode::of(self.billing_details.as_ref())
    }

    pub fn is_open(&self) -> bool {
        use TransactionStatus::*;
        matches!(self.status, Draft | Ready | Billed | PastDue)
    }

    pub fn is_unpaid_invoice(&self) -> bool {
        self.billing_details.is_some() && matches!(self.status, TransactionStatus::Billed | TransactionStatus::PastDue)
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
            "business_id": it.business_id, "custom_data": it.custom_data, "currency_code": it.bill.currency,
            "origin": it.origin, "subscription_id": it.subscription_id, "invoice_id": it.invoice_id,
            "invoice_number": it.invoice_number, "collection_mode": it.collection_mode(), "discount_id": it.discount_id,
            "billing_details": it.billing_details, "billing_period": it.period,
            "items": it.bill.lines.iter().map(item).collect::<Value>(),
            "details": it.bill.transaction_details(is_paid, is_completed, it.adjusted_by),
            "payments": it.payments.iter().map(Payment::view).collect::<Value>(),
            "checkout": { "url": it.has_checkout().then(|| self.checkout_url(&it.id)) },
            "created_at": it.created_at, "updated_at": it.updated_at, "billed_at": it.billed_at, "revised_at": null,
        })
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

    pub(super) fn number_invoice(&mut self, transaction: &mut Transaction) {
        if transaction.invoice_number.is_none() && transaction.bill.total() > 0 {
            self.settings.invoices += 1;
            transaction.invoice_id = Some(self.new_id("inv"));
            transaction.invoice_number = Some(format!("100-{}", 10_000 + self.settings.invoices));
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
