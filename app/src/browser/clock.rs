//! The time, and the viewer's time zone. The server knows no zone, so its pages are in UTC until the WASM takes over.

use std::time::Duration;

use billing::{MINUTE, Time};
use leptos::prelude::*;
use web_sys::js_sys::Date;

#[derive(Clone, Copy)]
pub struct Clock {
    now: RwSignal<Time>,
    in_browser: RwSignal<bool>,
}

impl Clock {
    pub(super) fn start(now: Time) -> Self {
        let clock = Self { now: RwSignal::new(now), in_browser: RwSignal::new(false) };
        Effect::new(move || {
            let tick = move || clock.now.set(Time::from_micros(Date::now() as i64 * 1000));
            tick();
            set_interval(tick, Duration::from_secs(20));
            clock.in_browser.set(true);
        });
        clock
    }

    pub fn now(self) -> Time {
        self.now.get()
    }

    pub fn in_browser(self) -> bool {
        self.in_browser.get()
    }

    /// How far the viewer's clocks were ahead of UTC at that time, in microseconds.
    pub fn offset_at(self, at: Time) -> i64 {
        if self.in_browser() {
            -(Date::new(&(at.millis() as f64).into()).get_timezone_offset() as i64) * MINUTE
        } else {
            0
        }
    }
}
