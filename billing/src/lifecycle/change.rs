//! How a change of items is billed.

use std::collections::BTreeSet;

use super::{Billing, Change, Decision, Refusal, Situation, Write};
use crate::{
    access::Reason,
    catalog::{App, Downgrades},
    fact::{Item, Kept, Status},
    offer::Cycle,
    selection::{added, is_within, same_items},
};

impl<'a> Situation<'a> {
    pub(super) fn change(&self, change: &Change) -> Result<Decision, Refusal> {
        let (app, current) = (self.changeable_app()?, self.subscription);
        let (items, cycle) = self.items_after(app, change)?;
        if same_items(&items, &current.items) {
            return Ok(Decision::default());
        }
        let sending = |billing| Decision::sending(Write::Items { items: items.clone(), billing });
        let fits = |base: &[Item], of: Option<Cycle>| cycle == of && is_within(app, &items, base);
        let equals = |base: &[Item], of| fits(base, of) && is_within(app, base, &items);
        let keeping = |kept: Kept| {
            let start = Some(kept).filter(|kept| !self.kept.contains(kept));
            Decision { start, waits: true, ..sending(Billing::Unbilled) }
        };
        let has_refunded_change = self.refunded_changes() > 0;
        let keeps = app.downgrades == Downgrades::AtPeriodEnd && !has_refunded_change;
        Ok(match (self.waiting(), self.present_as_kept(app)) {
            _ if self.status() == Status::Trialing => sending(Billing::Unbilled),
            (Some(paid), _) if equals(&paid.items, paid.cycle) => {
                let restored = self.kept_by(app).filter(|kept| is_within(app, &kept.items, &items));
                Decision { end_after: restored.cloned().collect(), ..sending(Billing::Unbilled) }
            }
            (Some(paid), _) if fits(&paid.items, paid.cycle) => keeping(paid),
            (Some(_), _) => return Err(Refusal::ChangePending),
            // The money for it has gone back already.
            _ if self.before_refunded_change().is_some_and(|items| equals(items, current.cycle)) => {
                sending(Billing::Unbilled)
            }
            (None, Some(kept)) if keeps && fits(&current.items, current.cycle) => keeping(kept),
            (None, _) => Decision {
                end_before: self.kept_by(app).cloned().collect(),
                must_not_credit: has_refunded_change,
                ..sending(Billing::Prorated)
            },
        })
    }

    pub(super) fn undo_refunded_change(&self) -> Result<Decision, Refusal> {
        let unclear = "It is not clear which items that change added, or it moved a date. Undo it at the provider.";
        match self.before_refunded_change() {
            Some(items) => Ok(Decision::sending(Write::Items { items: items.to_vec(), billing: Billing::Unbilled })),
            None if self.refunded_changes() == 0 => Ok(Decision::default()),
            None => Err(Refusal::because(unclear)),
        }
    }

    /// How many of this period's changes were refunded, and still stand.
    fn refunded_changes(&self) -> usize {
        self.own().map(|it| it.terms.refunded_changes.len()).max().unwrap_or(0)
    }

    /// Its items from before, if its last change is the only refunded one, and only added to them.
    fn before_refunded_change(&self) -> Option<&'a [Item]> {
        let (current, previous) = (self.subscription, self.previous?);
        let unlisted = |items: &'a [Item]| items.iter().filter(|item| !self.apps.iter().any(|app| app.lists(item)));
        let prices = |items: &[Item]| items.iter().map(|it| it.price_id.clone()).collect::<BTreeSet<_>>();
        let is_clear = self.refunded_changes() == 1
            && self.own().any(|it| prices(&it.terms.refunded_items) == prices(&added(&current.items, &previous.items)))
            && !added(&current.items, &previous.items).is_empty()
            && (previous.cycle, previous.period_end) == (current.cycle, current.period_end)
            && self.apps.iter().all(|app| is_within(app, &previous.items, &current.items))
            && same_items(unlisted(&previous.items), unlisted(&current.items));
        is_clear.then_some(&previous.items)
    }

    fn changeable_app(&self) -> Result<&'a App, Refusal> {
        let why = match (self.status(), self.app) {
            (Status::PastDue, _) => return Err(Refusal::PastDue),
            (Status::Paused, _) => "The subscription is paused. Resume it before you change it.",
            // Credit for the old plan would give back money that the buyer has had back already.
            _ if self.own().any(|it| it.reason == Reason::Refunded || it.terms.is_period_refunded) => {
                "The payment for this period was refunded, so the subscription can't be changed."
            }
            _ if self.own().any(|it| it.reason == Reason::Chargeback) => {
                "The subscription's payment is disputed, so it can't be changed."
            }
            (_, Some(app)) if !app.lists_nothing() => return Ok(app),
            _ => "The catalog lists no price of the app, so there is nothing to change to.",
        };
        Err(Refusal::because(why))
    }
}
