//! The companies that customers buy for.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account, Status,
    customers::checked_email,
    fields::{check_text, checked_custom_data, present},
};
use crate::{Error, Result, Time};

const MAX_CONTACTS: usize = 100;

#[derive(Clone, Serialize, Deserialize)]
pub struct Business {
    pub id: String,
    pub customer_id: String,
    pub name: String,
    company_number: Option<String>,
    tax_identifier: Option<String>,
    pub status: Status,
    contacts: Vec<Contact>,
    custom_data: Value,
    created_at: Time,
    updated_at: Time,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Contact {
    name: Option<String>,
    email: String,
}

#[derive(Default, Deserialize)]
pub struct NewBusiness {
    pub name: String,
    pub company_number: Option<String>,
    pub tax_identifier: Option<String>,
    pub contacts: Option<Vec<Contact>>,
    #[serde(default)]
    pub custom_data: Value,
}

#[derive(Deserialize)]
pub struct BusinessChange {
    name: Option<String>,
    #[serde(default, deserialize_with = "present")]
    company_number: Option<Option<String>>,
    #[serde(default, deserialize_with = "present")]
    tax_identifier: Option<Option<String>>,
    status: Option<Status>,
    #[serde(default, deserialize_with = "present")]
    contacts: Option<Option<Vec<Contact>>>,
    #[serde(default, deserialize_with = "present")]
    custom_data: Option<Value>,
}

impl Business {
    pub fn view(&self) -> Value {
        let mut view = json!(self);
        view["import_meta"] = Value::Null;
        view
    }
}

impl Account {
    /// Gives its id.
    pub fn create_business(&mut self, customer_id: &str, new: NewBusiness) -> Result<String> {
        self.active_customer(customer_id)?;
        let business = Business {
            id: self.new_id("biz"),
            customer_id: customer_id.to_owned(),
            name: new.name,
            company_number: new.company_number,
            tax_identifier: new.tax_identifier,
            status: Status::Active,
            contacts: new.contacts.unwrap_or_default(),
            custom_data: checked_custom_data(new.custom_data)?,
            created_at: self.now,
            updated_at: self.now,
        };
        self.put_business(business, "business.created")
    }

    pub fn update_business(&mut self, customer_id: &str, id: &str, change: BusinessChange) -> Result<()> {
        let old = self.business_of(customer_id, id)?.clone();
        let business = Business {
            name: change.name.unwrap_or(old.name),
            company_number: change.company_number.unwrap_or(old.company_number),
            tax_identifier: change.tax_identifier.unwrap_or(old.tax_identifier),
            status: change.status.unwrap_or(old.status),
            contacts: change.contacts.map_or(old.contacts, Option::unwrap_or_default),
            custom_data: checked_custom_data(change.custom_data.unwrap_or(old.custom_data))?,
            ..old
        };
        self.put_business(business, "business.updated").map(drop)
    }

    pub fn business_of(&self, customer_id: &str, id: &str) -> Result<&Business> {
        let business = self.businesses.find(id).filter(|it| it.customer_id == customer_id);
        business.ok_or_else(|| Error::not_found("business of this customer with the id", id))
    }

    fn put_business(&mut self, mut business: Business, event: &str) -> Result<String> {
        check_text("name", &business.name, 1024)?;
        if business.contacts.len() > MAX_CONTACTS {
            return Err(Error::field("contacts", format!("must have at most {MAX_CONTACTS} entries")));
        }
        business.contacts.iter().try_for_each(|it| checked_email(&it.email).map(drop))?;
        check_text("business", &business.view().to_string(), 200_000)?;
        business.updated_at = self.tick();
        let (id, customer_id, view) = (business.id.clone(), business.customer_id.clone(), business.view());
        self.businesses.put(id.clone(), business);
        self.emit(&[event], Some(&customer_id), &view);
        Ok(id)
    }
}
