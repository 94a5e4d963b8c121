//! Paddle's prices: their names, amounts and terms.

use std::collections::BTreeMap;

use billing::{
    Money, clip,
    offer::{Cycle, Offer},
    price::Price,
};

use super::payload::{cycle, interval};
use crate::json::Object;

/// From Paddle's list of prices, asked for with their products.
pub fn listed(entity: &str) -> Option<Price> {
    let entity = Object::parse(entity).ok()?;
    read(&entity, name(&entity.object("product")))
}

/// From Paddle's list of prices. `None` if it is not for sale.
pub fn offer(entity: &str) -> Option<Offer> {
    terms(&Object::parse(entity).ok().filter(|price| price.text("status").as_deref() != Some("archived"))?)
}

/// Those of a subscription's items, for sale or not.
pub fn held(subscription: &str) -> Vec<Offer> {
    let items = Object::parse(subscription).map(|it| it.get("items").array()).unwrap_or_default();
    items.into_iter().filter_map(|item| terms(&item.object().object("price"))).collect()
}

fn terms(price: &Object) -> Option<Offer> {
    let (billing_cycle, trial) = (price.get("billing_cycle"), price.object("trial_period"));
    let bound = |name| price.object("quantity").get(name).integer();
    Some(Offer {
        price_id: price.text("id")?,
        product_id: price.text("product_id"),
        cycle: if billing_cycle.is_null() { Some(Cycle::ONCE) } else { cycle(&billing_cycle.object()) },
        trial: cycle(&trial),
        is_cardless: trial.get("requires_payment_method").raw() == "false",
        amount: unit_price(price),
        quantities: bound("minimum").zip(bound("maximum")).map(|(least, most)| least..=most),
    })
}

fn unit_price(price: &Object) -> Option<Money> {
    let unit = price.object("unit_price");
    Some(Money { amount: unit.get("amount").integer()?, currency: unit.text("currency_code")? })
}

/// Those of an event's items.
pub fn bought(body: &str) -> Vec<Price> {
    let Ok(envelope) = Object::parse(body) else { return Vec::new() };
    let data = envelope.object("data");
    // A subscription's items carry their products. A transaction has them on its lines.
    let lines = data.object("details").get("line_items").array();
    let on_lines: BTreeMap<_, _> = lines
        .into_iter()
        .map(|line| line.object())
        .filter_map(|line| line.text("price_id").zip(name(&line.object("product"))))
        .collect();
    let prices = data.get("items").array().into_iter().filter_map(|item| {
        let item = item.object();
        let price = item.object("price");
        read(&price, name(&item.object("product")).or_else(|| on_lines.get(&price.text("id")?).cloned()))
    });
    prices.collect()
}

fn read(price: &Object, product_name: Option<String>) -> Option<Price> {
    let cycle = price.get("billing_cycle");
    Some(Price {
        price_id: Some(price.text("id")?),
        product_id: price.text("product_id"),
        product_name,
        name: name(price),
        amount: unit_price(price),
        interval: interval(&cycle.object()),
        is_one_time: cycle.is_null(),
    })
}

fn name(entity: &Object) -> Option<String> {
    entity.text("name").map(|name| clip(&name, 200).to_owned())
}
