//! A plain GET form. With WASM it submits itself as it is typed into.

use std::time::Duration;

use leptos::html;
use wire::StandingFilter;

use crate::{
    Fields,
    browser::{Console, form_address},
    prelude::*,
};

const TYPING_PAUSE: Duration = Duration::from_millis(200);

#[component]
pub fn Search(filter: Memo<StandingFilter>) -> impl IntoView {
    let history = Console::get().history;
    let form = NodeRef::<html::Form>::new();
    let entered = move || {
        let address = form_address(&form.try_get_untracked()??);
        StandingFilter::parse(paths::split(&address).1).ok()
    };
    let differs = move |entered: &StandingFilter| {
        filter.with_untracked(|it| (&it.q, it.ends_before) != (&entered.q, entered.ends_before))
    };
    let apply = move || {
        if let Some(entered) = entered().filter(differs) {
            // One search is one step of the history, however many letters it took.
            let refined = filter.read_untracked().q.is_some() && entered.q.is_some();
            let address = paths::accounts(&entered);
            if refined { history.replace(&address) } else { history.push(&address) }
        }
    };
    let timer = StoredValue::new(None::<TimeoutHandle>);
    let on_input = move |_| {
        if let Some(running) = timer.get_value() {
            running.clear();
        }
        timer.set_value(set_timeout_with_handle(apply, TYPING_PAUSE).ok());
    };
    // The controls' defaults follow the address, so a reset is all that Back or a facet needs.
    Effect::new(move |hydrated: Option<()>| {
        filter.track();
        if hydrated.is_some() && entered().is_some_and(|entered| differs(&entered)) {
            form.get_untracked().inspect(|form| form.reset());
        }
    });
    let facets = move || {
        let others = StandingFilter { q: None, ends_before: None, after: None, ..filter.get() };
        let fields = Fields::parse(others.to_query().as_bytes()).0;
        fields.into_iter().map(|(name, value)| view! { <Hidden name value /> }).collect_view()
    };
    let day = move || {
        filter.read().ends_before.map(|at| billing::clip(&words::field_time(at), 10).to_owned()).unwrap_or_default()
    };
    view! {
        <form
            class="cluster"
            role="search"
            aria-label="All accounts"
            action=paths::ACCOUNTS
            node_ref=form
            on:input=on_input
        >
            <div class="search">
                <Icon glyph=Glyph::Search />
                <input
                    id="q"
                    type="search"
                    name="q"
                    aria-label="Search accounts"
                    placeholder="Any part of a name, email or id"
                    autocomplete="off"
                    value=move || filter.get().q.unwrap_or_default()
                />
            </div>
            <label class="inline">"Ends before" <input type="date" name="ends_before" value=day /></label>
            <button class="button unscripted">"Apply"</button>
            <a class="button" href=paths::ACCOUNTS data-noscroll>
                "Clear"
            </a>
            {facets}
        </form>
    }
    .into_any()
}
