//! The requests that make a checkout.

use billing::offer::Offer;
use serde_json::{Value, json, value::RawValue};

use super::{
    client::{Client, required},
    lists::{List, field},
};
use crate::{
    api::{ApiError, Checkout, Discount, Order, Purpose, Result},
    json::Object,
    paddle::prices,
};

/// So many fit in a URL.
const IDS_AT_ONCE: usize = 100;

impl Client {
    pub async fn offers(&self, price_ids: &[&str], product_ids: &[&str]) -> Result<Vec<Offer>> {
        // A catalog may also list another provider's products.
        let product_ids: Vec<_> = product_ids.iter().copied().filter(|id| id.starts_with("pro_")).collect();
        let mut offers = Vec::new();
        for (filter, ids) in [("id", price_ids), ("product_id", &product_ids)] {
            for ids in ids.chunks(IDS_AT_ONCE) {
                let listed = self.all(List::OFFERS.only(filter, &ids.join(",")), Purpose::Checkout).await?;
                offers.extend(listed.iter().filter_map(|it| prices::offer(it.get())));
            }
        }
        Ok(offers)
    }

    pub async fn find_discount(&self, name: &str) -> Result<Option<Discount>> {
        let found = if name.starts_with("dsc_") {
            self.entity(List::DISCOUNTS.name, name, None, Purpose::Checkout).await.map(Vec::from_iter)
        } else {
            // A code is the same in any case, but the filter may mind it.
            let spellings = format!("{name},{},{}", name.to_uppercase(), name.to_lowercase());
            self.all(List::DISCOUNTS.only("code", &spellings), Purpose::Checkout).await.map(|mut listed| {
                listed.retain(|it| field(it, "code").is_some_and(|code| code.eq_ignore_ascii_case(name)));
                listed
            })
        };
        match found {
            // What was typed can't be a code.
            Err(ApiError::Refused { status: 400, .. }) => Ok(None),
            found => Ok(found?.iter().filter_map(|it| discount(it)).max_by_key(|it| it.is_available)),
        }
    }

    pub async fn customer_for(&self, email: &str) -> Result<String> {
        if let Some(id) = self.known_customer(email).await? {
            return Ok(id);
        }
        match self.post(&["customers"], &json!({ "email": email })).await {
            // Another request was quicker.
            Err(ApiError::Refused { code: Some(code), message, status }) if code == "customer_already_exists" => {
                let mut words = message.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
                let named = words.find(|word| word.starts_with("ctm_")).map(str::to_owned);
                let known = self.known_customer(email).await?;
                known.or(named).ok_or(ApiError::Refused { code: Some(code), message, status })
            }
            Err(ApiError::Refused { status: 400, message, .. }) => Err(ApiError::OrderRefused(message)),
            created => required(&created?["id"], "customer id"),
        }
    }

    async fn known_customer(&self, email: &str) -> Result<Option<String>> {
        let is_archived = |customer: &RawValue| field(customer, "status").as_deref() == Some("archived");
        let found = self.customers_with_email(email, Purpose::Checkout).await?;
        let Some(customer) = found.iter().min_by_key(|it| is_archived(it)) else { return Ok(None) };
        let id = field(customer, "id");
        if let Some(id) = id.as_ref().filter(|_| is_archived(customer)) {
            // If this fails, Paddle refuses the checkout, and says why.
            let _ = self.patch(&["customers", id], &json!({ "status": "active" })).await;
        }
        Ok(id)
    }

    pub async fn open_checkout(&self, order: &Order) -> Result<Checkout> {
        let items = order.items.iter().map(|(id, quantity)| json!({ "price_id": id, "quantity": quantity }));
        let mut body = json!({ "items": items.collect::<Value>(), "custom_data": order.custom_data });
        for (name, id) in [("customer_id", &order.customer_id), ("discount_id", &order.discount_id)] {
            if let Some(id) = id {
                body[name] = id.as_str().into();
            }
        }
        let created = self.post(&["transactions"], &body).await.map_err(|error| match error {
            ApiError::Refused { code: Some(code), message, .. } if code.contains("discount") => {
                ApiError::DiscountRefused(message)
            }
            ApiError::Refused { code: Some(code), message, .. } if code.contains("trial") => {
                ApiError::OrderRefused(message)
            }
            error => error,
        })?;
        checkout(&created)
    }
}

pub(super) fn checkout(transaction: &Value) -> Result<Checkout> {
    Ok(Checkout {
        transaction_id: required(&transaction["id"], "transaction id")?,
        url: transaction["checkout"]["url"].as_str().map(str::to_owned),
    })
}

fn discount(entity: &RawValue) -> Option<Discount> {
    let fields = Object::parse(entity.get()).ok()?;
    let uses = fields.get("times_used").integer().zip(fields.get("usage_limit").integer());
    Some(Discount {
        id: fields.text("id")?,
        is_available: fields.text("status").as_deref() == Some("active") && uses.is_none_or(|(used, most)| used < most),
        is_public: fields.get("enabled_for_checkout").raw() == "true",
        expires_at: fields.get("expires_at").time(),
    })
}
