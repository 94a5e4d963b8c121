//! Reading Paddle's lists and entities.

use billing::normal_email;
use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use super::client::{Client, unreadable};
use crate::{
    api::{ApiError, Purpose, Result},
    json::Object,
};

/// One of Paddle's lists, and how to ask for all of it.
#[derive(Clone, Copy)]
pub(super) struct List<'a> {
    pub name: &'static str,
    per_page: u32,
    always: &'static [(&'static str, &'static str)],
    filter: Option<(&'static str, &'a str)>,
    /// The customer that it lies under.
    customer_id: Option<&'a str>,
}

impl<'a> List<'a> {
    pub const EVENTS: Self = Self::new("events", 200, &[]);
    pub const CUSTOMERS: Self = Self::new("customers", 200, &[("status", "active,archived")]);
    pub const SUBSCRIPTIONS: Self = Self::new("subscriptions", 200, &[]);
    pub const RUNNING_INVOICED: Self =
        Self::new("subscriptions", 1, &[("collection_mode", "manual"), ("status", "active,past_due,paused,trialing")]);
    pub const TRANSACTIONS: Self = Self::new("transactions", 30, &[("status", "completed")]);
    /// Those that are no longer open too, as the ledger may not have heard.
    pub const INVOICES: Self =
        Self::new("transactions", 30, &[("collection_mode", "manual"), ("status", "billed,past_due,paid,canceled")]);
    /// All of the two above, and some more.
    pub const TRANSACTIONS_AND_INVOICES: Self =
        Self::new("transactions", 30, &[("status", "billed,past_due,paid,canceled,completed")]);
    pub const ADJUSTMENTS: Self = Self::new("adjustments", 50, &[]);
    pub const PRICES: Self = Self::new("prices", 200, &[("include", "product")]);
    /// Without their products, which take a permission of their own.
    pub const OFFERS: Self = Self::new("prices", 200, &[]);
    pub const DISCOUNTS: Self = Self::new("discounts", 200, &[]);
    pub const DESTINATIONS: Self = Self::new("notification-settings", 200, &[]);

    const fn new(name: &'static str, per_page: u32, always: &'static [(&'static str, &'static str)]) -> Self {
        Self { name, per_page, always, filter: None, customer_id: None }
    }

    pub fn businesses_of(customer_id: &'a str) -> Self {
        Self { customer_id: Some(customer_id), ..Self::new("businesses", 200, &[("status", "active,archived")]) }
    }

    pub fn only(self, field: &'static str, value: &'a str) -> Self {
        Self { filter: Some((field, value)), ..self }
    }
}

pub(super) struct Entities {
    pub items: Vec<Box<RawValue>>,
    /// What to pass as `after` for the next page, if there is one.
    pub next: Option<String>,
}

#[derive(Deserialize)]
struct Reply<T> {
    data: T,
    #[serde(default)]
    meta: Value,
}

impl Client {
    /// Oldest first. The URL is always built here, so the key never follows a link to another host.
    pub async fn page(&self, list: List<'_>, after: Option<&str>, purpose: Purpose) -> Result<Entities> {
        let mut url =
            list.customer_id.map_or_else(|| self.url(&[list.name]), |id| self.url(&["customers", id, list.name]));
        url.query_pairs_mut()
            .extend_pairs([("order_by", "id[ASC]"), ("per_page", &list.per_page.to_string())])
            .extend_pairs(list.always)
            .extend_pairs(list.filter)
            .extend_pairs(after.map(|id| ("after", id)));
        let Reply::<Vec<Box<RawValue>>> { data, meta } =
            serde_json::from_slice(&self.get(url, purpose).await?).map_err(unreadable)?;
        let last = data.last().and_then(|item| Object::parse(item.get()).ok());
        let last_id = last.and_then(|item| item.text("event_id").or_else(|| item.text("id")));
        let has_more = meta["pagination"]["has_more"] == true;
        if has_more && (last_id.is_none() || last_id.as_deref() == after) {
            return Err(ApiError::BadReply(format!("Paddle says that /{} has more, but gave no way on.", list.name)));
        }
        Ok(Entities { items: data, next: last_id.filter(|_| has_more) })
    }

    /// Every page of a list that is known to be short.
    pub async fn all(&self, list: List<'_>, purpose: Purpose) -> Result<Vec<Box<RawValue>>> {
        let (mut items, mut after) = (Vec::new(), None);
        loop {
            let page = self.page(list, after.as_deref(), purpose).await?;
            items.extend(page.items);
            after = page.next;
            if after.is_none() {
                return Ok(items);
            }
        }
    }

    /// Those whose field `name` is `value`.
    pub async fn all_with(
        &self,
        list: List<'_>,
        name: &'static str,
        value: &str,
        purpose: Purpose,
    ) -> Result<Vec<Box<RawValue>>> {
        let mut found = self.all(list.only(name, value), purpose).await?;
        found.retain(|it| field(it, name).as_deref() == Some(value));
        Ok(found)
    }

    /// Archived ones too.
    pub async fn customers_with_email(&self, typed: &str, purpose: Purpose) -> Result<Vec<Box<RawValue>>> {
        // Paddle's filter may mind the case.
        let email = normal_email(typed);
        let spellings = if email == typed { email.clone() } else { format!("{email},{typed}") };
        let mut found = self.all(List::CUSTOMERS.only("email", &spellings), purpose).await?;
        found.retain(|it| field(it, "email").is_some_and(|it| normal_email(&it) == email));
        Ok(found)
    }

    /// The entity of that id in the list `name`, if Paddle has one.
    pub async fn entity(
        &self,
        name: &str,
        id: &str,
        include: Option<&str>,
        purpose: Purpose,
    ) -> Result<Option<Box<RawValue>>> {
        let mut url = self.url(&[name, id]);
        if let Some(related) = include {
            url.query_pairs_mut().append_pair("include", related);
        }
        let body = match self.get(url, purpose).await {
            Err(ApiError::Refused { status: 404, .. }) => return Ok(None),
            reply => reply?,
        };
        let Reply::<Box<RawValue>> { data, .. } = serde_json::from_slice(&body).map_err(unreadable)?;
        let is_the_one = field(&data, "id").as_deref() == Some(id);
        Ok(is_the_one.then_some(data))
    }
}

pub(super) fn field(entity: &RawValue, name: &str) -> Option<String> {
    Object::parse(entity.get()).ok()?.text(name)
}
