//! A plain GET form. With WASM it submits itself as it is changed.

use std::time::Duration;

use billing::{Handler, Provider, Time};
use leptos::{html, prelude::*};
use wire::{DEFAULT_LIMIT, Filter, SignatureStatus};

use crate::{
    browser::{Console, form_address},
    routes::{self, DELIVERIES},
    ui::*,
};

const TYPING_PAUSE: Duration = Duration::from_millis(200);

pub fn view(console: Console, filter: Memo<Filter>) -> AnyView {
    let form = NodeRef::<html::Form>::new();
    let entered = move || {
        let address = form_address(&form.try_get_untracked()??);
        Filter::parse(routes::split(&address).1).ok()
    };
    let differs = move |entered: &Filter| *entered != Filter { page: 1, ..filter.get_untracked() };
    let apply = move || {
        if let Some(entered) = entered().filter(differs) {
            // One search is one step of the history, however many letters it took.
            let before = filter.get_untracked();
            let refined = before.q.is_some() && entered.q.is_some() && before.q != entered.q;
            console.go(&routes::deliveries(&entered), refined);
        }
    };
    let timer = StoredValue::new(None::<TimeoutHandle>);
    let on_input = move |_| {
        if let Some(running) = timer.get_value() {
            running.clear();
        }
        timer.set_value(set_timeout_with_handle(apply, TYPING_PAUSE).ok());
    };
    // The controls' defaults follow the address, so a reset is all that Back, a tile or the chart needs.
    Effect::new(move |hydrated: Option<()>| {
        filter.track();
        if hydrated.is_some() && entered().is_some_and(|entered| differs(&entered)) {
            form.get_untracked().inspect(|form| form.reset());
        }
    });

    let event_types = Memo::new(move |_| {
        let mut known = console.page.read().list().map(|list| list.status.event_types.clone()).unwrap_or_default();
        known.extend(filter.get().event_type.filter(|chosen| !known.contains(chosen)));
        known
    });
    let signatures = || SignatureStatus::ALL.iter().map(ToString::to_string).collect();
    let handlers = || Handler::ALL.iter().map(ToString::to_string).collect();
    let providers = || Provider::ALL.iter().map(ToString::to_string).collect();
    let controls = vec![
        select(filter, "signatureStatus", "Signature", Box::new(signatures), |it| Some(it.signature_status?.as_str())),
        select(filter, "handler", "Handler", Box::new(handlers), |it| Some(it.handler?.as_str())),
        select(filter, "provider", "Provider", Box::new(providers), |it| Some(it.provider?.as_str())),
        select(filter, "eventType", "Event type", Box::new(move || event_types.get()), |it| it.event_type.as_deref()),
        moment(filter, "from", "From (UTC)", |it| it.from),
        moment(filter, "to", "To (UTC)", |it| it.to),
    ];
    let limit = move || Some(filter.read().limit).filter(|limit| *limit != DEFAULT_LIMIT).map(|it| it.to_string());
    view! {
        <form class="filters" role="search" aria-label="Deliveries" action=DELIVERIES node_ref=form on:input=on_input>
            <div class="cluster">
                <div class="search">
                    {Icon::Search.view()}
                    <input
                        id="q"
                        type="search"
                        name="q"
                        aria-label="Search deliveries"
                        placeholder="Search any part of an event, customer, subscription, transaction or org id"
                        autocomplete="off"
                        value=move || filter.get().q.unwrap_or_default()
                    />
                </div>
                <label class="check">
                    <input type="checkbox" name="errors" value="true" checked=move || filter.read().errors />
                    "Errors only"
                </label>
                <button class="button unscripted">"Apply"</button>
                <a class="button" href=DELIVERIES data-noscroll>
                    "Clear"
                </a>
            </div>
            <div class="controls">{controls}</div>
            <input type="hidden" name="limit" value=limit />
        </form>
    }
    .into_any()
}

type Choices = Box<dyn Fn() -> Vec<String> + Send + Sync>;

fn select(
    filter: Memo<Filter>,
    name: &'static str,
    label: &'static str,
    choices: Choices,
    chosen: fn(&Filter) -> Option<&str>,
) -> AnyView {
    let options = move || {
        let any = (String::new(), "Any".to_owned());
        let choices = [any].into_iter().chain(choices().into_iter().map(|choice| (choice.clone(), choice)));
        options(choices.collect(), chosen(&filter.read()).unwrap_or_default())
    };
    labelled(
        name,
        label,
        view! {
            <select id=name name=name>
                {options}
            </select>
        }
        .into_any(),
    )
}

fn moment(
    filter: Memo<Filter>,
    name: &'static str,
    label: &'static str,
    chosen: fn(&Filter) -> Option<Time>,
) -> AnyView {
    let value = move || chosen(&filter.read()).map(words::field_time).unwrap_or_default();
    labelled(name, label, view! { <input id=name type="datetime-local" name=name step="any" value=value /> }.into_any())
}

fn labelled(id: &'static str, label: &'static str, control: AnyView) -> AnyView {
    view! {
        <div class="field">
            <label for=id>{label}</label>
            {control}
        </div>
    }
    .into_any()
}
