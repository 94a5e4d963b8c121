//! The totals of what matches. Each is also a filter.

use leptos::prelude::*;
use wire::{Filter, SignatureStatus};

use super::List;
use crate::{routes, ui::*};

pub fn view(list: &List) -> AnyView {
    let (filter, totals) = (list.filter(), &list.found.summary);
    let tiles = [
        ("total", "Total", Tone::Plain, totals.total_logs, None, false),
        ("valid", "Valid", Tone::Good, totals.valid_count, Some(SignatureStatus::Valid), false),
        (
            "invalid",
            "Rejected: invalid",
            Tone::Bad,
            totals.invalid_signature_count,
            Some(SignatureStatus::Invalid),
            false,
        ),
        (
            "missing",
            "Rejected: missing",
            Tone::Off,
            totals.missing_signature_count,
            Some(SignatureStatus::Missing),
            false,
        ),
        ("errors", "Errors", Tone::Warn, totals.error_count, None, true),
    ];
    let tile = |(id, name, tone, count, signature_status, errors): (&str, &'static str, Tone, _, _, _)| {
        let narrowed = Filter { signature_status, errors, ..filter.clone() };
        view! {
            <a
                id=format!("tile-{id}")
                class="tile"
                href=routes::deliveries(&narrowed)
                aria-current=(narrowed == filter).then_some("true")
                data-tone=tone.name()
                data-noscroll
            >
                <span>{tone.icon()} {name}</span>
                <strong>{words::number(count)}</strong>
            </a>
        }
        .into_any()
    };
    view! {
        <nav class="tiles steady" aria-label="Totals">
            {Vec::from(tiles.map(tile))}
        </nav>
    }
    .into_any()
}
