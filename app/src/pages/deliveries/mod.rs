//! The delivery log.

pub mod card;
mod chart;
mod filters;
mod setup;
mod tiles;
mod toolbar;
mod trouble;

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wire::{Bar, DeliveryPage, Filter, Status};

use crate::{browser::Console, routes, ui::*};

#[derive(Clone, Serialize, Deserialize)]
pub struct List {
    /// The filter that `found` and `bars` answer.
    pub query: String,
    /// Where the log ended just before `found` was read: the live tail starts there.
    pub position: i64,
    pub status: Status,
    pub found: DeliveryPage,
    pub bars: Vec<Bar>,
}

impl List {
    /// Its filter, from the first page.
    fn filter(&self) -> Filter {
        Filter { page: 1, ..Filter::parse(&self.query).unwrap_or_default() }
    }
}

pub fn view() -> AnyView {
    let console = Console::get();
    let part = |draw: fn(&List) -> AnyView| move || console.page.read().list().map(draw);
    // The address is ahead of the list while a reply is awaited, and the controls must not fall back behind it.
    let filter = Memo::new(move |before: Option<&Filter>| {
        let address = console.address.read();
        match routes::split(&address) {
            (path, query) if path.trim_end_matches('/') == routes::DELIVERIES => {
                Filter::parse(query).unwrap_or_default()
            }
            _ => before.cloned().unwrap_or_default(),
        }
    });
    view! {
        <div class="stack">
            {part(title)} {part(trouble::view)} {part(overview)} {filters::view(console, filter)}
            {toolbar::view(console, filter)} {part(results)}
        </div>
    }
    .into_any()
}

fn title(list: &List) -> AnyView {
    let modes = [(list.status.demo, "Demo data"), (list.status.sandbox, "Sandbox")];
    let badges = modes.into_iter().filter(|(on, _)| *on).map(|(_, mode)| badge(Tone::Plain, mode)).collect();
    heading("Webhook deliveries", "Every request that arrived, and what became of it.", badges)
}

fn overview(list: &List) -> AnyView {
    if !list.status.has_deliveries {
        return setup::view(&list.status);
    }
    stack(vec![tiles::view(list), chart::view(list)])
}

fn results(list: &List) -> AnyView {
    let DeliveryPage { logs, pagination, .. } = &list.found;
    let found = match (logs.is_empty(), list.status.has_deliveries) {
        (false, _) => card::list(logs),
        (true, false) => empty("No deliveries yet", "The first one appears here as soon as it arrives.", vec![]),
        (true, true) => empty(
            "No deliveries match",
            "Widen the filters. If an event should be here, it may never have arrived: a sync fetches it from Paddle.",
            vec![cluster(vec![
                link(routes::DELIVERIES.to_owned(), "Show all deliveries"),
                link(routes::RECOVERY.to_owned(), "Recover missed events"),
            ])],
        ),
    };
    stack(vec![found, pager(pagination)])
}
