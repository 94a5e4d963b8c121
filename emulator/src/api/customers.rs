//! Customers, their addresses, their credit and their portal.

use axum::routing::{get, post};
use serde::Deserialize;
use serde_json::json;

use super::{
    Routes, State,
    list::{Field, List},
    reply::{Reply, created, ok},
    request::{Body, Path, Query},
};
use crate::{
    Error,
    account::{Account, Address, Customer, CustomerChange, NewAddress, NewCustomer},
};

pub(super) fn routes() -> Routes {
    Routes::new()
        .route("/customers", get(list).post(create))
        .route("/customers/{id}", get(read).patch(update))
        .route("/customers/{id}/credit-balances", get(credit_balances))
        .route("/customers/{id}/portal-sessions", post(create_portal_session))
        .route("/customers/{id}/addresses", get(list_addresses).post(create_address))
        .route("/customers/{id}/addresses/{address_id}", get(read_address))
}

async fn list(emulator: State, query: Query) -> Reply {
    let list = move |account: &mut Account| {
        let fields: [Field<Customer>; _] = [("status", &|it| json!(it.status)), ("email", &|it| json!(it.email))];
        let list = List::new(|it: &Customer| &it.id, &fields);
        list.page(&query, account.customers.all(), Customer::view)
    };
    emulator.run(list).await
}

async fn create(emulator: State, Body(new): Body<NewCustomer>) -> Reply {
    let create = |account: &mut Account| {
        let id = account.create_customer(new)?;
        Ok(account.customers.get(&id)?.view())
    };
    emulator.run(create).await.map(created)
}

async fn read(emulator: State, Path(id): Path) -> Reply {
    emulator.run(move |account| Ok(account.customers.get(&id)?.view())).await.map(ok)
}

async fn update(emulator: State, Path(id): Path, Body(change): Body<CustomerChange>) -> Reply {
    let update = move |account: &mut Account| {
        account.update_customer(&id, change)?;
        Ok(account.customers.get(&id)?.view())
    };
    emulator.run(update).await.map(ok)
}

async fn credit_balances(emulator: State, Path(id): Path, query: Query) -> Reply {
    let mut balances = emulator.run(move |account| Ok(account.customers.get(&id)?.credit_balances())).await?;
    if let Some((wanted, all)) = query.get("currency_code").zip(balances.as_array_mut()) {
        all.retain(|balance| wanted.split(',').any(|code| balance["currency_code"] == code));
    }
    Ok(ok(balances))
}

#[derive(Deserialize)]
struct NewPortalSession {
    subscription_ids: Option<Vec<String>>,
}

async fn create_portal_session(emulator: State, Path(id): Path, Body(new): Body<NewPortalSession>) -> Reply {
    let ids = new.subscription_ids.unwrap_or_default();
    emulator.run(move |account| account.create_portal_session(&id, &ids)).await.map(created)
}

async fn list_addresses(emulator: State, Path(id): Path, query: Query) -> Reply {
    let list = move |account: &mut Account| {
        account.customers.get(&id)?;
        let theirs = account.addresses.all().filter(|it| it.customer_id == id);
        List::new(|it: &Address| &it.id, &[("status", &|_| json!("active"))]).page(&query, theirs, Address::view)
    };
    emulator.run(list).await
}

async fn create_address(emulator: State, Path(id): Path, Body(new): Body<NewAddress>) -> Reply {
    let create = move |account: &mut Account| {
        let id = account.create_address(&id, new)?;
        Ok(account.addresses.get(&id)?.view())
    };
    emulator.run(create).await.map(created)
}

async fn read_address(emulator: State, Path((customer_id, id)): Path<(String, String)>) -> Reply {
    let read = move |account: &mut Account| match account.addresses.get(&id)? {
        address if address.customer_id == customer_id => Ok(address.view()),
        _ => Err(Error::not_found("address of this customer with the id", &id)),
    };
    emulator.run(read).await.map(ok)
}
