//! Getting events that never arrived.

mod replay;
mod sync;

pub use self::{replay::Replay, sync::Recovery};
use crate::prelude::*;

const TABS: [(&str, &str); 2] = [(paths::RECOVERY, "Sync"), (paths::REPLAY, "Replay a subscription")];

/// The heading and the tabs above the page at `path`.
#[component]
fn RecoveryTab(path: &'static str, children: Children) -> impl IntoView {
    view! {
        <Title text="Recovery" />
        <div class="stack">
            <Tabs
                section="Recovery"
                lead="A log only shows what came. Find what didn't."
                tabs=TABS.to_vec()
                current=path
            />
            {children()}
        </div>
    }
    .into_any()
}
