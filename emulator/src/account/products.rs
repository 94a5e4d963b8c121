//! Products, which here do little but name their prices.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account,
    fields::{check_text, checked_custom_data},
};
use crate::{Result, Time};

#[derive(Clone, Serialize, Deserialize)]
pub struct Product {
    pub id: String,
    pub name: String,
    description: Option<String>,
    tax_category: String,
    image_url: Option<String>,
    custom_data: Value,
    created_at: Time,
}

#[derive(Deserialize)]
pub struct NewProduct {
    name: String,
    tax_category: String,
    description: Option<String>,
    image_url: Option<String>,
    #[serde(default)]
    custom_data: Value,
}

impl Product {
    pub(super) fn named(id: String, name: String, created_at: Time) -> Self {
        let tax_category = "standard".to_owned();
        Self { id, name, description: None, tax_category, image_url: None, custom_data: Value::Null, created_at }
    }

    pub fn view(&self) -> Value {
        json!({
            "id": self.id, "name": self.name, "description": self.description, "type": "standard",
            "tax_category": self.tax_category, "image_url": self.image_url, "custom_data": self.custom_data,
            "status": "active", "import_meta": null, "created_at": self.created_at, "updated_at": self.created_at,
        })
    }
}

impl Account {
    pub fn create_product(&mut self, new: NewProduct) -> Result<Value> {
        let NewProduct { name, tax_category, description, image_url, custom_data } = new;
        check_text("name", &name, 200)?;
        check_text("tax_category", &tax_category, 100)?;
        for (field, text) in [("description", &description), ("image_url", &image_url)] {
            text.iter().filter(|it| !it.is_empty()).try_for_each(|it| check_text(field, it, 2048))?;
        }
        let custom_data = checked_custom_data(custom_data)?;
        let (id, created_at) = (self.new_id("pro"), self.now);
        Ok(self.add_product(Product { id, name, description, tax_category, image_url, custom_data, created_at }))
    }

    pub(super) fn add_product(&mut self, product: Product) -> Value {
        let view = product.view();
        self.products.put(product.id.clone(), product);
        self.emit(&["product.created"], None, &view);
        view
    }

    /// With those that only a listed price has.
    pub fn all_products(&self) -> Vec<&Product> {
        let mut products: Vec<_> = self.products.all().chain(self.all_prices().map(|it| &it.product)).collect();
        products.sort_by_key(|it| &it.id);
        products.dedup_by_key(|it| &it.id);
        products
    }

    pub fn product(&self, id: &str) -> Result<&Product> {
        self.all_products().into_iter().find(|it| it.id == id).map_or_else(|| self.products.get(id), Ok)
    }
}
