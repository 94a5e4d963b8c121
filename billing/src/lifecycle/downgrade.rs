//! How a change of items is billed, and what the buyer keeps.

use super::{Billing, Change, Decision, Keep, Refusal, Situation, Write};
use crate::{
    access::Reason,
    catalog::{App, Downgrades},
    fact::{Item, Kept, Status},
    offer::Cycle,
    selection::{Selection, same_items},
};

impl<'a> Situation<'a> {
    pub(super) fn change(&self, change: &Change) -> Result<Decision, Refusal> {
        let app = self.changeable_app()?;
        let (items, cycle) = self.items_after(app, change)?;
        let (current, period_end) = (&self.subscription.items, self.subscription.period_end);
        if same_items(&items, current) {
            return Ok(Decision::default());
        }
        let fits = |base: &[Item], of: Option<Cycle>| cycle == of && is_within(app, &items, base);
        let wants_to_keep = app.downgrades == Downgrades::AtPeriodEnd && fits(current, self.subscription.cycle);
        let (billing, keep, waits) = match (self.waiting(), period_end) {
            _ if self.status() == Status::Trialing => (Billing::Unbilled, None, false),
            (Some(kept), _) if !fits(&kept.items, kept.cycle) => return Err(Refusal::ChangePending),
            (Some(kept), _) => {
                let is_back = |app| same_items(listed(app, &items), listed(app, &kept.items));
                (Billing::Unbilled, self.apps.iter().all(is_back).then_some(Keep::Restore), !is_back(app))
            }
            (None, Some(until)) if wants_to_keep => {
                let kept = Kept { items: current.clone(), cycle, until };
                let stands = self.kept.is_some_and(|it| it.until == until && same_items(&it.items, current));
                (Billing::Unbilled, (!stands).then_some(Keep::Start(kept)), true)
            }
            (None, _) => (Billing::Prorated, self.kept.map(|_| Keep::End), false),
        };
        Ok(Decision { keep, writes: vec![Write::Items { items, billing }], waits })
    }

    /// Unbilled, as the money has gone back already. It only ever takes away, and only what that one change added.
    pub(super) fn undo_refunded_change(&self) -> Result<Decision, Refusal> {
        let (current, refunded) = (self.subscription, self.own().map(|it| it.terms.refunded_changes.len()).max());
        if refunded.unwrap_or(0) == 0 {
            return Ok(Decision::default());
        }
        let previous = self.previous.filter(|previous| {
            let unlisted = |items: &'a [Item]| items.iter().filter(|item| !self.apps.iter().any(|app| app.lists(item)));
            refunded == Some(1)
                && (previous.cycle, previous.period_end) == (current.cycle, current.period_end)
                && self.apps.iter().all(|app| is_within(app, &previous.items, &current.items))
                && same_items(unlisted(&previous.items), unlisted(&current.items))
                && self.own().all(|it| it.terms.ends_with_refunded_change)
        });
        let unclear = "It is not clear which items that change added, or it moved a date. Undo it at the provider.";
        let items = previous.ok_or_else(|| Refusal::because(unclear))?.items.clone();
        Ok(Decision { writes: vec![Write::Items { items, billing: Billing::Unbilled }], ..Decision::default() })
    }

    /// What is kept, while a downgrade from it waits for the period's end.
    ///
    /// Going back to it is free, so it must be of this very period, and must cover what the subscription has. Someone
    /// who has since paid for more, outside Paidup, is waiting for nothing.
    pub fn waiting(&self) -> Option<&'a Kept> {
        let current = self.subscription;
        self.kept.filter(|kept| {
            let differs = |app| !same_items(listed(app, &current.items), listed(app, &kept.items));
            current.period_start.is_none_or(|start| start < kept.until)
                && current.cycle == kept.cycle
                && self.apps.iter().any(differs)
                && self.apps.iter().all(|app| is_within(app, &current.items, &kept.items))
        })
    }

    /// As [`Self::waiting`], if it is the asking app's items that wait, and the subscription gives them.
    pub fn kept_of_app(&self) -> Option<&'a Kept> {
        let (app, kept) = (self.app?, self.waiting()?);
        let differs = !same_items(listed(app, &self.subscription.items), listed(app, &kept.items));
        (differs && self.own().any(|it| it.active)).then_some(kept)
    }

    fn changeable_app(&self) -> Result<&'a App, Refusal> {
        let has = |reason| self.own().any(|it| it.reason == reason);
        let why = match (self.status(), self.app) {
            (Status::PastDue, _) => return Err(Refusal::PastDue),
            (Status::Paused, _) => "The subscription is paused. Resume it before you change it.",
            // Credit for the old plan would give back money that the buyer has had back already.
            _ if has(Reason::Refunded) => "The subscription's payment was refunded, so it can't be changed.",
            _ if has(Reason::Chargeback) => "The subscription's payment is disputed, so it can't be changed.",
            (_, Some(app)) if !app.lists_nothing() => return Ok(app),
            _ => "The catalog lists no price of the app, so there is nothing to change to.",
        };
        Err(Refusal::because(why))
    }
}

fn listed<'i>(app: &'i App, items: &'i [Item]) -> impl Iterator<Item = &'i Item> {
    items.iter().filter(|item| app.lists(item))
}

fn is_within(app: &App, items: &[Item], base: &[Item]) -> bool {
    Selection::new(app, items).is_within(&Selection::new(app, base))
}
