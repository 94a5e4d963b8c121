//! Keeps a page fresh without moving what is being read.

use std::time::Duration;

use leptos::{prelude::*, task::spawn_local};

use super::{Console, Reload};
use crate::Problem;

const SECOND: Duration = Duration::from_secs(1);
/// Matches while a redraw would take something from under the pointer, the keyboard or the eye.
const IN_USE: &str =
    ".steady:hover, .steady :focus-visible, dialog[open], main form[method=post] :is(input, select, textarea):focus";

/// Runs `step` once a `period` for as long as the caller is shown, in a tab that is in sight.
fn while_visible(period: Duration, step: impl Fn() + Copy + 'static) {
    let tick = move || {
        if !document().hidden() {
            step();
        }
    };
    Effect::new(move || {
        if let Ok(timer) = set_interval_with_handle(tick, period) {
            on_cleanup(move || timer.clear());
        }
    });
}

/// As [`while_visible`], except while the page is loading or in use.
fn when_idle(console: Console, period: Duration, step: impl Fn() + Copy + 'static) {
    while_visible(period, move || {
        if !matches!(document().query_selector(IN_USE), Ok(Some(_))) && !console.busy.get_untracked() {
            step();
        }
    });
}

/// Reloads the caller's page, which is waiting for something to finish.
pub fn poll() {
    poll_every(SECOND);
}

pub fn poll_every(period: Duration) {
    let console = Console::get();
    when_idle(console, period, move || console.reload.set(Reload::Background));
}

#[derive(Clone, Copy, PartialEq)]
pub enum Connection {
    Connecting,
    Open,
    Paused,
}

/// The deliveries that match `query`, up to a position in the log.
#[derive(Clone, PartialEq)]
pub struct Listed {
    pub query: String,
    pub position: i64,
}

/// Asks each second how many deliveries have arrived. They are shown only while the list is at its top and left alone.
///
/// It holds no stream open: a browser has six connections to a server for all its tabs.
#[derive(Clone, Copy)]
pub struct Tail {
    pub paused: RwSignal<bool>,
    /// How many have arrived and are not in the list yet.
    pub waiting: RwSignal<i64>,
    is_answered: RwSignal<bool>,
}

impl Tail {
    /// `listed` is `None` where new deliveries would not appear. `count` gives how many match after a position, and where
    /// the log ends.
    pub fn start<F>(listed: Memo<Option<Listed>>, count: fn(String, i64) -> F) -> Self
    where
        F: Future<Output = Result<(i64, i64), Problem>> + 'static,
    {
        let console = Console::get();
        let tail = Self { paused: RwSignal::new(false), waiting: RwSignal::new(0), is_answered: RwSignal::new(false) };
        let (counted, is_asking) = (StoredValue::new(None::<Listed>), StoredValue::new(false));
        let ask = move || {
            let Some(asked) = counted.get_value().filter(|_| !is_asking.get_value()) else { return };
            is_asking.set_value(true);
            spawn_local(async move {
                let reply = count(asked.query.clone(), asked.position).await;
                // The page may be gone, or show another list.
                if is_asking.try_set_value(false).is_some() || counted.get_value().as_ref() != Some(&asked) {
                    return;
                }
                tail.is_answered.set(reply.is_ok());
                match reply {
                    Ok((arrived, position)) => {
                        counted.set_value(Some(Listed { position, ..asked }));
                        tail.waiting.update(|waiting| *waiting += arrived);
                    }
                    Err(problem) if problem.needs_login() => console.report(problem),
                    Err(_) => {}
                }
            });
        };
        Effect::new(move || {
            counted.set_value(listed.get());
            tail.waiting.set(0);
            ask();
        });
        while_visible(SECOND, ask);
        when_idle(console, SECOND, move || {
            let at_top = window().scroll_y().is_ok_and(|scrolled| scrolled < 1.0);
            if at_top && tail.waiting.get_untracked() > 0 && !tail.paused.get_untracked() {
                console.reload.set(Reload::Background);
            }
        });
        tail
    }

    pub fn connection(self) -> Connection {
        match (self.paused.get(), self.is_answered.get()) {
            (true, _) => Connection::Paused,
            (false, true) => Connection::Open,
            (false, false) => Connection::Connecting,
        }
    }
}
