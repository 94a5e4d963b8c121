//! Outcomes over time. Sizes are SVG attributes, because the Content-Security-Policy allows no inline style.

use leptos::wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};
use wire::{Bar, Filter};

use crate::{browser::Console, prelude::*};

/// From the bottom of a bar up. Each has a pattern as well as a colour.
fn outcomes(bar: &Bar) -> [(&'static str, i64); 3] {
    [("accepted", bar.accepted), ("failed", bar.failed), ("rejected", bar.rejected)]
}

fn total(bar: &Bar) -> i64 {
    bar.accepted + bar.failed + bar.rejected
}

#[component]
pub fn Chart(bars: Vec<Bar>, filter: Filter) -> impl IntoView {
    let (Some(first), Some(last)) = (bars.first(), bars.last()) else { return ().into_any() };
    let peak = bars.iter().map(total).max().unwrap_or(0);
    let legend = outcomes(first).into_iter().enumerate().map(|(index, (name, _))| {
        let count = bars.iter().map(|bar| outcomes(bar)[index].1).sum();
        view! {
            <span class="key" data-outcome=name>
                {format!("{} {name}", words::number(count))}
            </span>
        }
        .into_any()
    });
    let newest = bars.iter().rposition(|bar| total(bar) > 0);
    let columns = bars.iter().cloned().enumerate().map(|(index, bar)| {
        let is_newest = Some(index) == newest;
        view! { <Column bar peak is_newest filter=filter.clone() /> }
    });
    let scale = if peak == 0 {
        "Nothing in this time".to_owned()
    } else {
        format!("Tallest bar: {}. Pick one to narrow the time.", words::number(peak))
    };
    view! {
        <figure class="chart steady">
            <figcaption>
                <strong>"Outcomes over time"</strong>
                <span class="cluster">{legend.collect::<Vec<_>>()}</span>
            </figcaption>
            <div class="bars" role="group" aria-label="Bars, reached with the arrow keys" on:keydown=step>
                {columns.collect_view()}
            </div>
            <div class="axis">
                <Timestamp at=first.from />
                <span>{scale}</span>
                <Timestamp at=last.to />
            </div>
        </figure>
    }
    .into_any()
}

/// Moves the focus to the next bar that has deliveries.
fn step(event: KeyboardEvent) {
    let next = match event.key().as_str() {
        "ArrowLeft" => web_sys::Element::previous_element_sibling,
        "ArrowRight" => web_sys::Element::next_element_sibling,
        _ => return,
    };
    // With Alt, the arrows are Back and Forward.
    if !event.alt_key() && !event.meta_key() {
        event.prevent_default();
        let mut others = std::iter::successors(next(&event_target(&event)), next);
        _ = others.find(|bar| bar.has_attribute("href")).map(|bar| bar.unchecked_into::<HtmlElement>().focus());
    }
}

/// Sixty tab stops would bury the list, so where the arrow keys work only the newest bar is one.
#[component]
fn Column(bar: Bar, peak: i64, is_newest: bool, filter: Filter) -> impl IntoView {
    if total(&bar) == 0 {
        return view! { <span></span> }.into_any();
    }
    let mut top = 100;
    let parts = outcomes(&bar).into_iter().filter(|(_, count)| *count > 0).map(|(name, count)| {
        // One failure among thousands must still show.
        let height = (count * 92 / peak).max(4);
        top -= height;
        view! { <rect class=name width="100%" y=format!("{top}%") height=format!("{height}%") /> }.into_any()
    });
    let parts: Vec<_> = parts.collect();
    let counts = outcomes(&bar).map(|(name, count)| format!("{} {name}", words::number(count))).join(", ");
    let href = paths::deliveries(&Filter { from: Some(bar.from), to: Some(bar.to), ..filter });
    let clock = Console::get().clock;
    let label = move || format!("From {}: {counts}", words::local(bar.from, clock.offset_at(bar.from), clock.now()));
    let tabindex = move || (clock.in_browser() && !is_newest).then_some("-1");
    view! {
        <a href=href aria-label=label tabindex=tabindex data-noscroll>
            <svg aria-hidden="true">{parts}</svg>
        </a>
    }
    .into_any()
}
