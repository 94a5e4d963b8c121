//! The number of accounts that need attention, for the navigation.

use leptos::task::spawn_local;

use crate::{
    browser::{Console, Reload},
    prelude::*,
};

#[server(prefix = "/console", endpoint = "attention_count", input = GetUrl)]
async fn read_attention_count() -> Result<i64, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    Ok(engine.standings.counts().await?.flagged)
}

/// Counts again on each new page, and after each form.
#[component]
pub fn AttentionCount() -> impl IntoView {
    let Console { address, reload, flagged, .. } = Console::get();
    let path = Memo::new(move |_| paths::split(&address.read()).0.to_owned());
    Effect::new(move |before: Option<String>| {
        let (path, how) = (path.get(), reload.get());
        let is_stale = match before {
            Some(before) => before != path || how != Reload::Background || path == paths::ATTENTION,
            None => flagged.get_untracked().is_none(),
        };
        if is_stale {
            spawn_local(async move {
                if let Ok(count) = read_attention_count().await {
                    flagged.set(Some(count));
                }
            });
        }
        path
    });
    move || {
        let count = flagged.get().filter(|count| *count > 0)?;
        Some(view! { <span class="count">{if count > 999 { "999+".to_owned() } else { count.to_string() }}</span> })
    }
}
