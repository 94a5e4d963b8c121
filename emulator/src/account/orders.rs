//! The transactions that a seller creates: checkouts and first invoices.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{
    Account, Bill, Line, NewBusiness, Payer, Price, Purchase, Status, Transaction, TransactionStatus,
    fields::{check_text, checked_custom_data},
    money::MINIMUM_CHARGE,
    transactions::{BillingDetails, CollectionMode, Origin},
};
use crate::{Cycle, Error, Result, error::require};

pub(super) const MAX_ITEMS: usize = 100;

#[derive(Default, Deserialize)]
pub struct NewTransaction {
    pub items: Vec<NewItem>,
    pub status: Option<TransactionStatus>,
    pub customer_id: Option<String>,
    pub address_id: Option<String>,
    pub business_id: Option<String>,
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

/// What sales agreed with a buyer who pays by invoice.
pub struct InvoiceTerms {
    pub days: u32,
    pub company: Option<String>,
    pub purchase_order_number: Option<String>,
}

impl Account {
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
            business_id: new.business_id,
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

    /// Turns an open checkout into an invoice, and issues it. The customer gets that company, unless they have it.
    pub fn sell_by_invoice(&mut self, id: &str, payer: Payer, terms: InvoiceTerms) -> Result<Purchase> {
        let opened = self.transactions.get(id)?;
        let is_a_checkout = opened.origin == Origin::Api && opened.billed_at.is_none();
        require(is_a_checkout, "transaction_immutable", "Only a checkout that is not paid can become an invoice.")?;
        let details = BillingDetails::new(Cycle::days(terms.days), terms.purchase_order_number.clone());
        details.payment_terms.check("termsDays")?;
        terms.purchase_order_number.iter().try_for_each(|it| check_text("purchaseOrderNumber", it, 100))?;
        terms.company.iter().try_for_each(|it| check_text("company", it, 1024))?;
        check_invoice(&details, &opened.bill.currency)?;

        let (mut transaction, customer_id) = self.make_ready(id, payer)?;
        if let Some(name) = terms.company {
            let known = self.businesses.all().find(|it| it.customer_id == customer_id && it.name == name);
            transaction.business_id = Some(match known {
                Some(business) => business.id.clone(),
                None => self.create_business(&customer_id, NewBusiness { name, ..NewBusiness::default() })?,
            });
        }
        transaction.billing_details = Some(details);
        self.issue_invoice(&mut transaction)?;
        Ok(Purchase { transaction_id: transaction.id, subscription_id: transaction.subscription_id, customer_id })
    }

    /// An invoiced subscription starts when its first invoice is issued, paid or not.
    fn issue_invoice(&mut self, transaction: &mut Transaction) -> Result<()> {
        (transaction.status, transaction.billed_at) = (TransactionStatus::Billed, Some(self.now));
        self.put_transaction(transaction, &["transaction.billed"]);
        self.start_what_was_bought(transaction)?;
        self.number_invoice(transaction);
        self.put_transaction(transaction, &["transaction.updated"]);
        // That of a trial has nothing to pay, and must not fall past due.
        if transaction.bill.grand_total() == 0 { self.complete(transaction) } else { Ok(()) }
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
        if let Some(id) = &new.business_id {
            let detail = "A business needs its customer.";
            require(new.customer_id.is_some(), "transaction_customer_is_required_for_business_validation", detail)?;
            self.business_of(new.customer_id.as_deref().unwrap_or_default(), id)?;
        }
        let Some(address_id) = &new.address_id else { return Ok(()) };
        let detail = "An address needs its customer.";
        require(new.customer_id.is_some(), "transaction_customer_is_required_with_address", detail)?;
        match Some(&self.addresses.get(address_id)?.customer_id) == new.customer_id.as_ref() {
            true => Ok(()),
            false => Err(Error::not_found("address of this customer with the id", address_id)),
        }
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
        (CollectionMode::Manual, Some(details)) => check_invoice(details, currency),
    }
}

fn check_invoice(details: &BillingDetails, currency: &str) -> Result<()> {
    details.payment_terms.check("billing_details.payment_terms.frequency")?;
    check_text("billing_details", &json!(details).to_string(), 4096)?;
    let detail = "An invoice must be in USD, EUR or GBP.";
    require(["USD", "EUR", "GBP"].contains(&currency), "transaction_currency_code_not_valid_for_manual", detail)
}

fn check_billable(is_ready: bool, is_invoice: bool) -> Result<()> {
    require(is_ready, "transaction_status_must_be_ready", "Only a transaction that is ready can be billed.")?;
    if is_invoice { Ok(()) } else { Err(Error::not_implemented("billing a transaction that is not an invoice")) }
}
