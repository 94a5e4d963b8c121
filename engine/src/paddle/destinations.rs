//! Whether Paddle is set up to feed this installation.

use billing::paddle::NEEDED_EVENTS;
use secrecy::ExposeSecret;

use super::Destination;

impl Destination {
    /// Those that point to one of `routes` and sign with a secret of ours, or why together they are not enough.
    pub fn working(mut all: Vec<Self>, routes: &[String], is_ours: impl Fn(&str) -> bool) -> Result<Vec<Self>, String> {
        let mut keep = |test: &dyn Fn(&Self) -> bool, fault: &str| {
            all.retain(test);
            if all.is_empty() { Err(fault.to_owned()) } else { Ok(()) }
        };
        let route = routes.first().map_or("", String::as_str);
        keep(
            &|it| routes.iter().any(|route| route == it.url.trim_end_matches('/')),
            &format!("no destination points to {route}. Add one under Developer tools, Notifications."),
        )?;
        keep(&|it| it.active, "the destination that points here is not active. Activate it in Paddle.")?;
        keep(
            &|it| it.secret.as_ref().is_some_and(|secret| is_ours(secret.expose_secret())),
            "its secret is not in PADDLE_WEBHOOK_SECRET. Copy it from Paddle.",
        )?;
        keep(
            &|it| it.gets_real_traffic,
            "it gets only simulations. Set its usage type (traffic_source) to platform or all.",
        )?;
        match Self::unsent(&all, &NEEDED_EVENTS) {
            unsent if unsent.is_empty() => Ok(all),
            unsent => Err(format!("it doesn't subscribe to {unsent}. Add them in Paddle.")),
        }
    }

    /// Those of `events` that none of the destinations subscribes to, separated by commas.
    pub fn unsent(destinations: &[Self], events: &[&str]) -> String {
        let is_sent = |event: &&str| destinations.iter().any(|it| it.events.iter().any(|name| name == event));
        events.iter().copied().filter(|event| !is_sent(event)).collect::<Vec<_>>().join(", ")
    }
}
