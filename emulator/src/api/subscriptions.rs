//! Subscriptions, and every change to one.

use axum::routing::{get, patch, post};
use serde_json::json;

use super::{
    Routes, State,
    list::{Field, List},
    reply::{Reply, ok},
    request::{Body, Path, Query},
};
use crate::{
    Result,
    account::{Account, Cancel, Pause, Resume, Subscription, SubscriptionChange},
};

pub(super) fn routes() -> Routes {
    Routes::new()
        .route("/subscriptions", get(list))
        .route("/subscriptions/{id}", get(read).patch(update))
        .route("/subscriptions/{id}/preview", patch(preview))
        .route("/subscriptions/{id}/cancel", post(cancel))
        .route("/subscriptions/{id}/pause", post(pause))
        .route("/subscriptions/{id}/resume", post(resume))
        .route("/subscriptions/{id}/activate", post(activate))
        .route("/subscriptions/{id}/update-payment-method-transaction", get(payment_method_transaction))
}

async fn list(emulator: State, query: Query) -> Reply {
    query.includes(&[])?;
    let list = move |account: &mut Account| {
        let fields: [Field<Subscription>; _] = [
            ("status", &|it| json!(it.status)),
            ("customer_id", &|it| json!(it.customer_id)),
            ("collection_mode", &|it| json!(it.collection_mode())),
            ("price_id", &|it| it.items.iter().map(|item| item.price.id.as_str()).collect()),
            ("scheduled_change_action", &|it| json!(it.scheduled_change().map(|(action, _)| action))),
        ];
        let statuses = &["trialing", "active", "past_due", "paused", "canceled"];
        let list = List { statuses, ..List::new(|it: &Subscription| &it.id, &fields) };
        list.page(&query, account.subscriptions.all(), |it| account.subscription_view(it))
    };
    emulator.run(list).await
}

async fn read(emulator: State, Path(id): Path, query: Query) -> Reply {
    let includes = query.includes(&["next_transaction", "recurring_transaction_details"])?;
    let read = move |account: &mut Account| {
        let subscription = account.subscriptions.get(&id)?;
        let mut view = account.subscription_view(subscription);
        for name in includes {
            view[name] = match name {
                "next_transaction" => account.next_transaction(subscription, 0),
                _ => account.recurring_details(subscription),
            };
        }
        Ok(view)
    };
    emulator.run(read).await.map(ok)
}

/// Replies with the subscription as `change` leaves it.
async fn changed(
    emulator: State,
    id: String,
    change: impl FnOnce(&mut Account, &str) -> Result<()> + Send + 'static,
) -> Reply {
    let change = move |account: &mut Account| {
        change(account, &id)?;
        Ok(account.subscription_view(account.subscriptions.get(&id)?))
    };
    emulator.run(change).await.map(ok)
}

async fn update(emulator: State, Path(id): Path, Body(change): Body<SubscriptionChange>) -> Reply {
    changed(emulator, id, |account, id| account.update_subscription(id, change)).await
}

async fn preview(emulator: State, Path(id): Path, Body(change): Body<SubscriptionChange>) -> Reply {
    emulator.run(move |account| account.preview_update(&id, change)).await.map(ok)
}

async fn cancel(emulator: State, Path(id): Path, Body(cancel): Body<Cancel>) -> Reply {
    changed(emulator, id, |account, id| account.cancel(id, cancel)).await
}

async fn pause(emulator: State, Path(id): Path, Body(pause): Body<Pause>) -> Reply {
    changed(emulator, id, |account, id| account.pause(id, pause)).await
}

async fn resume(emulator: State, Path(id): Path, Body(resume): Body<Resume>) -> Reply {
    changed(emulator, id, |account, id| account.resume(id, resume)).await
}

async fn activate(emulator: State, Path(id): Path) -> Reply {
    changed(emulator, id, Account::activate).await
}

async fn payment_method_transaction(emulator: State, Path(id): Path) -> Reply {
    let read = move |account: &mut Account| {
        let id = account.payment_method_transaction(&id)?;
        Ok(account.transaction_view(account.transactions.get(&id)?))
    };
    emulator.run(read).await.map(ok)
}
