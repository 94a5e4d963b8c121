//! One request for a store's deliveries.

use std::ops::Range;

use billing::Time;
use serde_json::json;

use super::client::{Client, errors};
use crate::{
    api::{ApiError, Result},
    json::{Json, Object},
};

/// Waffo may give fewer.
const LIMIT: u32 = 100;
/// What Waffo's own examples ask for, in case it refuses more.
const MODEST_LIMIT: u32 = 20;

pub(super) struct Listing {
    /// In no known order.
    pub deliveries: Vec<Delivery>,
    /// How many there are, listed or not.
    pub count: Option<usize>,
    /// What Waffo said was wrong, although it listed these.
    pub errors: Option<String>,
}

/// One event, sent to one webhook.
pub(super) struct Delivery {
    pub id: Option<String>,
    /// The event's type and id.
    pub event: (Option<String>, Option<String>),
    /// `None` if what was sent is no event, as with a chat's webhook.
    pub envelope: Option<String>,
}

impl Client {
    /// Some or all of those that were made within `window`.
    pub async fn deliveries(&self, store_id: &str, window: &Range<Time>) -> Result<Listing> {
        match self.list(store_id, window, LIMIT).await {
            Err(ApiError::Refused { message, .. }) if message.to_lowercase().contains("limit") => {
                self.list(store_id, window, MODEST_LIMIT).await
            }
            outcome => outcome,
        }
    }

    async fn list(&self, store_id: &str, window: &Range<Time>, limit: u32) -> Result<Listing> {
        // The times are written in, as the name of their type, which a variable would need, is not published.
        let filter = format!(r#"filter: {{ createdAt: {{ gte: "{}", lt: "{}" }} }}"#, window.start, window.end);
        let query = format!(
            "query ($storeId: String!) {{ \
             webhookDeliveries(storeId: $storeId, limit: {limit}, {filter}) {{ id eventType eventId payload }} \
             webhookDeliveriesCount(storeId: $storeId, {filter}) }}"
        );
        let reply = self.query(&json!({ "query": query, "variables": { "storeId": store_id } })).await?;
        let reply = Object::parse(&reply).unwrap_or_default();
        let (data, errors) = (reply.object("data"), errors(&reply));
        let rows = data.get("webhookDeliveries");
        if !rows.is_array() {
            return Err(match errors {
                Some(words) => {
                    let message = format!("Waffo refused to list the deliveries of {store_id}: {words}.");
                    ApiError::Refused { status: 200, code: None, message }
                }
                None => ApiError::BadReply("Waffo's reply is not what was expected. Check WAFFO_API_URL.".into()),
            });
        }
        let count = data.get("webhookDeliveriesCount").integer().and_then(|count| count.try_into().ok());
        Ok(Listing { deliveries: rows.array().into_iter().map(delivery).collect(), count, errors })
    }
}

fn delivery(row: Json) -> Delivery {
    let row = row.object();
    let payload = row.get("payload");
    let payload = if payload.is_object() { Some(payload.raw().to_owned()) } else { payload.text() };
    let is_event = |text: &String| {
        Object::parse(text).is_ok_and(|it| it.text("eventType").is_some() && it.get("data").is_object())
    };
    Delivery {
        id: row.text("id"),
        event: (row.text("eventType"), row.text("eventId")),
        envelope: payload.filter(is_event),
    }
}
