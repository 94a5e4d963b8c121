//! Customers, with their addresses, their card and their credit.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account, Amount, Status,
    fields::{check_text, checked_custom_data, present},
};
use crate::{Error, Result, Time, error::require};

#[derive(Clone, Serialize, Deserialize)]
pub struct Customer {
    pub id: String,
    pub email: String,
    pub name: Option<String>,
    locale: String,
    pub status: Status,
    custom_data: Value,
    pub card_declines: bool,
    /// By currency.
    credit: BTreeMap<String, Credit>,
    created_at: Time,
    updated_at: Time,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Credit {
    available: Amount,
    used: Amount,
}

#[derive(Default, Deserialize)]
pub struct NewCustomer {
    pub email: String,
    pub name: Option<String>,
    pub locale: Option<String>,
    #[serde(default)]
    pub custom_data: Value,
}

#[derive(Deserialize)]
pub struct CustomerChange {
    email: Option<String>,
    #[serde(default, deserialize_with = "present")]
    name: Option<Option<String>>,
    locale: Option<String>,
    status: Option<Status>,
    #[serde(default, deserialize_with = "present")]
    custom_data: Option<Value>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Address {
    pub id: String,
    pub customer_id: String,
    lines: NewAddress,
    created_at: Time,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct NewAddress {
    country_code: String,
    description: Option<String>,
    first_line: Option<String>,
    second_line: Option<String>,
    city: Option<String>,
    postal_code: Option<String>,
    region: Option<String>,
}

impl Customer {
    pub fn view(&self) -> Value {
        json!({
            "id": self.id, "name": self.name, "email": self.email, "locale": self.locale, "marketing_consent": false,
            "status": self.status, "custom_data": self.custom_data, "import_meta": null,
            "created_at": self.created_at, "updated_at": self.updated_at,
        })
    }

    pub(crate) fn credit_balances(&self) -> Value {
        let balance = |(currency, Credit { available, used }): (&String, &Credit)| {
            let balance = json!({ "available": available.to_string(), "reserved": "0", "used": used.to_string() });
            json!({ "customer_id": self.id, "currency_code": currency, "balance": balance })
        };
        self.credit.iter().map(balance).collect()
    }

    pub fn available_credit(&self, currency: &str) -> Amount {
        self.credit.get(currency).map_or(0, |credit| credit.available)
    }

    /// Each may be negative, to take back an earlier move.
    pub(super) fn move_credit(&mut self, currency: &str, gained: Amount, used: Amount) {
        if (gained, used) != (0, 0) {
            let credit = self.credit.entry(currency.to_owned()).or_default();
            *credit = Credit { available: credit.available + gained - used, used: credit.used + used };
        }
    }
}

impl Address {
    pub fn view(&self) -> Value {
        let lines = &self.lines;
        json!({
            "id": self.id, "customer_id": self.customer_id, "description": lines.description,
            "first_line": lines.first_line, "second_line": lines.second_line, "city": lines.city,
            "postal_code": lines.postal_code, "region": lines.region, "country_code": lines.country_code,
            "custom_data": null, "status": "active", "import_meta": null,
            "created_at": self.created_at, "updated_at": self.created_at,
        })
    }
}

/// In lower case.
pub(super) fn checked_email(typed: &str) -> Result<String> {
    let email = typed.trim().to_lowercase();
    let is_part = |part: &str| !part.is_empty() && !part.contains(|it: char| it == '@' || it.is_whitespace());
    match email.split_once('@') {
        Some((name, host)) if is_part(name) && is_part(host) && email.len() <= 320 => Ok(email),
        _ => Err(Error::field("email", "must be an email address")),
    }
}

impl Account {
    /// Gives its id.
    pub fn create_customer(&mut self, new: NewCustomer) -> Result<String> {
        let customer = Customer {
            id: self.new_id("ctm"),
            email: checked_email(&new.email)?,
            name: new.name,
            locale: new.locale.unwrap_or("en".into()),
            status: Status::Active,
            custom_data: checked_custom_data(new.custom_data)?,
            card_declines: false,
            credit: BTreeMap::new(),
            created_at: self.now,
            updated_at: self.now,
        };
        self.put_customer(customer, "customer.created")
    }

    pub fn update_customer(&mut self, id: &str, change: CustomerChange) -> Result<()> {
        let old = self.customers.get(id)?.clone();
        let customer = Customer {
            email: checked_email(&change.email.unwrap_or(old.email))?,
            name: change.name.unwrap_or(old.name),
            locale: change.locale.unwrap_or(old.locale),
            status: change.status.unwrap_or(old.status),
            custom_data: checked_custom_data(change.custom_data.unwrap_or(old.custom_data))?,
            ..old
        };
        self.put_customer(customer, "customer.updated").map(drop)
    }

    pub fn set_card(&mut self, customer_id: &str, declines: bool) -> Result<()> {
        self.customers.get_mut(customer_id)?.card_declines = declines;
        Ok(())
    }

    /// Gives its id.
    pub fn create_address(&mut self, customer_id: &str, lines: NewAddress) -> Result<String> {
        self.active_customer(customer_id)?;
        if lines.country_code.len() != 2 || !lines.country_code.bytes().all(|it| it.is_ascii_uppercase()) {
            return Err(Error::field("country_code", "must be two capital letters"));
        }
        check_text("address", &json!(lines).to_string(), 4096)?;
        let address = Address { id: self.new_id("add"), customer_id: customer_id.into(), lines, created_at: self.now };
        let (id, view) = (address.id.clone(), address.view());
        self.addresses.put(id.clone(), address);
        self.emit(&["address.created"], Some(customer_id), &view);
        Ok(id)
    }

    /// The customer's first address. One who has none gets one, as a checkout would have asked for it.
    pub(super) fn some_address(&mut self, customer_id: &str) -> Result<String> {
        let known = self.addresses.all().find(|it| it.customer_id == customer_id).map(|it| it.id.clone());
        let lines = NewAddress { country_code: "US".into(), postal_code: Some("97201".into()), ..Default::default() };
        known.map_or_else(|| self.create_address(customer_id, lines), Ok)
    }

    pub(super) fn customer_by_email(&self, email: &str) -> Option<&Customer> {
        self.customers.all().find(|it| it.email == email)
    }

    pub(super) fn active_customer(&self, id: &str) -> Result<&Customer> {
        let customer = self.customers.get(id)?;
        require(customer.status == Status::Active, "entity_archived", "The customer is archived.")?;
        Ok(customer)
    }

    pub fn portal_url(&self, customer_id: &str) -> String {
        format!("{}/portal/{customer_id}", self.pages_url)
    }

    pub(crate) fn create_portal_session(&mut self, customer_id: &str, subscription_ids: &[String]) -> Result<Value> {
        self.active_customer(customer_id)?;
        let id = self.new_id("cpls");
        let url = format!("{}?session={id}", self.portal_url(customer_id));
        let links = |id: &String| {
            if self.subscriptions.get(id)?.customer_id != customer_id {
                return Err(Error::field("subscription_ids", "must be subscriptions of this customer"));
            }
            let url = format!("{url}#{id}");
            Ok(json!({ "id": id, "cancel_subscription": url, "update_subscription_payment_method": url }))
        };
        let subscriptions = subscription_ids.iter().map(links).collect::<Result<Value>>()?;
        let urls = json!({ "general": { "overview": url }, "subscriptions": subscriptions });
        Ok(json!({ "id": id, "customer_id": customer_id, "urls": urls, "created_at": self.now }))
    }

    fn put_customer(&mut self, mut customer: Customer, event: &str) -> Result<String> {
        customer.name.iter().filter(|it| !it.is_empty()).try_for_each(|name| check_text("name", name, 1024))?;
        check_text("locale", &customer.locale, 35)?;
        if let Some(other) = self.customer_by_email(&customer.email).filter(|it| it.id != customer.id) {
            let detail = format!("The customer {} already has this email.", other.id);
            return Err(Error::new(409, "customer_already_exists", detail));
        }
        customer.updated_at = self.tick();
        let (id, view) = (customer.id.clone(), customer.view());
        self.customers.put(id.clone(), customer);
        self.emit(&[event], Some(&id), &view);
        Ok(id)
    }
}
