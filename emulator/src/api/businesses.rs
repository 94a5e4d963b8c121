//! A customer's businesses.

use axum::routing::get;
use serde_json::json;

use super::{
    Routes, State,
    list::List,
    reply::{Reply, created, ok},
    request::{Body, Path, Query},
};
use crate::account::{Account, Business, BusinessChange, NewBusiness};

pub(super) fn routes() -> Routes {
    Routes::new()
        .route("/customers/{id}/businesses", get(list).post(create))
        .route("/customers/{id}/businesses/{business_id}", get(read).patch(update))
}

async fn list(emulator: State, Path(id): Path, query: Query) -> Reply {
    let list = move |account: &mut Account| {
        account.customers.get(&id)?;
        let theirs = account.businesses.all().filter(|it| it.customer_id == id);
        List::new(|it: &Business| &it.id, &[("status", &|it: &Business| json!(it.status))]).page(
            &query,
            theirs,
            Business::view,
        )
    };
    emulator.run(list).await
}

async fn create(emulator: State, Path(customer_id): Path, Body(new): Body<NewBusiness>) -> Reply {
    let create = move |account: &mut Account| {
        let id = account.create_business(&customer_id, new)?;
        Ok(account.businesses.get(&id)?.view())
    };
    emulator.run(create).await.map(created)
}

async fn read(emulator: State, Path((customer_id, id)): Path<(String, String)>) -> Reply {
    emulator.run(move |account| Ok(account.business_of(&customer_id, &id)?.view())).await.map(ok)
}

async fn update(
    emulator: State,
    Path((customer_id, id)): Path<(String, String)>,
    Body(change): Body<BusinessChange>,
) -> Reply {
    let update = move |account: &mut Account| {
        account.update_business(&customer_id, &id, change)?;
        Ok(account.businesses.get(&id)?.view())
    };
    emulator.run(update).await.map(ok)
}
