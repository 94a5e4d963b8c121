//! Choosing what buys an app or a plan.

#[cfg(feature = "ssr")]
use billing::price::Price;
use serde::{Deserialize, Serialize};

use crate::prelude::*;

/// What [`PriceFields`] offers.
#[derive(Clone, Serialize, Deserialize)]
pub struct PriceOffer {
    checks: Vec<Check>,
    /// The prices that are listed now.
    listed: Choices,
    /// Why there may be more than these.
    note: Option<String>,
}

/// What it sends, as the argument `bought`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Bought {
    prices: Vec<String>,
    products: Vec<String>,
    typed_prices: String,
    typed_products: String,
    first: String,
}

#[cfg(feature = "ssr")]
impl PriceOffer {
    /// What is listed comes first, in its order. `is_taken` leaves out what can't be chosen.
    pub fn new(
        known: &engine::PriceList,
        price_ids: &[String],
        product_ids: &[String],
        is_taken: impl Fn(&String) -> bool,
    ) -> Self {
        let check = |list: &str, id: &String, label, checked| Check {
            name: format!("bought[{list}]"),
            value: id.clone(),
            label,
            checked,
        };
        let mut checks: Vec<_> =
            price_ids.iter().map(|id| check("prices", id, price_name(&known.prices, id), true)).collect();
        checks.extend(product_ids.iter().map(|id| check("products", id, Some(any_price_of(&known.prices, id)), true)));
        for price in &known.prices {
            let (list, id, listed) = match (&price.price_id, &price.product_id) {
                (Some(id), _) => ("prices", id, price_ids),
                (None, Some(id)) => ("products", id, product_ids),
                (None, None) => continue,
            };
            if !listed.contains(id) && !is_taken(id) {
                checks.push(check(list, id, naming::price(price).filter(|name| name != id), false));
            }
        }
        let listed =
            price_ids.iter().map(|id| (id.clone(), price_name(&known.prices, id).unwrap_or_else(|| id.clone())));
        let note =
            known.why_incomplete.as_ref().map(|cause| format!("Only prices seen in events are offered. {cause}"));
        Self { checks, listed: listed.collect(), note }
    }
}

#[cfg(feature = "ssr")]
pub fn price_name(prices: &[Price], id: &str) -> Option<String> {
    prices.iter().find(|it| it.price_id.as_deref() == Some(id)).and_then(naming::price)
}

#[cfg(feature = "ssr")]
pub fn any_price_of(prices: &[Price], id: &str) -> String {
    let name =
        prices.iter().filter(|it| it.product_id.as_deref() == Some(id)).find_map(|it| it.product_name.as_deref());
    format!("Any price of {}", name.unwrap_or("the product"))
}

#[cfg(feature = "ssr")]
impl Bought {
    /// Its prices and its products.
    pub fn ids(self) -> (Vec<String>, Vec<String>) {
        let mut prices = [self.prices, typed::list(&self.typed_prices)].concat();
        prices.sort_by_key(|id| *id != self.first);
        // Some providers' products go by their names, which may hold spaces.
        (prices, [self.products, typed::names(&self.typed_products)].concat())
    }
}

#[component]
pub fn PriceFields(offer: PriceOffer) -> impl IntoView {
    let PriceOffer { checks, listed, note } = offer;
    let (hint, open) = ("Separated by commas.", checks.is_empty() || FormScope::has_typed("bought[typed_"));
    view! {
        <Checks label="Bought with" checks>
            {note.map(|note| view! { <small>{note}</small> })}
            <Fold summary="Enter ids instead" open>
                <div class="stack">
                    <Field name="bought[typed_prices]" label="Price ids" hint optional=true />
                    <Field
                        name="bought[typed_products]"
                        label="Product ids"
                        hint="Any price of these counts."
                        optional=true
                    />
                </div>
            </Fold>
        </Checks>
        {(listed.len() > 1)
            .then(|| view! { <Pick name="bought[first]" label="Checkout's default price" choices=listed /> })}
    }
    .into_any()
}
