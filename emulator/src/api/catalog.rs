//! Products, prices and discounts.

use axum::routing::get;
use serde_json::{Value, json};

use super::{
    Routes, State,
    list::{Field, List},
    reply::{Reply, created, ok},
    request::{Body, Path, Query},
};
use crate::account::{
    Account, Discount, DiscountChange, NewDiscount, NewPrice, NewProduct, Price, PriceChange, Product,
};

pub(super) fn routes() -> Routes {
    Routes::new()
        .route("/products", get(list_products).post(create_product))
        .route("/products/{id}", get(get_product))
        .route("/prices", get(list_prices).post(create_price))
        .route("/prices/{id}", get(get_price).patch(update_price))
        .route("/discounts", get(list_discounts).post(create_discount))
        .route("/discounts/{id}", get(get_discount).patch(update_discount))
}

async fn list_products(emulator: State, query: Query) -> Reply {
    query.includes(&[])?;
    let list = move |account: &mut Account| {
        let fields: [Field<Product>; _] = [("status", &|_| json!("active")), ("type", &|_| json!("standard"))];
        List::new(|it: &Product| &it.id, &fields).page(&query, account.all_products(), Product::view)
    };
    emulator.run(list).await
}

async fn create_product(emulator: State, Body(new): Body<NewProduct>) -> Reply {
    emulator.run(|account| account.create_product(new)).await.map(created)
}

async fn get_product(emulator: State, Path(id): Path, query: Query) -> Reply {
    query.includes(&[])?;
    emulator.run(move |account| Ok(account.product(&id)?.view())).await.map(ok)
}

fn price_view(price: &Price, includes: &[&str]) -> Value {
    let mut view = price.view();
    if includes.contains(&"product") {
        view["product"] = price.product.view();
    }
    view
}

async fn list_prices(emulator: State, query: Query) -> Reply {
    let includes = query.includes(&["product"])?;
    let list = move |account: &mut Account| {
        let fields: [Field<Price>; _] = [
            ("status", &|it| json!(it.status)),
            ("product_id", &|it| json!(it.product.id)),
            ("recurring", &|it| json!(it.cycle.is_some())),
            ("type", &|_| json!("standard")),
        ];
        let list = List::new(|it: &Price| &it.id, &fields);
        list.page(&query, account.all_prices(), |it| price_view(it, &includes))
    };
    emulator.run(list).await
}

async fn create_price(emulator: State, Body(new): Body<NewPrice>) -> Reply {
    emulator.run(|account| account.create_price(new)).await.map(created)
}

async fn get_price(emulator: State, Path(id): Path, query: Query) -> Reply {
    let includes = query.includes(&["product"])?;
    emulator.run(move |account| Ok(price_view(account.price(&id)?, &includes))).await.map(ok)
}

async fn update_price(emulator: State, Path(id): Path, Body(change): Body<PriceChange>) -> Reply {
    emulator.run(move |account| account.update_price(&id, change)).await.map(ok)
}

async fn list_discounts(emulator: State, query: Query) -> Reply {
    query.includes(&[])?;
    let list = move |account: &mut Account| {
        let now = account.now();
        let fields: [Field<Discount>; _] = [
            ("status", &|it| json!(it.status(now))),
            ("code", &|it| json!(it.code().map(|code| [code.to_owned(), code.to_uppercase()]))),
            ("mode", &|_| json!("standard")),
        ];
        let list =
            List { statuses: &["active", "archived", "expired", "used"], ..List::new(|it: &Discount| &it.id, &fields) };
        list.page(&query, account.discounts.all(), |it| it.view(now))
    };
    emulator.run(list).await
}

async fn create_discount(emulator: State, Body(new): Body<NewDiscount>) -> Reply {
    emulator.run(|account| account.create_discount(new)).await.map(created)
}

async fn get_discount(emulator: State, Path(id): Path) -> Reply {
    emulator.run(move |account| Ok(account.discounts.get(&id)?.view(account.now()))).await.map(ok)
}

async fn update_discount(emulator: State, Path(id): Path, Body(change): Body<DiscountChange>) -> Reply {
    emulator.run(move |account| account.update_discount(&id, change)).await.map(ok)
}
