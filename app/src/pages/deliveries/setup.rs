//! What a new installation shows until its first delivery.

use billing::Provider;
use wire::Status;

use crate::prelude::*;

#[component]
pub fn Setup(status: Status) -> impl IntoView {
    let url = |provider: Provider| format!("{}{}", status.public_url.trim_end_matches('/'), provider.route());
    let (paddle_url, waffo_url) = (url(Provider::Paddle), url(Provider::Waffo));
    view! {
        <Panel title="Connect Paddle">
            <ol class="steps">
                <Step text="In Paddle, open Developer tools, then Notifications, and add a webhook destination with this URL.">
                    <Copyable value=paddle_url />
                </Step>
                <Step text="Subscribe it to these events.">
                    {status.needed_events.into_iter().map(|text| view! { <Badge text /> }).collect_view()}
                </Step>
                <Step text="Copy the destination's secret key into this variable, and restart Paidup.">
                    <Copyable value="PADDLE_WEBHOOK_SECRET" />
                    <SettingState is_set=status.paddle_secret_is_set />
                </Step>
                <Step text="Send an event from Paddle's simulator, or from a shell.">
                    <Copyable value="paidup simulate checkout" />
                </Step>
            </ol>
            <div class="cluster">
                <span class="muted">"Selling through Waffo? Its URL is"</span>
                <Copyable value=waffo_url />
                <SettingState is_set=status.waffo_is_set />
            </div>
        </Panel>
    }
}

#[component]
fn Step(text: &'static str, children: Children) -> impl IntoView {
    view! { <li>{text} <div class="cluster">{children()}</div></li> }
}

#[component]
fn SettingState(is_set: bool) -> impl IntoView {
    let (tone, text) = if is_set { (Tone::Good, "Set") } else { (Tone::Off, "Not set") };
    view! { <Badge tone text /> }
}
