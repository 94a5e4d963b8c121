//! An account's events in the order they occurred, with each change of access marked.

use billing::ProviderId;
use wire::{Moment, Pagination};

use crate::prelude::*;

#[component]
pub fn Timeline(moments: Vec<Moment>, pagination: Pagination) -> impl IntoView {
    let moments = if moments.is_empty() {
        view! { <p class="muted">"No events."</p> }.into_any()
    } else {
        let entries = moments.into_iter().map(|moment| view! { <Entry moment /> }).collect_view();
        view! { <ol class="timeline">{entries}</ol> }.into_any()
    };
    view! { <Panel title="Timeline, newest first">{moments} <Pager pagination /></Panel> }
}

#[component]
fn Entry(moment: Moment) -> impl IntoView {
    let text = moment.event_type.unwrap_or_else(|| "Event".to_owned());
    // A grant is no delivery.
    let event_id = moment.event_id.filter(|_| moment.provider != Some(ProviderId::MANUAL));
    let event = event_id.map(|id| view! { <Link href=paths::deliveries_naming(&id) text /> });
    let amount = moment.amount.as_ref().map(ToString::to_string);
    let notes = [amount.as_deref(), moment.test.then_some("Test"), moment.replay.then_some("Support replay")];
    let notes = notes.into_iter().flatten().map(|text| view! { <Badge text /> }).collect_view();
    let changed = !moment.changes.is_empty();
    view! {
        <li data-changed=changed>
            <div class="cluster">
                <div class="cluster what">
                    <strong>{moment.summary}</strong>
                    {notes}
                </div>
                <span class="when">
                    <Timestamp at=moment.at />
                </span>
            </div>
            {moment.changes.into_iter().map(|change| view! { <AccessChange change /> }).collect_view()}
            <div class="cluster source">{event} {moment.about.map(|value| view! { <Copyable value /> })}</div>
        </li>
    }
}
