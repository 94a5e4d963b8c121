//! The totals of what matches. Each is also a filter.

use wire::{Filter, SignatureStatus, Summary};

use crate::prelude::*;

#[component]
pub fn Tiles(totals: Summary, filter: Filter) -> impl IntoView {
    let tile = |name: &'static str, tone: Tone, count, status: Option<SignatureStatus>, errors| {
        let narrowed = Filter { signature_status: status.into_iter().collect(), errors, ..filter.clone() };
        view! {
            <a
                class="tile"
                href=paths::deliveries(&narrowed)
                aria-current=(narrowed == filter).then_some("true")
                data-tone=tone.name()
                data-noscroll
            >
                <span>{tone.icon()} {name}</span>
                <strong>{words::number(count)}</strong>
            </a>
        }
    };
    let tiles = vec![
        tile("Total", Tone::Plain, totals.total_logs, None, false),
        tile("Valid", Tone::Good, totals.valid_count, Some(SignatureStatus::Valid), false),
        tile("Rejected: invalid", Tone::Bad, totals.invalid_signature_count, Some(SignatureStatus::Invalid), false),
        tile("Rejected: missing", Tone::Off, totals.missing_signature_count, Some(SignatureStatus::Missing), false),
        tile("Errors", Tone::Warn, totals.error_count, None, true),
    ];
    view! {
        <nav class="tiles steady" aria-label="Totals">
            {tiles}
        </nav>
    }
}
