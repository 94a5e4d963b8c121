use leptos::prelude::*;
use wire::{AuditEntry, AuditPage};

use crate::{routes, ui::*};

pub fn view(audit: &AuditPage) -> AnyView {
    let entries = if audit.entries.is_empty() {
        paragraph("Nothing has been changed yet.")
    } else {
        table(&["When", "Who", "Action", "Target", "Detail"], audit.entries.iter().map(row).collect())
    };
    let body = panel("Audit trail", vec![entries, pager(&audit.pagination)]);
    super::frame(routes::AUDIT, "Who changed or retried what, and when.", body)
}

fn row(entry: &AuditEntry) -> Vec<AnyView> {
    let detail = muted(entry.detail.as_deref().unwrap_or_default());
    vec![time(entry.at), text(&entry.actor), badge(Tone::Plain, &entry.action), code(&entry.target), detail]
}
