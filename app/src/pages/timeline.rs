//! An account's events in the order they occurred, with each change of access marked.

use leptos::prelude::*;
use wire::{Account, Moment};

use crate::{routes, ui::*};

pub fn view(account: &Account) -> AnyView {
    let moments = if account.timeline.is_empty() {
        paragraph("No events.")
    } else {
        view! { <ol class="timeline">{account.timeline.iter().map(moment).collect::<Vec<_>>()}</ol> }.into_any()
    };
    panel("Timeline, newest first", vec![moments, pager(&account.pagination)])
}

fn moment(moment: &Moment) -> AnyView {
    let name = moment.event_type.as_deref().unwrap_or("Event");
    let mut marks = vec![match &moment.event_id {
        Some(id) => link(routes::deliveries_naming(id), name),
        None => text("Time passed"),
    }];
    let amount = moment.amount.as_ref().map(ToString::to_string);
    let notes = [amount.as_deref(), moment.test.then_some("Test"), moment.replay.then_some("Support replay")];
    marks.extend(notes.into_iter().flatten().map(|note| badge(Tone::Plain, note)));
    view! {
        <li data-changed=!moment.changes.is_empty()>
            <div class="cluster">{marks} <span class="when">{time(moment.at)}</span></div>
            <div class="cluster muted">{text(&moment.summary)} {moment.about.as_deref().map(copyable)}</div>
            {moment.changes.iter().map(change).collect::<Vec<_>>()}
        </li>
    }
    .into_any()
}
