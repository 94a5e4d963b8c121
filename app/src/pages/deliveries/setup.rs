//! What a new installation shows until its first delivery.

use billing::Provider;
use leptos::prelude::*;
use wire::Status;

use crate::ui::*;

pub fn view(status: &Status) -> AnyView {
    let url =
        |provider: Provider| copyable(&format!("{}{}", status.public_url.trim_end_matches('/'), provider.route()));
    let state = |is_set| if is_set { badge(Tone::Good, "Set") } else { badge(Tone::Off, "Not set") };
    let step = |instruction: &str, marks| view! { <li>{text(instruction)} {cluster(marks)}</li> }.into_any();
    let steps = vec![
        step(
            "In Paddle, open Developer tools, then Notifications, and add a webhook destination with this URL.",
            vec![url(Provider::Paddle)],
        ),
        step("Subscribe it to these events.", status.needed_events.iter().map(|it| badge(Tone::Plain, it)).collect()),
        step(
            "Copy the destination's secret key into this variable, and restart Paidup.",
            vec![copyable("PADDLE_WEBHOOK_SECRET"), state(status.paddle_secret_is_set)],
        ),
        step("Send an event from Paddle's simulator, or from a shell.", vec![copyable("paidup simulate checkout")]),
    ];
    let waffo = vec![muted("Selling through Waffo? Its URL is"), url(Provider::Waffo), state(status.waffo_is_set)];
    panel("Connect Paddle", vec![view! { <ol class="steps">{steps}</ol> }.into_any(), cluster(waffo)])
}
