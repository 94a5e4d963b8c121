//! Whether Paddle is set up to send this installation its events.

use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;

use crate::{api::Destination, paddle::profile::PROFILE};

/// `all` are Paddle's notification settings. Several may share the work.
pub(super) fn check(all: Vec<Value>, routes: &[String], secrets: &[SecretString]) -> Destination {
    let ours = match working(all, routes, secrets) {
        Ok(ours) => ours,
        Err(fault) => return Destination::Faulty(fault),
    };
    match unsent(&ours, PROFILE.needed_events).join(", ") {
        needed if needed.is_empty() => Destination::Working {
            unsent_events: unsent(&ours, PROFILE.import_events),
            unsent_invoice_events: unsent(&ours, PROFILE.invoice_events),
        },
        needed => Destination::Faulty(format!("it doesn't subscribe to {needed}. Add them in Paddle.")),
    }
}

/// Those that point to one of `routes` and sign with one of `secrets`, or why there is none.
fn working(mut all: Vec<Value>, routes: &[String], secrets: &[SecretString]) -> Result<Vec<Value>, String> {
    let mut keep = |test: &dyn Fn(&Value) -> bool, fault: &str| {
        all.retain(test);
        if all.is_empty() { Err(fault.to_owned()) } else { Ok(()) }
    };
    let route = routes.first().map_or("", String::as_str);
    keep(
        &|it| routes.iter().any(|route| route == it["destination"].as_str().unwrap_or_default().trim_end_matches('/')),
        &format!("no destination points to {route}. Add one under Events, Notifications."),
    )?;
    keep(&|it| it["active"] == true, "the destination that points here is not active. Activate it in Paddle.")?;
    keep(
        &|it| secrets.iter().any(|secret| it["endpoint_secret_key"] == secret.expose_secret()),
        "its secret is not in PADDLE_WEBHOOK_SECRET. Copy it from Paddle.",
    )?;
    keep(
        &|it| it["traffic_source"] != "simulation",
        "it gets only simulations. Set its usage type to Platform or Both.",
    )?;
    Ok(all)
}

/// Those of `events` that none of the destinations subscribes to.
fn unsent(destinations: &[Value], events: &[&'static str]) -> Vec<&'static str> {
    let sent = destinations.iter().filter_map(|it| it["subscribed_events"].as_array()).flatten();
    events.iter().copied().filter(|name| !sent.clone().any(|event| event["name"] == *name)).collect()
}
