//! Reading Paddle's lists and entities.

use billing::json::Object;
use reqwest::StatusCode;
use secrecy::SecretString;
use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use super::{PaddleApi, Use, unreadable};
use crate::{Error, Result};

#[derive(Default)]
pub(crate) struct PriceTerms {
    pub is_one_time: bool,
    pub product_id: Option<String>,
}

/// One of Paddle's lists, and how to ask for all of it.
#[derive(Clone, Copy)]
pub(crate) struct List<'a> {
    pub name: &'static str,
    per_page: u32,
    always: Option<(&'static str, &'static str)>,
    filter: Option<(&'static str, &'a str)>,
}

impl List<'_> {
    pub const EVENTS: Self = Self::new("events", 200, None);
    pub const CUSTOMERS: Self = Self::new("customers", 200, Some(("status", "active,archived")));
    pub const SUBSCRIPTIONS: Self = Self::new("subscriptions", 200, None);
    pub const TRANSACTIONS: Self = Self::new("transactions", 30, Some(("status", "completed")));
    pub const ADJUSTMENTS: Self = Self::new("adjustments", 50, None);
    pub const PRICES: Self = Self::new("prices", 200, Some(("include", "product")));
    const DESTINATIONS: Self = Self::new("notification-settings", 200, None);

    const fn new(name: &'static str, per_page: u32, always: Option<(&'static str, &'static str)>) -> Self {
        Self { name, per_page, always, filter: None }
    }

    pub fn only<'a>(self, field: &'static str, value: &'a str) -> List<'a> {
        List { name: self.name, per_page: self.per_page, always: self.always, filter: Some((field, value)) }
    }
}

pub(crate) struct Page {
    pub items: Vec<Box<RawValue>>,
    /// What to pass as `after` for the next page, if there is one.
    pub next: Option<String>,
}

/// A notification destination.
pub struct Destination {
    pub url: String,
    pub active: bool,
    /// It is not only for the simulator.
    pub gets_real_traffic: bool,
    pub events: Vec<String>,
    pub secret: Option<SecretString>,
}

#[derive(Deserialize)]
struct Reply<T> {
    data: T,
    #[serde(default)]
    meta: Value,
}

impl PaddleApi {
    /// Oldest first. The URL is always built here, so the key never follows a link to another host.
    pub(crate) async fn page(&self, list: List<'_>, after: Option<&str>, purpose: Use) -> Result<Page> {
        let mut url = self.url(&[list.name]);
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
            return Err(Error::Provider(format!("Paddle says that /{} has more, but gave no way on.", list.name)));
        }
        Ok(Page { items: data, next: last_id.filter(|_| has_more) })
    }

    /// Every page of a list that is known to be short.
    pub(crate) async fn all(&self, list: List<'_>, purpose: Use) -> Result<Vec<Box<RawValue>>> {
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

    /// The entity of that id in the list `name`, if Paddle has one.
    pub(crate) async fn entity(&self, name: &str, id: &str, purpose: Use) -> Result<Option<Box<RawValue>>> {
        let body = match self.get(self.url(&[name, id]), purpose).await {
            Err(failure) if failure.status == Some(StatusCode::NOT_FOUND) => return Ok(None),
            reply => reply?,
        };
        let Reply::<Box<RawValue>> { data, .. } = serde_json::from_slice(&body).map_err(unreadable)?;
        let is_the_one = Object::parse(data.get()).is_ok_and(|it| it.text("id").as_deref() == Some(id));
        Ok(is_the_one.then_some(data))
    }

    /// Recurring and of no known product, if Paddle doesn't say.
    pub(crate) async fn price_terms(&self, price_id: &str) -> PriceTerms {
        let price = self.entity("prices", price_id, Use::Checkout).await.ok().flatten();
        let price: Value = price.and_then(|price| serde_json::from_str(price.get()).ok()).unwrap_or_default();
        PriceTerms {
            is_one_time: price.get("billing_cycle") == Some(&Value::Null),
            product_id: price["product_id"].as_str().map(str::to_owned),
        }
    }

    pub async fn destinations(&self) -> Result<Vec<Destination>> {
        let destination = |item: Box<RawValue>| {
            let item: Value = serde_json::from_str(item.get()).map_err(unreadable)?;
            let events = item["subscribed_events"].as_array().into_iter().flatten();
            Ok(Destination {
                url: item["destination"].as_str().unwrap_or_default().to_owned(),
                active: item["active"] == true,
                gets_real_traffic: item["traffic_source"] != "simulation",
                events: events.filter_map(|event| Some(event["name"].as_str()?.to_owned())).collect(),
                secret: item["endpoint_secret_key"].as_str().map(SecretString::from),
            })
        };
        self.all(List::DESTINATIONS, Use::Support).await?.into_iter().map(destination).collect()
    }
}
