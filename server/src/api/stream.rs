//! The live tail, as server-sent events.

use std::time::Duration;

use axum::{
    Extension,
    http::HeaderMap,
    response::{
        IntoResponse, Sse,
        sse::{Event, KeepAlive},
    },
};
use engine::{ClientAddress, Right};
use futures_util::{StreamExt, stream};

use super::{
    Api, Failure, Process,
    extract::{Query, RequireSupportRead},
    openapi::Filters,
    routes,
};

/// Under load, rows are sent in bunches instead of at every commit.
const PAUSE: Duration = Duration::from_millis(200);

pub fn router() -> Api {
    routes! { [live] }
}

/// Stream matching deliveries as they arrive
///
/// Each is a `delivery` event. The stream resumes after `Last-Event-ID` or `after`, by up to 1,000 rows.
#[utoipa::path(
    get, path = "/paddle-webhooks/stream", tag = "Deliveries", params(Filters, ("after" = Option<i64>, Query)),
    responses((status = 200, content_type = "text/event-stream", body = String)),
)]
async fn live(
    RequireSupportRead(engine, _): RequireSupportRead,
    Extension((_, stop)): Process,
    Extension(ClientAddress(address)): Extension<ClientAddress>,
    headers: HeaderMap,
    query: Query,
) -> Result<impl IntoResponse, Failure> {
    let last_seen =
        headers.get("last-event-id").and_then(|id| id.to_str().ok()).map(str::to_owned).or(query.get("after"));
    let position = match last_seen.and_then(|id| id.parse().ok()) {
        Some(position) => position,
        None => engine.deliveries.log_position().await?,
    };
    let opening = Event::default().id(position.to_string()).retry(Duration::from_secs(2));
    let bunches = stream::unfold(
        (engine, query.filter()?, headers, position),
        move |(engine, filter, headers, mut position)| async move {
            tokio::time::sleep(PAUSE).await;
            let rows = engine.deliveries.tail(&filter, &mut position).await.ok()?;
            // Checked each time, so that revoking a credential also ends its streams.
            engine.auth.identify_api_caller(&headers, address).await.ok()?.require(Right::SupportRead).ok()?;
            let events =
                rows.into_iter().map(|(id, row)| Event::default().event("delivery").id(id.to_string()).json_data(row));
            Some((stream::iter(events), (engine, filter, headers, position)))
        },
    );
    let events = stream::iter([Ok(opening)]).chain(bunches.flatten()).take_until(stop.cancelled_owned());
    Ok(([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::default())))
}
