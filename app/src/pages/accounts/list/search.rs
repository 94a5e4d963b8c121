//! A plain GET form. With WASM it submits itself as it is typed into.

use wire::StandingFilter;

use crate::{
    Fields,
    browser::{Step, use_live_form},
    prelude::*,
};

#[component]
pub fn Search(filter: Memo<StandingFilter>) -> impl IntoView {
    let (form, on_input) = use_live_form(move |query| {
        let (shown, entered) = (filter.get(), StandingFilter::parse(query).ok()?);
        let refines_search = !shown.q.is_empty() && !entered.q.is_empty();
        ((&shown.q, shown.ends_before) != (&entered.q, entered.ends_before))
            .then(|| Step { address: paths::accounts(&entered), refines_search })
    });
    let facets = move || {
        let others = StandingFilter { q: Vec::new(), ends_before: None, after: None, ..filter.get() };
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
                    placeholder="Name, company, email, id or invoice"
                    autocomplete="off"
                    value=move || filter.read().q.first().cloned().unwrap_or_default()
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
