//! The line above the cards: how many match, the live tail, and what can be done to them all.

use leptos::prelude::*;
use wire::Filter;

use crate::{
    browser::{Connection, Console, Tail},
    command::Command,
    routes::{self, ADMIN_API},
    ui::*,
};

pub fn view(console: Console, filter: Memo<Filter>) -> AnyView {
    let total = move || console.page.read().list().map(|list| words::deliveries(list.found.pagination.total));
    let query = move || Filter { page: 1, ..filter.get() }.to_query();
    let export = move || routes::join(&format!("{ADMIN_API}/paddle-webhooks/export.csv"), &query());
    // From the list and not the address, so that the stream starts where the list ends.
    let stream = Memo::new(move |_| {
        let page = console.page.read();
        let list = page.list().filter(|list| list.found.pagination.page == 1)?;
        Some(format!("{ADMIN_API}/paddle-webhooks/stream?{}", list.query))
    });
    let tail = Tail::start(console, stream);
    view! {
        <div class="toolbar">
            <h2>{total}</h2>
            <div class="cluster scripted tail" hidden=move || stream.read().is_none()>
                {live(console, tail)}
            </div>
            <div class="cluster">
                {Form::new(Command::RetryMatching, "Retry matching").view()}
                <a class="button" href=export rel="external">
                    {Icon::Download.view()}
                    "Export CSV"
                </a>
            </div>
        </div>
    }
    .into_any()
}

fn live(console: Console, tail: Tail) -> AnyView {
    let state = move || match tail.connection() {
        Connection::Connecting => "Connecting",
        Connection::Open => "Live",
        Connection::Paused => "Paused",
    };
    let show = move |_| {
        console.refresh();
        window().scroll_to_with_x_and_y(0.0, 0.0);
    };
    view! {
        <span class="pulse" role="status" data-state=state>
            {state}
        </span>
        <button type="button" class="link" on:click=move |_| tail.paused.update(|paused| *paused = !*paused)>
            {move || if tail.paused.get() { "Resume" } else { "Pause" }}
        </button>
        <button type="button" class="button primary arrivals" hidden=move || tail.waiting() == 0 on:click=show>
            {move || format!("Show {} new", words::number(tail.waiting()))}
        </button>
    }
    .into_any()
}
