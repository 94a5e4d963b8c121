//! A plain GET form. With WASM it submits itself as it is changed.

use billing::{Handler, Time};
use wire::{DEFAULT_LIMIT, Filter, SignatureStatus, texts};

use super::{List, periods::Periods};
use crate::{
    browser::{Step, use_live_form},
    paths::DELIVERIES,
    prelude::*,
};

#[component]
pub fn Filters(list: Memo<List>, filter: Memo<Filter>) -> impl IntoView {
    let (form, on_input) = use_live_form(move |query| {
        let (shown, entered) = (filter.get(), Filter::parse(query).ok()?);
        let refines_search = !shown.q.is_empty() && !entered.q.is_empty() && shown.q != entered.q;
        (entered != Filter { page: 1, ..shown }).then(|| Step { address: paths::deliveries(&entered), refines_search })
    });

    let event_types = Memo::new(move |_| {
        let mut known = list.read().status.event_types.clone();
        let unknown: Vec<_> = filter.get().event_type.into_iter().filter(|chosen| !known.contains(chosen)).collect();
        known.extend(unknown);
        known
    });
    let signatures = texts(SignatureStatus::ALL);
    let handlers = texts(Handler::ALL);
    let providers = texts(&list.read_untracked().providers);
    let limit = move || Some(filter.read().limit).filter(|limit| *limit != DEFAULT_LIMIT).map(|it| it.to_string());
    view! {
        <form class="filters" role="search" aria-label="Deliveries" action=DELIVERIES node_ref=form on:input=on_input>
            <div class="cluster">
                <div class="search">
                    <Icon glyph=Glyph::Search />
                    <input
                        id="q"
                        type="search"
                        name="q"
                        aria-label="Search deliveries"
                        placeholder="An email, or any part of an id"
                        autocomplete="off"
                        value=move || filter.read().q.first().cloned().unwrap_or_default()
                    />
                </div>
                <Periods filter />
                <label class="button more">
                    <input type="checkbox" checked=move || has_folded_filters(&filter.read()) />
                    "More"
                </label>
                <label class="check folded">
                    <input type="checkbox" name="errors" value="true" checked=move || filter.read().errors />
                    "Errors only"
                </label>
                <button class="button folded unscripted">"Apply"</button>
                <a class="button folded" href=DELIVERIES data-noscroll>
                    "Clear"
                </a>
            </div>
            <div class="controls folded">
                <Choice
                    filter
                    name="signatureStatus"
                    label="Signature"
                    choices=signatures
                    chosen=|it| texts(&it.signature_status)
                />
                <Choice filter name="handler" label="Handler" choices=handlers chosen=|it| texts(&it.handler) />
                <Choice filter name="provider" label="Provider" choices=providers chosen=|it| texts(&it.provider) />
                <Choice
                    filter
                    name="eventType"
                    label="Event type"
                    choices=event_types
                    chosen=|it| texts(&it.event_type)
                />
                <Bound filter name="from" label="From (UTC)" chosen=|it| it.from />
                <Bound filter name="to" label="To (UTC)" chosen=|it| it.to />
            </div>
            <input type="hidden" name="limit" value=limit />
        </form>
    }
}

/// On a phone the other filters are folded away, but never while one applies that nothing else shows.
fn has_folded_filters(filter: &Filter) -> bool {
    !filter.handler.is_empty() || !filter.provider.is_empty() || !filter.event_type.is_empty() || filter.to.is_some()
}

#[component]
fn Choice(
    filter: Memo<Filter>,
    name: &'static str,
    label: &'static str,
    #[prop(into)] choices: Signal<Vec<String>>,
    chosen: fn(&Filter) -> Vec<String>,
) -> impl IntoView {
    let options = move || {
        let chosen = chosen(&filter.read());
        let option = |value: String| {
            let label = if value.is_empty() { "Any".to_owned() } else { value.clone() };
            // The attribute is only the default: it has no effect on an option that someone has picked before.
            let selected = chosen.contains(&value) || chosen.is_empty() && value.is_empty();
            view! {
                <option value=value selected=selected prop:selected=selected>
                    {label}
                </option>
            }
        };
        [String::new()].into_iter().chain(choices.get()).map(option).collect_view()
    };
    // Only an address can ask for several.
    let has_several = move || chosen(&filter.read()).len() > 1;
    view! {
        <Labelled id=name label>
            <select id=name name=name multiple=has_several>
                {options}
            </select>
        </Labelled>
    }
}

#[component]
fn Bound(
    filter: Memo<Filter>,
    name: &'static str,
    label: &'static str,
    chosen: fn(&Filter) -> Option<Time>,
) -> impl IntoView {
    let value = move || chosen(&filter.read()).map(words::field_time).unwrap_or_default();
    view! {
        <Labelled id=name label>
            <input id=name type="datetime-local" name=name step="any" value=value />
        </Labelled>
    }
}
