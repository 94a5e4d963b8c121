use billing::SECOND;
use wire::{SyncRun, SyncStatus};

use super::RecoveryTab;
use crate::{browser, prelude::*};

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct SyncPage {
    status: SyncStatus,
    /// The names of the providers that sync reads.
    synced: Vec<String>,
    /// Those in use that it can't read, each with what to do.
    keyless: Vec<(String, String)>,
}

#[server(prefix = "/console", endpoint = "sync_status", input = GetUrl)]
async fn read_sync_status() -> Result<SyncPage, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let (synced, keyless): (Vec<_>, Vec<_>) =
        engine.recovery.providers_to_sync().into_iter().partition(|provider| provider.api.is_some());
    Ok(SyncPage {
        status: engine.recovery.sync_status().await?,
        synced: synced.iter().map(|it| it.profile.name.into()).collect(),
        keyless: keyless.iter().map(|it| (it.profile.name.into(), it.profile.api_setup.into())).collect(),
    })
}

#[server(prefix = "/console", endpoint = "sync")]
async fn sync_now() -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let run = engine.recovery.sync(&by, Some(std::time::Duration::from_secs(3))).await?;
    if run.finished_at.is_none() {
        return Ok(Outcome::done("The sync has started. The list of runs shows how it ends."));
    }
    let recovered = words::count(run.recovered, "event", "events");
    Ok(Outcome::done(format!("Recovered {recovered} of {} examined.", words::number(run.examined))))
}

#[component]
pub fn Recovery() -> impl IntoView {
    view! {
        <RecoveryTab path=paths::RECOVERY>
            <Loaded read=read_sync_status let:page>
                <SyncPanel page />
            </Loaded>
        </RecoveryTab>
    }
}

#[component]
fn SyncPanel(page: SyncPage) -> impl IntoView {
    let SyncPage { status: SyncStatus { interval_seconds, running, runs, .. }, synced, keyless } = page;
    if running {
        browser::poll();
    }
    let names = synced.join(" and ");
    let start = (!synced.is_empty()).then(|| {
        let action = use_action::<SyncNow>();
        let timer = match interval_seconds {
            0 => format!("Reads {names}. The timer is off."),
            seconds => format!("Reads {names} by itself every {}.", words::span(i64::from(seconds) * SECOND)),
        };
        view! {
            <div class="cluster">
                <Form action button="Sync now" primary=true waiting="Syncing…" />
                <span class="muted">{timer}</span>
            </div>
        }
    });
    let lacks_key = |(name, detail): (String, String)| {
        view! { <Banner tone=Tone::Warn title=format!("Syncing with {name} needs an API key.") detail /> }
    };
    let headings = &["Started", "Kind", "Examined", "Recovered", "Result"];
    let row = move |(index, run)| {
        let running = running && index == 0;
        view! { <RunRow run running names=names.clone() /> }
    };
    let runs = (!runs.is_empty())
        .then(|| view! { <Table headings>{runs.into_iter().enumerate().map(row).collect_view()}</Table> });
    view! {
        <Panel title="Sync missed events">
            <p class="muted">
                "Reads each provider's record of events and stores whatever is missing here. It is safe to repeat."
            </p>
            {keyless.into_iter().map(lacks_key).collect_view()}
            {start}
            {runs}
        </Panel>
    }
}

#[component]
fn RunRow(run: SyncRun, running: bool, names: String) -> impl IntoView {
    let (tone, text) = match (&run.error, run.finished_at) {
        (Some(_), _) => (Tone::Bad, "Failed"),
        (None, Some(_)) => (Tone::Good, "Done"),
        (None, None) if running => (Tone::Plain, "Running"),
        (None, None) => (Tone::Warn, "Cut off"),
    };
    let note = match run.finished_at {
        Some(end) if run.error.is_none() => Some(format!("in {}", words::span(end - run.started_at))),
        None if running && run.examined == 0 => Some(format!("Waiting for {names} to answer")),
        _ => None,
    };
    view! {
        <tr>
            <td data-label="Started">
                <Timestamp at=run.started_at />
            </td>
            <td data-label="Kind">{if run.full { "Full" } else { "Event feed" }}</td>
            <td data-label="Examined">{words::number(run.examined)}</td>
            <td data-label="Recovered">{words::number(run.recovered)}</td>
            <td data-label="Result">
                <div class="cluster">
                    <Badge tone text />
                    {run.error}
                    {note.map(|note| view! { <span class="muted">{note}</span> })}
                </div>
            </td>
        </tr>
    }
}
