//! Outcomes over time. Sizes are SVG attributes, because the Content-Security-Policy allows no inline style.

use wire::{Bar, Filter};

use crate::prelude::*;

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
    let columns = bars.iter().cloned().map(|bar| view! { <Column bar peak filter=filter.clone() /> });
    let scale = if peak == 0 {
        "Nothing in this time".to_owned()
    } else {
        format!("Tallest bar: {}. Click one to narrow the time.", words::number(peak))
    };
    view! {
        <figure class="chart steady">
            <figcaption>
                <strong>"Outcomes over time"</strong>
                <span class="cluster">{legend.collect::<Vec<_>>()}</span>
            </figcaption>
            <div class="bars">{columns.collect_view()}</div>
            <div class="axis">
                <Timestamp at=first.from />
                <span>{scale}</span>
                <Timestamp at=last.to />
            </div>
        </figure>
    }
    .into_any()
}

/// Bars are left out of the tab order: sixty stops would bury the list, and the time fields do the same job.
#[component]
fn Column(bar: Bar, peak: i64, filter: Filter) -> impl IntoView {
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
    view! {
        <a href=href title=format!("From {}: {counts}", words::instant(bar.from)) tabindex="-1" data-noscroll>
            <svg aria-hidden="true">{parts}</svg>
        </a>
    }
    .into_any()
}
