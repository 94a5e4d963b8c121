//! Getting events that never arrived.

use billing::SECOND;
use leptos::prelude::*;
use wire::{SyncRun, SyncStatus};

use crate::{browser, command::Command, fields::Fields, ui::*};

const STATUSES: &[(&str, &str)] = &[("trialing", "Trialing"), ("active", "Active")];
const EVENT_TYPES: &[(&str, &str)] =
    &[("subscription.created", "subscription.created"), ("subscription.trialing", "subscription.trialing")];

pub fn view(status: &SyncStatus, given: &Fields) -> AnyView {
    stack(vec![
        heading("Recovery", "A log only shows what came. Find what didn't.", vec![]),
        sync(status),
        replay(given),
    ])
}

fn sync(status: &SyncStatus) -> AnyView {
    if status.running {
        browser::poll();
    }
    let mut parts =
        vec![paragraph("Reads Paddle's event feed and stores whatever is missing here. It is safe to repeat.")];
    if status.api_key_is_set {
        let timer = match status.interval_seconds {
            0 => "The timer is off.".to_owned(),
            seconds => format!("Runs by itself every {}.", words::span(i64::from(seconds) * SECOND)),
        };
        parts.push(cluster(vec![Form::new(Command::Sync, "Sync now").primary().view(), muted(&timer)]));
    } else {
        let remedy = "Create one in Paddle (Developer tools, Authentication), set PADDLE_API_KEY and restart Paidup.";
        parts.push(banner(Tone::Warn, "Syncing needs an API key.", remedy, vec![]));
    }
    if !status.runs.is_empty() {
        let rows = status.runs.iter().enumerate().map(|(index, it)| run(it, status.running && index == 0)).collect();
        parts.push(table(&["Started", "Kind", "Examined", "Recovered", "Result"], rows));
    }
    panel("Sync with Paddle", parts)
}

fn run(run: &SyncRun, running: bool) -> Vec<AnyView> {
    let result = match (&run.error, run.finished_at) {
        (Some(error), _) => vec![badge(Tone::Bad, "Failed"), text(error)],
        (None, Some(end)) => {
            vec![badge(Tone::Good, "Done"), muted(&format!("in {}", words::span(end - run.started_at)))]
        }
        (None, None) if running => vec![badge(Tone::Plain, "Running")],
        (None, None) => vec![badge(Tone::Warn, "Cut off")],
    };
    vec![
        time(run.started_at),
        text(if run.full { "Full" } else { "Event feed" }),
        text(&words::number(run.examined)),
        text(&words::number(run.recovered)),
        cluster(result),
    ]
}

fn replay(given: &Fields) -> AnyView {
    let field = |name, label| Field::text(name, label).value(given.get(name));
    let form = Form::new(Command::Replay, "Preview the event").primary().fields(vec![
        field("email", "Account email").hint("An admin of the org."),
        field("subscription_id", "Subscription id"),
        field("customer_id", "Customer id"),
        Field::time("period_end", "Period end (UTC)"),
        Field::select("status", "Status", STATUSES),
        Field::select("event_type", "Event type", EVENT_TYPES),
        field("org_id", "Org id").optional().hint("Needed if the email has several orgs, or none."),
        field("app_key", "App key").optional().hint("The catalog's only app by default."),
        field("source_tenant_id", "Source tenant id").optional().hint("From the catalog by default."),
    ]);
    let purpose = "For a subscription that exists in Paddle but never switched the app on. You see the event before \
                   anything is stored, and later events from Paddle overrule it.";
    panel("Replay an app entitlement", vec![paragraph(purpose), form.view()])
}
