//! The last hour, day, week and month, each a link to a start that can be shared.

use billing::{DAY, HOUR, MINUTE};
use wire::Filter;

use crate::{browser::Console, prelude::*};

const PERIODS: [(&str, Option<i64>); 5] =
    [("All", None), ("Hour", Some(HOUR)), ("Day", Some(DAY)), ("Week", Some(7 * DAY)), ("Month", Some(30 * DAY))];

#[component]
pub fn Periods(filter: Memo<Filter>) -> impl IntoView {
    let clock = Console::get().clock;
    let period = move |(name, length): (&'static str, Option<i64>)| {
        let from = move || length.map(|length| (clock.now() - length).floor(MINUTE));
        let href = move || paths::deliveries(&Filter { from: from(), to: None, page: 1, ..filter.get() });
        let is_chosen = move || match (filter.read().from, from().zip(length)) {
            // The start stays where it was while time goes on.
            (Some(chosen), Some((from, length))) => (from - chosen).abs() <= length / 4,
            (chosen, period) => chosen.is_none() && period.is_none(),
        };
        let current = move || (filter.read().to.is_none() && is_chosen()).then_some("true");
        let label =
            if length.is_some() { format!("Last {}", name.to_ascii_lowercase()) } else { "All time".to_owned() };
        view! {
            <a href=href aria-current=current aria-label=label data-noscroll>
                {name}
            </a>
        }
    };
    view! {
        <nav class="segments" aria-label="Period">
            {PERIODS.into_iter().map(period).collect_view()}
        </nav>
    }
    .into_any()
}
