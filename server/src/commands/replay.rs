//! `paidup support replay-app-entitlement`.

use anyhow::{Result, anyhow};
use engine::Caller;
use wire::ReplayRequest;

use super::{sender::Sender, terminal::say};
use crate::settings::{Settings, Variable, variables};

pub const EXAMPLE: &str = "Example:
  paidup support replay-app-entitlement --account-email ada@example.com \\
    --subscription-id sub_01… --customer-id ctm_01… --period-end 2027-01-31 --send";

variables! {
    EMAIL: "SUPPORT_ACCOUNT_EMAIL", "account-email" "EMAIL", "The email of an admin of the org";
    SUBSCRIPTION: "SUPPORT_PADDLE_SUBSCRIPTION_ID", "subscription-id" "ID", "The subscription, as Paddle's dashboard shows it";
    CUSTOMER: "SUPPORT_PADDLE_CUSTOMER_ID", "customer-id" "ID", "Its customer";
    PERIOD_END: "SUPPORT_PERIOD_END", "period-end" "TIME", "The end of its current period";
    ORG: "SUPPORT_ORG_ID", "org-id" "ID", "Needed when the email has several orgs";
    APP: "SUPPORT_APP_KEY", "app-key" "KEY", "The app; else the catalog's only one, or fyso_teams";
    TENANT: "SUPPORT_SOURCE_TENANT_ID", "source-tenant-id" "ID", "The source tenant; else the catalog's";
    PLAN: "SUPPORT_PLAN", "plan" "KEY", "The plan that it is for; else it keeps the items that are known";
    EVENT_TYPE: "SUPPORT_EVENT_TYPE", "event-type" "TYPE" = "subscription.created", "Or subscription.trialing";
    STATUS: "SUPPORT_SUBSCRIPTION_STATUS", "status" "STATUS" = "trialing", "The subscription's status";
    PERIOD_START: "SUPPORT_PERIOD_START", "period-start" "TIME", "The start of its current period; else now";
    EVENT_ID: "SUPPORT_EVENT_ID", "event-id" "ID", "The event's id; else a new one";
    URL: "PADDLE_WEBHOOK_URL", "url" "URL", "Where to post; else this installation's route";
    SEND: "PADDLE_REPLAY_SEND", "send" "", "Sign and post the event. Without this, it is only printed";
}

pub async fn run(settings: &Settings) -> Result<()> {
    let request = ReplayRequest {
        account_email: settings.required(EMAIL)?,
        subscription_id: settings.required(SUBSCRIPTION)?,
        customer_id: settings.required(CUSTOMER)?,
        period_end: settings.required(PERIOD_END)?,
        org_id: settings.text(ORG),
        app_key: settings.text(APP),
        source_tenant_id: settings.text(TENANT),
        plan: settings.text(PLAN),
        quantity: None,
        event_type: settings.text(EVENT_TYPE),
        status: settings.text(STATUS),
        period_start: settings.text(PERIOD_START),
        event_id: settings.text(EVENT_ID),
        // This command posts it itself, so that the route is proved too.
        send: false,
    };
    let (signing, send, url) =
        (settings.signing(providers::Providers::default().primary().id())?, settings.switch(SEND)?, settings.url(URL)?);
    let (engine, by) = (settings.existing_engine().await?, Caller::operator());
    let replay = engine.recovery.replay(&by, request).await.map_err(in_these_names)?;
    say!("Org:            {}\nApp:            {}", replay.org_id, replay.app_key);
    say!("Source tenant:  {}", replay.source_tenant_id.as_deref().unwrap_or("none"));
    say!("Event id:       {}\n{}", replay.event_id, replay.payload);
    super::impact::print(&replay.impact);
    if let Some(warning) = &replay.warning {
        eprintln!("warning: {warning}");
    }
    if !send {
        say!("This was a dry run. Add --send to sign and post it.");
        return Ok(());
    }
    let provider = signing.providers.primary();
    let sender = Sender::new(url.unwrap_or(format!("{}{}", engine.config.public_url, provider.route())), provider)?;
    match sender.send(&replay.payload).await? {
        status @ 200..300 => say!("Sent to {}, which answered {status}.", sender.url),
        status => return Err(sender.refusal(status, &signing)),
    }
    Ok(engine.recovery.record_replay(&by, &replay).await?)
}

/// The engine names a field as the API does; here it was given as a variable or a flag.
fn in_these_names(error: engine::Error) -> anyhow::Error {
    let message = error.to_string().replace(" with org_id", &format!(" with {ORG}"));
    let is_named = |variable: &&&Variable| message.starts_with(&format!("{} ", variable.flag.replace('-', "_")));
    match ALL.iter().find(is_named) {
        Some(variable) => anyhow!("{variable}{}", &message[variable.flag.len()..]),
        None => anyhow!(message),
    }
}
