//! Paying a transaction, or failing to.

use chrono::Datelike;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::{
    Account, Amount, NewCustomer, Transaction, TransactionStatus, bill::Bill, customers::checked_email,
    transactions::Origin,
};
use crate::{Error, Result, Time};

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Payment {
    attempt_id: String,
    method_id: String,
    cardholder: String,
    amount: Amount,
    is_captured: bool,
    at: Time,
}

/// What a buyer types into a checkout that has no customer yet.
#[derive(Default)]
pub struct Payer {
    pub email: Option<String>,
    pub name: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct Purchase {
    pub transaction_id: String,
    pub subscription_id: Option<String>,
    pub customer_id: String,
}

impl Payment {
    pub fn view(&self) -> Value {
        let card = json!({
            "type": "visa", "last4": if self.is_captured { "4242" } else { "0002" },
            "expiry_month": 12, "expiry_year": self.at.year() + 3, "cardholder_name": self.cardholder,
        });
        json!({
            "payment_attempt_id": self.attempt_id, "stored_payment_method_id": self.attempt_id,
            "payment_method_id": self.method_id, "amount": self.amount.to_string(),
            "status": if self.is_captured { "captured" } else { "error" },
            "error_code": (!self.is_captured).then_some("declined"),
            "method_details": { "type": "card", "card": card, "underlying_details": null },
            "created_at": self.at, "captured_at": self.is_captured.then_some(self.at),
        })
    }
}

impl Transaction {
    /// The same for each checkout of one owner, so that a returning buyer keeps one customer.
    pub fn suggested_email(&self) -> String {
        let owners = ["org_id", "user_id", "userId"].map(|key| self.custom_data[key].as_str());
        let unnamed = if self.custom_data.is_null() { self.id.clone() } else { self.custom_data.to_string() };
        let owner = owners.into_iter().flatten().next().unwrap_or(&unnamed);
        let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"-_".contains(&byte);
        match (1..=64).contains(&owner.len()) && owner.bytes().all(is_plain) {
            true => format!("{owner}@example.com"),
            false => format!("buyer-{}@example.com", hex::encode(&Sha256::digest(owner)[..5])),
        }
    }
}

impl Account {
    /// A first purchase that was opened for a customer charges their saved card. For all else they type a card that
    /// works, and paying for a subscription that they already have saves it.
    pub fn pay(&mut self, id: &str, payer: Payer) -> Result<Purchase> {
        let opened = self.transactions.get(id)?;
        let uses_saved_card =
            opened.origin == Origin::Api && opened.billing_details.is_none() && opened.customer_id.is_some();
        let (mut transaction, customer_id) = self.make_ready(id, payer)?;
        if uses_saved_card && self.customers.get(&customer_id)?.card_declines {
            self.fail_payment(&mut transaction)?;
            return Err(Error::declined());
        }
        if transaction.billing_details.is_none() && transaction.origin != Origin::Api {
            self.set_card(&customer_id, false)?;
        }
        if transaction.billed_at.is_none() {
            let available = self.customers.get(&customer_id)?.available_credit(&transaction.bill.currency);
            transaction.bill = Bill::new(transaction.bill.lines, &transaction.bill.currency, available);
            self.take_credit(&customer_id, &transaction.bill)?;
        }
        self.complete(&mut transaction)?;
        Ok(Purchase { transaction_id: transaction.id, subscription_id: transaction.subscription_id, customer_id })
    }

    /// One attempt fails. The transaction can still be paid.
    pub fn decline(&mut self, id: &str, payer: Payer) -> Result<()> {
        let (mut transaction, _) = self.make_ready(id, payer)?;
        self.fail_payment(&mut transaction)
    }

    /// Gives it a customer and an address, as a checkout does. Paddle files a purchase under a known email's customer.
    pub(super) fn make_ready(&mut self, id: &str, payer: Payer) -> Result<(Transaction, String)> {
        let mut transaction = self.transactions.get(id)?.clone();
        let is_of_canceled = |id: &String| self.subscriptions.get(id).is_ok_and(|it| it.canceled_at.is_some());
        let is_needless =
            transaction.origin == Origin::NewCard && transaction.subscription_id.iter().any(is_of_canceled);
        if !transaction.is_open() || is_needless {
            let state = if transaction.status == TransactionStatus::Completed { "already paid" } else { "canceled" };
            return Err(Error::new(409, "transaction_immutable", format!("The transaction {id} is {state}.")));
        }
        let customer_id = match transaction.customer_id.clone() {
            Some(id) => id,
            None => {
                let email = checked_email(&payer.email.unwrap_or_else(|| transaction.suggested_email()))?;
                match self.customer_by_email(&email) {
                    Some(known) => known.id.clone(),
                    None => self.create_customer(NewCustomer { email, name: payer.name, ..Default::default() })?,
                }
            }
        };
        if transaction.status == TransactionStatus::Draft {
            transaction.address_id = Some(self.some_address(&customer_id)?);
            (transaction.customer_id, transaction.status) = (Some(customer_id.clone()), TransactionStatus::Ready);
            self.put_transaction(&mut transaction, &["transaction.updated", "transaction.ready"]);
        }
        Ok((transaction, customer_id))
    }

    pub(super) fn take_credit(&mut self, customer_id: &str, bill: &Bill) -> Result<()> {
        self.customers.get_mut(customer_id)?.move_credit(&bill.currency, bill.credit_to_balance(), bill.credit);
        Ok(())
    }

    /// As Paddle does, it reports the payment before the subscription that it starts, and completes after.
    pub(super) fn complete(&mut self, transaction: &mut Transaction) -> Result<()> {
        let (is_first, was_overdue) = (
            transaction.origin == Origin::Api && transaction.billed_at.is_none(),
            transaction.status == TransactionStatus::PastDue,
        );
        // What credit pays in full has no payment, but a checkout of zero does check the card.
        if transaction.bill.grand_total() > 0 || transaction.billed_at.is_none() {
            self.record_attempt(transaction, true)?;
        }
        transaction.billed_at.get_or_insert(self.now);
        transaction.status = TransactionStatus::Paid;
        self.put_transaction(transaction, &["transaction.paid"]);
        if is_first {
            self.start_what_was_bought(transaction)?;
        }
        self.number_invoice(transaction);
        transaction.status = TransactionStatus::Completed;
        self.put_transaction(transaction, &["transaction.updated", "transaction.completed"]);
        match &transaction.subscription_id {
            Some(id) if was_overdue => self.recover(id),
            _ => Ok(()),
        }
    }

    pub(super) fn fail_payment(&mut self, transaction: &mut Transaction) -> Result<()> {
        self.record_attempt(transaction, false)?;
        self.put_transaction(transaction, &["transaction.payment_failed"]);
        Ok(())
    }

    fn record_attempt(&mut self, transaction: &mut Transaction, is_captured: bool) -> Result<()> {
        const MAX_KEPT: usize = 20;
        let customer = self.customers.get(transaction.customer_id.as_deref().unwrap_or_default())?;
        let payment = Payment {
            attempt_id: Uuid::new_v4().to_string(),
            method_id: customer.id.replacen("ctm", "paymtd", 1),
            cardholder: customer.name.clone().unwrap_or("Test Buyer".into()),
            amount: transaction.bill.grand_total(),
            is_captured,
            at: self.now,
        };
        transaction.payments.insert(0, payment);
        transaction.payments.truncate(MAX_KEPT);
        Ok(())
    }
}
