//! What a buyer keeps of one app after a downgrade that was not billed.

use super::Situation;
use crate::{
    catalog::App,
    fact::{Item, Kept},
    selection::{Selection, is_within},
};

impl<'a> Situation<'a> {
    /// All that is paid for of the asking app, while that is more than the subscription has.
    ///
    /// Going back to it is free, so it must be of this very period. It includes what was bought outside Paidup since.
    pub fn waiting(&self) -> Option<Kept> {
        let (app, current) = (self.app?, self.subscription);
        let kept = self.kept_by(app).last().filter(|kept| {
            let is_this_period = match current.period_start {
                Some(_) => current.period_start == kept.period_start,
                None => current.period_end <= Some(kept.until),
            };
            is_this_period && current.cycle == kept.cycle
        })?;
        let items = larger(app, &kept.items, &current.items);
        (!is_within(app, &items, &current.items)).then(|| Kept { items, ..kept.clone() })
    }

    /// Oldest first.
    pub(super) fn kept_by(&self, app: &'a App) -> impl Iterator<Item = &'a Kept> {
        self.kept.iter().filter(|kept| kept.items.iter().any(|item| app.lists(item)))
    }

    /// Only the app's own items, so that another app on the same subscription is changed by its own rules.
    pub(super) fn present_as_kept(&self, app: &App) -> Option<Kept> {
        let current = self.subscription;
        let items = larger(app, &current.items, &[]);
        Some(Kept { items, cycle: current.cycle, period_start: current.period_start, until: current.period_end? })
    }
}

/// The app's items of `kept`, but for a plan or an add-on of which `current` has more.
fn larger(app: &App, kept: &[Item], current: &[Item]) -> Vec<Item> {
    let (old, new) = (Selection::new(app, kept), Selection::new(app, current));
    let mut items = if new.has_plan_within(&old) { &old.main } else { &new.main }.clone();
    for plan in &app.plans {
        let [had, has] = [&old, &new].map(|it| it.add_ons.get(&*plan.plan_key));
        let source = if had < has { current } else { had.map_or(&[][..], |_| kept) };
        items.extend(source.iter().filter(|item| app.plan_of(item) == Some(plan)));
    }
    items.into_iter().cloned().collect()
}
