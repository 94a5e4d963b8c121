//! The way from an account to the replay form.

use billing::access::Lookup;

use crate::{Fields, prelude::*};

/// The replay form, filled in with these names. Of two of a kind, the later one counts.
pub fn replay_address(names: impl IntoIterator<Item = Lookup>) -> String {
    let mut known = Fields::default();
    names.into_iter().for_each(|name| known.set(name.field(), name.value()));
    paths::join(paths::REPLAY, &known.to_query())
}

#[component]
pub fn Support(lookup: Lookup, emails: Vec<String>, related: Vec<Lookup>) -> impl IntoView {
    let names = emails.into_iter().take(1).map(Lookup::Email).chain(related).chain([lookup]);
    view! {
        <Panel title="Missing a subscription?">
            <p class="muted">"If it exists in Paddle and a refresh doesn't bring it, you can state it yourself."</p>
            <Link href=replay_address(names) text="Replay a subscription" />
        </Panel>
    }
}
