//! Getting events that never arrived.

mod replay;
mod sync;

use self::{
    replay::ReplayPanel,
    sync::{SyncPanel, read_sync_status},
};
use crate::prelude::*;

#[component]
pub fn Recovery() -> impl IntoView {
    view! {
        <Title text="Recovery" />
        <div class="stack">
            <Heading title="Recovery" lead="A log only shows what came. Find what didn't." />
            <Loaded read=read_sync_status let:status>
                <SyncPanel status />
                <ReplayPanel />
            </Loaded>
        </div>
    }
}
