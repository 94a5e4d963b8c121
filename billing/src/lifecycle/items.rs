//! The whole list of items that a change comes to. An item is replaced only if the request speaks of it.

use super::{Change, Refusal, Situation};
use crate::{
    catalog::App,
    clip,
    fact::{Item, Status},
    offer::{Cycle, Listing},
    plan::{Plan, PlanKind},
    selection::Selection,
};

/// The plan, or the app's own listing, that an item is wanted of.
struct Wanted<'a> {
    /// The request's field, for a refusal.
    field: String,
    plan: Option<&'a Plan>,
    /// The items that it replaces.
    old: Vec<&'a Item>,
    /// A price that the request names.
    named: Option<Item>,
    quantity: i64,
}

impl<'a> Situation<'a> {
    /// Also gives their cycle.
    pub(super) fn items_after(&self, app: &'a App, change: &Change) -> Result<(Vec<Item>, Option<Cycle>), Refusal> {
        let (current, plan) = (self.subscription, change.check(app)?);
        let named = change.price_id.as_deref().map(|id| self.named_price(app, id, plan)).transpose()?;
        let asked = change.interval.map(Cycle::every);
        let cycle = match &named {
            Some((_, cycle)) if asked.is_some() && asked != *cycle => {
                return Err(invalid("price_id is not billed by that interval. Give only one of the two."));
            }
            Some((_, cycle)) => *cycle,
            None => asked.or(current.cycle),
        };
        let is_new_cycle = cycle != current.cycle;
        if is_new_cycle {
            self.require_one_app("moved to another interval")?;
        }
        let main = self.wanted_plan(app, change, plan, named.map(|(item, _)| item), is_new_cycle)?;
        let all: Vec<_> = main.into_iter().chain(self.wanted_add_ons(app, change, is_new_cycle)?).collect();

        let mut items = Vec::new();
        for wanted in all.iter().filter(|it| it.quantity > 0) {
            items.push(self.item(app, wanted, cycle)?);
        }
        let is_replaced = |item: &Item| all.iter().any(|it| it.old.iter().any(|old| std::ptr::eq(*old, item)));
        let untouched: Vec<_> = current.items.iter().filter(|item| !is_replaced(item)).cloned().collect();
        if is_new_cycle && !untouched.is_empty() {
            return Err(Refusal::because(
                "The subscription has an item that is in none of the app's plans, so it can't move to another interval.",
            ));
        }
        items.extend(untouched);
        if items.is_empty() {
            return Err(Refusal::because("That would leave the subscription without any item. Cancel it instead."));
        }
        if items.iter().any(|item| item.price_id.is_none()) {
            return Err(Refusal::because("The subscription has an item without a price, which would be lost."));
        }
        // One price can give several apps.
        match self.other_apps().find(|other| !items.iter().any(|item| other.lists(item))) {
            Some(other) => Err(Refusal::because(format!("That would take {} away too.", other.title()))),
            None => Ok((items, cycle)),
        }
    }

    /// `None` if the request leaves the plan's item as it is.
    fn wanted_plan(
        &self,
        app: &'a App,
        change: &Change,
        plan: Option<&'a Plan>,
        named: Option<Item>,
        is_new_cycle: bool,
    ) -> Result<Option<Wanted<'a>>, Refusal> {
        let now = Selection::new(app, &self.subscription.items);
        let is_chosen = plan.is_some() || named.is_some();
        let plan = named.as_ref().map_or(plan.or(now.plan), |item| app.plan_of(item));
        let quantity = change.quantity.map(i64::from).or(now.quantity()).unwrap_or(1);
        let Some(old) = now.main.first() else {
            return match change.quantity {
                _ if is_chosen && self.is_billed_elsewhere(&app.app_key) => Err(Refusal::SubscriptionExists),
                _ if is_chosen => Ok(Some(Wanted { field: "quantity".into(), plan, old: now.main, named, quantity })),
                Some(_) => Err(invalid("quantity is that of a plan, and the subscription has none. Name one in plan.")),
                None => Ok(None),
            };
        };
        let has_the_price = named.as_ref().is_none_or(|it| it.price_id == old.price_id);
        if plan == now.plan && has_the_price && quantity == old.quantity && !is_new_cycle {
            return Ok(None);
        }
        if now.main.len() > 1 {
            return Err(Refusal::because(
                "The subscription has several items of the app's plans, so it is not clear which one is meant.",
            ));
        }
        Ok(Some(Wanted { field: "quantity".into(), plan, old: now.main, named, quantity }))
    }

    /// Those whose quantity or cycle changes.
    fn wanted_add_ons(&self, app: &'a App, change: &Change, is_new_cycle: bool) -> Result<Vec<Wanted<'a>>, Refusal> {
        let (items, mut all) = (&self.subscription.items, Vec::new());
        let now = Selection::new(app, items).add_ons;
        for plan in app.plans.iter().filter(|plan| plan.kind == PlanKind::AddOn) {
            let key = &plan.plan_key;
            let (has, asked) = (now.get(&**key).copied(), change.add_ons.get(key).map(|it| i64::from(*it)));
            if asked.is_some() && (has.is_none() || asked > has) && self.has_elsewhere(app, key) {
                return Err(Refusal::because(format!(
                    "The org has the add-on {key} on another subscription. Change that one, with its subscription_id."
                )));
            }
            let quantity = asked.or(has).unwrap_or(0);
            if quantity != has.unwrap_or(0) || is_new_cycle {
                let old = items.iter().filter(|item| app.plan_of(item) == Some(plan)).collect();
                all.push(Wanted { field: format!("add_ons: {key}"), plan: Some(plan), old, named: None, quantity });
            }
        }
        Ok(all)
    }

    fn has_elsewhere(&self, app: &App, add_on: &str) -> bool {
        let mut running = self.others().filter(|it| it.active || it.will_be_billed() || it.can_resume());
        running.any(|it| it.app_key.as_ref() == Some(&app.app_key) && it.plans.iter().any(|key| key == add_on))
    }

    fn item(&self, app: &'a App, wanted: &Wanted<'a>, cycle: Option<Cycle>) -> Result<Item, Refusal> {
        let Wanted { field, plan, old, named, quantity } = wanted;
        let is_of_plan = |item: &&Item| app.lists(item) && app.plan_of(item) == *plan;
        // What the buyer has, or has kept, stays at its price, even if that is no longer sold.
        let had = old.iter().copied().find(is_of_plan).filter(|_| cycle == self.subscription.cycle);
        let waiting = self.waiting().filter(|kept| kept.cycle == cycle);
        let kept = waiting.iter().flat_map(|it| &it.items).find(is_of_plan).filter(|item| self.is_active(item));
        let price = match named.as_ref().or(had).or(kept) {
            Some(price) => price.clone(),
            None => self.price_for_sale(Listing::of(app, *plan), cycle, old.first().copied())?,
        };
        let terms = self.offers.iter().chain(self.held).find(|it| price.price_id.as_ref() == Some(&it.price_id));
        match terms.and_then(|it| it.quantities.as_ref()).filter(|range| !range.contains(quantity)) {
            Some(range) => {
                let (least, most) = (range.start(), range.end());
                Err(invalid(format!("{field} would be {quantity}, and must be from {least} to {most} at that price.")))
            }
            None => Ok(Item { quantity: *quantity, ..price }),
        }
    }

    /// A provider takes no archived price back, even for a subscription that had it.
    fn is_active(&self, item: &Item) -> bool {
        self.offers.iter().any(|offer| item.price_id.as_ref() == Some(&offer.price_id))
    }

    /// The first of that cycle. A trial's own prices go with a trial, and the others with what is paid.
    fn price_for_sale(&self, listing: Listing, cycle: Option<Cycle>, old: Option<&Item>) -> Result<Item, Refusal> {
        let cycle = cycle.ok_or_else(|| Refusal::because("The subscription's interval is not known."))?;
        let for_sale = listing.for_sale(self.offers);
        let trial = self.held.first().and_then(|it| it.trial).filter(|_| self.status() == Status::Trialing);
        // An app's own prices may be of several products, and a new interval must not be another product.
        let is_another_product = |id: &_| listing.plan.is_none() && old.is_some_and(|old| old.product_id != *id);
        let fitting = for_sale.iter().filter(|it| it.cycle == Some(cycle));
        match fitting.min_by_key(|it| (is_another_product(&it.product_id), it.trial != trial)) {
            Some(offer) => Ok(offer.item()),
            None if for_sale.is_empty() && listing.has_retired_prices() => {
                let name = listing.name();
                Err(Refusal::PriceRetired(format!("{name} has only retired prices, and is no longer sold.")))
            }
            None => {
                let Cycle { interval, frequency } = cycle;
                let times = if frequency == 1 { String::new() } else { format!(" and the frequency {frequency}") };
                Err(invalid(format!("{} has no price for sale with the interval {interval}{times}.", listing.name())))
            }
        }
    }

    /// With its cycle.
    fn named_price(&self, app: &App, id: &str, plan: Option<&Plan>) -> Result<(Item, Option<Cycle>), Refusal> {
        let among = |items: &[Item], cycle| {
            let item = items.iter().find(|item| app.lists(item) && item.price_id.as_deref() == Some(id))?;
            Some((item.clone(), cycle))
        };
        let had = among(&self.subscription.items, self.subscription.cycle).or_else(|| {
            self.waiting().and_then(|kept| among(&kept.items, kept.cycle)).filter(|it| self.is_active(&it.0))
        });
        let for_sale = || Listing::all(app).flat_map(|it| it.for_sale(self.offers)).find(|it| it.price_id == id);
        let Some((item, cycle)) = had.or_else(|| for_sale().map(|offer| (offer.item(), offer.cycle))) else {
            return Err(match app.has_retired(id) {
                true => Refusal::PriceRetired(format!("The price {id} is retired, and no longer sold.")),
                false => invalid(format!("price_id: {} is not one of the app's prices for sale.", clip(id, 100))),
            });
        };
        match app.plan_of(&item) {
            _ if cycle == Some(Cycle::ONCE) => Err(invalid("price_id is a one-time price, which checkout sells.")),
            Some(own) if own.kind == PlanKind::AddOn => Err(invalid("price_id is an add-on's. Name it in add_ons.")),
            own if plan.is_some() && own != plan => Err(invalid("price_id is not one of the plan's prices.")),
            _ => Ok((item, cycle)),
        }
    }
}

fn invalid(sentence: impl Into<String>) -> Refusal {
    Refusal::Invalid(sentence.into())
}
