//! What the operator has said: which prices belong to which app, and who owns what.

use serde::{Deserialize, Serialize};

use crate::fact::Item;

/// A catalog entry: an app, and what must be bought to get it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct App {
    pub app_key: String,
    pub name: Option<String>,
    pub source_tenant_id: Option<String>,
    pub price_ids: Vec<String>,
    pub product_ids: Vec<String>,
}

impl App {
    /// Such an app takes the word of `custom_data`, which a buyer can edit.
    pub fn lists_nothing(&self) -> bool {
        self.price_ids.is_empty() && self.product_ids.is_empty()
    }

    pub fn lists_price(&self, item: &Item) -> bool {
        item.price_id.as_ref().is_some_and(|id| self.price_ids.contains(id))
    }

    pub fn lists(&self, item: &Item) -> bool {
        self.lists_price(item) || item.product_id.as_ref().is_some_and(|id| self.product_ids.contains(id))
    }
}

/// The owner of a subscription or transaction, named by hand.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Link {
    pub id: String,
    pub org_id: String,
    pub app_key: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Catalog {
    pub apps: Vec<App>,
    pub links: Vec<Link>,
}
