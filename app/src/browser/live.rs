//! Keeps a page fresh without moving what is being read.

use std::time::Duration;

use leptos::prelude::*;

use super::{Console, Reload};

/// Matches while a redraw would take something from under the pointer, the keyboard or the eye.
const IN_USE: &str = ".steady:hover, .steady :focus-visible, dialog[open], main form[method=post] input:focus";

/// Runs `step` once a second for as long as the caller is shown, except while the page is loading or in use.
fn when_idle(console: Console, step: impl Fn() + Copy + 'static) {
    let tick = move || {
        let in_use = document().hidden() || matches!(document().query_selector(IN_USE), Ok(Some(_)));
        if !in_use && !console.busy.get_untracked() {
            step();
        }
    };
    Effect::new(move || {
        if let Ok(timer) = set_interval_with_handle(tick, Duration::from_secs(1)) {
            on_cleanup(move || timer.clear());
        }
    });
}

/// Reloads the caller's page, which is waiting for something to finish.
pub fn poll() {
    let console = Console::get();
    when_idle(console, move || console.reload.set(Reload::Background));
}

#[derive(Clone, Copy, PartialEq)]
pub enum Connection {
    Connecting,
    Open,
    Paused,
}

/// Follows the stream of deliveries. Arrivals are counted, and shown only while the list is at its top and left alone.
#[derive(Clone, Copy)]
pub struct Tail {
    pub paused: RwSignal<bool>,
    /// The log positions of what has arrived and is not in the list yet.
    arrivals: RwSignal<Vec<i64>>,
    open: RwSignal<bool>,
}

impl Tail {
    /// `stream` is the address to follow, or `None` where new deliveries would not appear. `listed` is the position in
    /// the log that the list reaches.
    pub fn start(stream: Memo<Option<String>>, listed: Memo<i64>) -> Self {
        let console = Console::get();
        let tail = Self { paused: RwSignal::new(false), arrivals: RwSignal::default(), open: RwSignal::new(false) };
        Effect::new(move || {
            let listed = listed.get();
            tail.arrivals.write().retain(|position| *position > listed);
        });
        when_idle(console, move || {
            let at_top = window().scroll_y().is_ok_and(|scrolled| scrolled < 1.0);
            if at_top && !tail.arrivals.read_untracked().is_empty() && !tail.paused.get_untracked() {
                console.reload.set(Reload::Background);
            }
        });
        Effect::new(move || {
            tail.open.set(false);
            if let Some(address) = stream.get() {
                tail.follow(address, listed);
            }
        });
        tail
    }

    pub fn waiting(self) -> i64 {
        self.arrivals.read().len() as i64
    }

    pub fn connection(self) -> Connection {
        match (self.paused.get(), self.open.get()) {
            (true, _) => Connection::Paused,
            (false, true) => Connection::Open,
            (false, false) => Connection::Connecting,
        }
    }

    #[cfg(not(feature = "hydrate"))]
    fn follow(self, _: String, _: Memo<i64>) {}

    /// Counts arrivals until the current effect runs again.
    #[cfg(feature = "hydrate")]
    fn follow(self, address: String, listed: Memo<i64>) {
        use futures_util::{StreamExt, future::abortable, stream::select};
        use gloo_net::eventsource::futures::EventSource;

        /// Bounds the memory of a tab that is left paused.
        const MAX_COUNTED: usize = 10_000;

        let (listening, handle) = abortable(async move {
            let listed = move || listed.get_untracked();
            let mut after = listed();
            loop {
                let Ok(mut source) = EventSource::new(&format!("{address}&after={after}")) else { return };
                let [Ok(opened), Ok(failed), Ok(delivered)] =
                    ["open", "error", "delivery"].map(|it| source.subscribe(it))
                else {
                    return;
                };
                // The browser reconnects by itself after a dropped connection, but gives up after an error page.
                let mut events = select(select(opened, failed), delivered);
                while let Some(Ok((kind, message))) = events.next().await {
                    self.open.set(kind != "error");
                    if kind == "delivery" {
                        after = message.last_event_id().parse().unwrap_or(after);
                        let mut arrivals = self.arrivals.write();
                        arrivals.truncate(MAX_COUNTED - 1);
                        arrivals.extend((after > listed()).then_some(after));
                    }
                }
                self.open.set(false);
                _ = web_sys::js_sys::Promise::new(&mut |wake, _| {
                    _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&wake, 3000);
                })
                .await;
            }
        });
        on_cleanup(move || handle.abort());
        leptos::task::spawn_local(async move { _ = listening.await });
    }
}
