//! Transactions, their invoices and their adjustments.

use axum::routing::get;
use serde_json::{Value, json};

use super::{
    Routes, State,
    list::{Field, List, TimeField},
    reply::{Reply, created, ok},
    request::{Body, Path, Query},
};
use crate::account::{Account, Adjustment, NewAdjustment, NewTransaction, Transaction, TransactionChange};

/// The SDKs write `adjustment`.
const RELATED: [&str; 6] = ["address", "adjustment", "adjustments", "business", "customer", "discount"];

pub(super) fn routes() -> Routes {
    Routes::new()
        .route("/transactions", get(list).post(create))
        .route("/transactions/{id}", get(read).patch(update))
        .route("/transactions/{id}/invoice", get(invoice))
        .route("/adjustments", get(list_adjustments).post(create_adjustment))
}

/// A related entity that it doesn't have is left out.
fn view(account: &Account, transaction: &Transaction, includes: &[&str]) -> Value {
    let Transaction { id, address_id, business_id, customer_id, discount_id, .. } = transaction;
    let mut view = account.transaction_view(transaction);
    for name in includes.iter().map(|name| if *name == "adjustment" { "adjustments" } else { name }) {
        let related = match name {
            "address" => address_id.as_ref().and_then(|id| Some(account.addresses.get(id).ok()?.view())),
            "business" => business_id.as_ref().and_then(|id| Some(account.businesses.get(id).ok()?.view())),
            "customer" => customer_id.as_ref().and_then(|id| Some(account.customers.get(id).ok()?.view())),
            "discount" => discount_id.as_ref().and_then(|id| Some(account.discounts.get(id).ok()?.view(account.now()))),
            "adjustments" => Some(account.adjustments_of(id).map(Adjustment::view).collect()),
            _ => None,
        };
        if let Some(related) = related {
            view[name] = related;
        }
    }
    view
}

async fn list(emulator: State, query: Query) -> Reply {
    let includes = query.includes(&RELATED)?;
    let list = move |account: &mut Account| {
        let fields: [Field<Transaction>; _] = [
            ("status", &|it| json!(it.status)),
            ("origin", &|it| json!(it.origin)),
            ("customer_id", &|it| json!(it.customer_id)),
            ("subscription_id", &|it| json!(it.subscription_id)),
            ("collection_mode", &|it| json!(it.collection_mode())),
            ("invoice_number", &|it| json!(it.invoice_number)),
        ];
        let times: [TimeField<Transaction>; _] = [
            ("created_at", |it| Some(it.created_at)),
            ("updated_at", |it| Some(it.updated_at)),
            ("billed_at", |it| it.billed_at),
        ];
        let list = List {
            per_page: (30, 30),
            statuses: &["draft", "ready", "billed", "paid", "completed", "canceled", "past_due"],
            times: &times,
            ..List::new(|it: &Transaction| &it.id, &fields)
        };
        list.page(&query, account.transactions.all(), |it| view(account, it, &includes))
    };
    emulator.run(list).await
}

async fn create(emulator: State, query: Query, Body(new): Body<NewTransaction>) -> Reply {
    let includes = query.includes(&RELATED)?;
    let create = move |account: &mut Account| {
        let id = account.create_transaction(new)?;
        Ok(view(account, account.transactions.get(&id)?, &includes))
    };
    emulator.run(create).await.map(created)
}

async fn read(emulator: State, Path(id): Path, query: Query) -> Reply {
    let includes = query.includes(&RELATED)?;
    emulator.run(move |account| Ok(view(account, account.transactions.get(&id)?, &includes))).await.map(ok)
}

async fn update(emulator: State, Path(id): Path, query: Query, Body(change): Body<TransactionChange>) -> Reply {
    let includes = query.includes(&RELATED)?;
    let update = move |account: &mut Account| {
        account.update_transaction(&id, change)?;
        Ok(view(account, account.transactions.get(&id)?, &includes))
    };
    emulator.run(update).await.map(ok)
}

async fn invoice(emulator: State, Path(id): Path) -> Reply {
    emulator.run(move |account| Ok(json!({ "url": account.invoice_url(&id)? }))).await.map(ok)
}

async fn list_adjustments(emulator: State, query: Query) -> Reply {
    let list = move |account: &mut Account| {
        let fields: [Field<Adjustment>; _] = [
            ("status", &|it| json!(it.status())),
            ("action", &|it| json!(it.action)),
            ("customer_id", &|it| json!(it.customer_id)),
            ("subscription_id", &|it| json!(it.subscription_id)),
            ("transaction_id", &|it| json!(it.transaction_id)),
        ];
        let list = List {
            per_page: (10, 50),
            statuses: &["pending_approval", "approved", "rejected", "reversed"],
            ..List::new(|it: &Adjustment| &it.id, &fields)
        };
        list.page(&query, account.adjustments.all(), Adjustment::view)
    };
    emulator.run(list).await
}

async fn create_adjustment(emulator: State, Body(new): Body<NewAdjustment>) -> Reply {
    let create = |account: &mut Account| {
        let id = account.create_adjustment(new)?;
        Ok(account.adjustments.get(&id)?.view())
    };
    emulator.run(create).await.map(created)
}
