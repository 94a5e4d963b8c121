use billing::SECOND;
use wire::{SyncRun, SyncStatus};

use super::RecoveryTab;
use crate::{browser, prelude::*};

#[server(prefix = "/console", endpoint = "sync_status", input = GetUrl)]
async fn read_sync_status() -> Result<SyncStatus, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    Ok(engine.recovery.sync_status().await?)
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
            <Loaded read=read_sync_status let:status>
                <SyncPanel status />
            </Loaded>
        </RecoveryTab>
    }
}

#[component]
fn SyncPanel(status: SyncStatus) -> impl IntoView {
    let SyncStatus { api_key_is_set, interval_seconds, running, runs, .. } = status;
    if running {
        browser::poll();
    }
    let start = if api_key_is_set {
        let action = use_action::<SyncNow>();
        let timer = match interval_seconds {
            0 => "The timer is off.".to_owned(),
            seconds => format!("Runs by itself every {}.", words::span(i64::from(seconds) * SECOND)),
        };
        view! {
            <div class="cluster">
                <Form action button="Sync now" primary=true waiting="Waiting for Paddle…" />
                <span class="muted">{timer}</span>
            </div>
        }
        .into_any()
    } else {
        let detail =
            "Create one in Paddle (My account, Settings, Authentication), set PADDLE_API_KEY and restart Paidup.";
        view! { <Banner tone=Tone::Warn title="Syncing needs an API key." detail /> }.into_any()
    };
    let headings = &["Started", "Kind", "Examined", "Recovered", "Result"];
    let row = move |(index, run)| {
        let running = running && index == 0;
        view! { <RunRow run running /> }
    };
    let runs = (!runs.is_empty())
        .then(|| view! { <Table headings>{runs.into_iter().enumerate().map(row).collect_view()}</Table> });
    view! {
        <Panel title="Sync with Paddle">
            <p class="muted">"Reads Paddle's event feed and stores whatever is missing here. It is safe to repeat."</p>
            {start}
            {runs}
        </Panel>
    }
}

#[component]
fn RunRow(run: SyncRun, running: bool) -> impl IntoView {
    let (tone, text) = match (&run.error, run.finished_at) {
        (Some(_), _) => (Tone::Bad, "Failed"),
        (None, Some(_)) => (Tone::Good, "Done"),
        (None, None) if running => (Tone::Plain, "Running"),
        (None, None) => (Tone::Warn, "Cut off"),
    };
    let note = match run.finished_at {
        Some(end) if run.error.is_none() => Some(format!("in {}", words::span(end - run.started_at))),
        None if running && run.examined == 0 => Some("Waiting for Paddle to answer".to_owned()),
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
