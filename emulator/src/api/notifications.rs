//! The feed of events, their types, and where they are sent.

use axum::routing::get;
use serde_json::{Value, json};

use super::{
    Routes, State,
    list::{Field, List},
    reply::{Reply, ok},
    request::Query,
};
use crate::{
    Destination,
    account::{Account, EVENT_TYPES, Event},
};

/// A destination subscribes to these too, although nothing is ever imported here.
const NEVER_SENT: [&str; 2] = ["customer.imported", "subscription.imported"];

pub(super) fn routes() -> Routes {
    Routes::new()
        .route("/events", get(list_events))
        .route("/event-types", get(async || ok(event_types())))
        .route("/notification-settings", get(list_destinations))
}

fn event_types() -> Value {
    let view = |name: &str| {
        let (entity, change) = name.split_once('.').unwrap_or_default();
        let group = entity[..1].to_uppercase() + &entity[1..];
        let description = format!("{group}: {}.", change.replace('_', " "));
        json!({ "name": name, "description": description, "group": group, "available_versions": [1] })
    };
    EVENT_TYPES.into_iter().chain(NEVER_SENT).map(view).collect()
}

async fn list_events(emulator: State, query: Query) -> Reply {
    let list = move |account: &mut Account| {
        let fields: [Field<Event>; _] = [("event_type", &|it| json!(it.event_type))];
        List::new(|it: &Event| &it.id, &fields).page(&query, account.events.all(), Event::view)
    };
    emulator.run(list).await
}

async fn list_destinations(emulator: State, query: Query) -> Reply {
    let view = |(number, Destination { url, secret }): (usize, &Destination)| {
        json!({
            "id": format!("ntfset_{number:026}"), "description": "A destination of the emulator", "type": "url",
            "destination": url, "active": true, "api_version": 1, "include_sensitive_fields": false,
            "traffic_source": "platform", "subscribed_events": event_types(), "endpoint_secret_key": secret,
        })
    };
    let all: Vec<_> = (1..).zip(&emulator.options.listed_destinations).map(view).collect();
    let fields: [Field<Value>; _] =
        [("active", &|it| it["active"].clone()), ("traffic_source", &|it| it["traffic_source"].clone())];
    List::new(|it: &Value| it["id"].as_str().unwrap_or_default(), &fields).page(&query, &all, Value::clone)
}
