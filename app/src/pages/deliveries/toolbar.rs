//! The line above the cards: how many match, the live tail, and what can be done to them all.

use wire::Filter;

use super::List;
use crate::{
    browser::{Connection, Console, Listed, Reload, Tail},
    paths::ADMIN_API,
    prelude::*,
};

#[server(prefix = "/console", endpoint = "retry_matching")]
pub async fn retry_matching(query: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let filter = super::read::parse_filter(&query)?;
    if !confirmed {
        let count = engine.deliveries.retryable(&filter).await?;
        if count == 0 {
            return Ok(Outcome::done(
                "Nothing to retry: no matching delivery is held for rescue or failed to process.",
            ));
        }
        let effect = "Rejected deliveries are verified against today's secrets, and failed events are processed again. \
                      Nothing unverified can count, and nothing counts twice.";
        return Question::new(format!("Retry {}?", words::deliveries(count)), effect, "Retry").ask();
    }
    let wire::RetryTotals { processed, duplicate, failed } = engine.deliveries.retry_all(&by, &filter).await?;
    let [good, repeats, bad] = [processed, duplicate, failed].map(words::number);
    let totals = format!("{good} processed, {repeats} already stored, {bad} still failing.");
    if failed > 0 && processed + duplicate == 0 { Err(Problem::new(409, totals)) } else { Ok(Outcome::done(totals)) }
}

/// How many deliveries match after the position `after`, and where the log ends.
#[server(prefix = "/console", endpoint = "arrivals", input = GetUrl)]
async fn count_arrivals(query: String, after: i64) -> Result<(i64, i64), Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let mut position = after;
    let arrived = engine.deliveries.since(&super::read::parse_filter(&query)?, &mut position).await?;
    Ok((arrived.len() as i64, position))
}

#[component]
pub fn Toolbar(list: Memo<List>, filter: Memo<Filter>) -> impl IntoView {
    let retry = use_action::<RetryMatching>();
    let query = move || Filter { page: 1, ..filter.get() }.to_query();
    let export = move || paths::join(&format!("{ADMIN_API}/paddle-webhooks/export.csv"), &query());
    // From the list and not the address, so that the count starts where the list ends.
    let listed = Memo::new(move |_| {
        let list = list.read();
        (list.found.pagination.page == 1).then(|| Listed { query: list.query.clone(), position: list.position })
    });
    let tail = Tail::start(listed, count_arrivals);
    view! {
        <div class="toolbar">
            <h2>{move || words::deliveries(list.read().found.pagination.total)}</h2>
            <div class="cluster scripted tail" hidden=move || listed.read().is_none()>
                <TailControls tail />
            </div>
            <div class="cluster folded">
                <Form action=retry button="Retry matching">
                    <input type="hidden" name="query" value=query />
                </Form>
                <a class="button" href=export rel="external">
                    <Icon glyph=Glyph::Download />
                    "Export CSV"
                </a>
            </div>
        </div>
    }
}

#[component]
fn TailControls(tail: Tail) -> impl IntoView {
    let console = Console::get();
    let state = move || match tail.connection() {
        Connection::Connecting => "Connecting",
        Connection::Open => "Live",
        Connection::Paused => "Paused",
    };
    let show = move |_| {
        console.reload.set(Reload::InPlace);
        window().scroll_to_with_x_and_y(0.0, 0.0);
    };
    view! {
        <span class="pulse" role="status" data-state=state>
            {state}
        </span>
        <button type="button" class="link" on:click=move |_| tail.paused.update(|paused| *paused = !*paused)>
            {move || if tail.paused.get() { "Resume" } else { "Pause" }}
        </button>
        <button type="button" class="button primary arrivals" hidden=move || tail.waiting.get() == 0 on:click=show>
            {move || format!("Show {} new", words::number(tail.waiting.get()))}
        </button>
    }
}
