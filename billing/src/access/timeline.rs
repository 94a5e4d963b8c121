//! How access came to be what it is.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Clock, Entitlement, Lookup, Reason, Rules};
use crate::{Time, fact::Fact};

/// A change to one entitlement's reason, items or plans.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Change {
    /// The subscription, purchase or grant.
    pub id: String,
    pub app_key: Option<String>,
    /// `null` if the account did not have it before.
    pub from: Option<Reason>,
    /// `null` if it left the account. The same as `from` if only the items or plans changed.
    pub to: Option<Reason>,
}

/// An event, or a moment at which the clock alone changed access.
pub struct Step<'a> {
    pub at: Time,
    pub fact: Option<&'a Fact>,
    pub changes: Vec<Change>,
}

pub fn changes(before: &[Entitlement], after: &[Entitlement]) -> Vec<Change> {
    fn keyed(list: &[Entitlement]) -> std::collections::BTreeMap<(&str, &Option<String>), &Entitlement> {
        list.iter().map(|it| ((it.holding_id(), &it.app_key), it)).collect()
    }
    let (before, after) = (keyed(before), keyed(after));
    let keys = before.keys().filter(|key| !after.contains_key(key)).chain(after.keys());
    keys.filter_map(|key| {
        let (old, new) = (before.get(key), after.get(key));
        let [was, is] = [old, new].map(|it| it.map(|it| (it.reason, &it.items, &it.plans, &it.features, &it.limits)));
        (was != is).then(|| Change {
            id: key.0.to_owned(),
            app_key: key.1.clone(),
            from: old.map(|it| it.reason),
            to: new.map(|it| it.reason),
        })
    })
    .collect()
}

/// Between two events. Where more end than that, the last step tells of all the rest.
const MAX_CLOCK_STEPS: usize = 3;

impl<'a> Rules<'a> {
    /// The steps of `facts[shown]`, and those of the clock up to the next event or `now`. `facts` is in
    /// [`Fact::order`]. Each step costs one evaluation, so callers show a long history a page at a time.
    pub fn timeline(self, facts: &'a [Fact], shown: Range<usize>, lookup: &Lookup, now: Time) -> Vec<Step<'a>> {
        let after = |count: usize, time| self.access(&facts[..count], lookup, Clock::Now(time)).entitlements;
        let mut steps = Vec::new();
        let mut state = facts.get(shown.start).map(|first| after(shown.start, first.occurred_at)).unwrap_or_default();
        for (index, fact) in facts.iter().enumerate().take(shown.end).skip(shown.start) {
            let horizon = facts.get(index + 1).map_or(now, |next| next.occurred_at);
            let (mut next, mut clock_steps) = (Some((fact.occurred_at, Some(fact))), 0);
            while let Some((at, fact)) = next {
                let new_state = after(index + 1, at);
                steps.push(Step { at, fact, changes: changes(&state, &new_state) });
                state = new_state;
                let ends = state
                    .iter()
                    .flat_map(|it| [it.changes_at(), it.until])
                    .flatten()
                    .filter(|end| at < *end && *end <= horizon);
                clock_steps += 1;
                let end = if clock_steps < MAX_CLOCK_STEPS { ends.min() } else { ends.max() };
                next = end.filter(|_| clock_steps <= MAX_CLOCK_STEPS).map(|end| (end, None));
            }
        }
        steps
    }
}
