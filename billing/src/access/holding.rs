//! A subscription or purchase, and the entitlement that it is to each app.

use std::collections::BTreeMap;

use super::{
    Entitlement, HeldPlan, Pass, Reason, Rules, Terms,
    adjustments::{self, Gives, Revoked},
    history::{History, SubscriptionHistory},
    inheritance::ONE_CHANGE,
    ownership::Sources,
    payment::{Payment, newest_period},
    subscription,
    verdict::Verdict,
};
use crate::{
    DAY, Time,
    catalog::{App, Catalog, Link},
    fact::{About, Fact, Item, Kept, Status},
    plan::{Plan, PlanKind},
};

pub(super) struct Holding<'h, 'a> {
    id: &'a str,
    kind: Kind<'h, 'a>,
    /// Before refunds, chargebacks and the catalog are looked at.
    verdict: Verdict<'a>,
    items: &'a [Item],
    /// What a subscription was downgraded from, and has paid for until some time after now.
    kept: Vec<&'a Kept>,
    pub sources: Sources<'a>,
}

enum Kind<'h, 'a> {
    Subscription(&'h SubscriptionHistory<'a>, Vec<&'h Payment<'a>>),
    Purchase(&'h Payment<'a>),
    /// One-time items billed with or on a subscription, and the apps that the subscription has ever been for.
    Charge(&'h Payment<'a>, Vec<&'a App>),
}

/// The apps that each subscription has ever been for. They are worked out once, however many charges it has.
pub(super) type SubscribedApps<'a> = BTreeMap<&'a str, Vec<&'a App>>;

/// An app that a holding is for.
struct Target<'a> {
    app_key: Option<&'a str>,
    /// Its catalog entry, if that lists one of the items.
    listing: Option<&'a App>,
    price_is_right: bool,
}

impl<'h, 'a> Holding<'h, 'a> {
    pub fn subscription(rules: Rules<'a>, history: &'h History<'a>, id: &'a str, now: Time) -> Option<Self> {
        let subscription = history.subscriptions.get(id)?;
        let payments = history.payments_of(subscription);
        let verdict = subscription::verdict(subscription, &payments, rules.policy, now)?;
        Some(Self {
            id,
            verdict,
            kept: subscription.kept.iter().copied().filter(|it| now < it.until && verdict.reason.grants()).collect(),
            items: subscription::items(subscription, &payments),
            sources: Sources::of_subscription(history, id, rules.catalog),
            kind: Kind::Subscription(subscription, payments),
        })
    }

    pub fn purchase(
        rules: Rules<'a>,
        history: &'h History<'a>,
        payment: &'h Payment<'a>,
        subscribed: &mut SubscribedApps<'a>,
    ) -> Option<Self> {
        let (fact, transaction) = payment.completion?;
        let kind = match payment.subscription_id.and_then(|id| history.subscriptions.get_key_value(id)) {
            None if transaction.recurring_items.is_empty() => Kind::Purchase(payment),
            _ if transaction.one_time_items.is_empty() => return None,
            None => Kind::Charge(payment, rules.catalog.apps_listing(&transaction.recurring_items)),
            Some((id, it)) => {
                let work_out = || {
                    rules.catalog.apps_listing(subscription::items_ever(it, &history.payments_of(it)).iter().copied())
                };
                Kind::Charge(payment, subscribed.entry(id).or_insert_with(work_out).clone())
            }
        };
        Some(Self {
            id: &transaction.id,
            kind,
            verdict: Verdict::new(Reason::Purchased, fact),
            items: &transaction.one_time_items,
            kept: Vec::new(),
            sources: Sources::of_purchase(history, &transaction.id, payment, rules.catalog),
        })
    }

    pub fn entitlements(&self, rules: Rules<'a>, now: Time) -> Vec<Entitlement> {
        self.targets(rules.catalog).iter().map(|target| self.entitlement(target, rules, now)).collect()
    }

    /// The change of plan that started it, if one did.
    pub fn opening_plan_change(&self) -> Option<&'a Fact> {
        let Kind::Subscription(subscription, _) = &self.kind else { return None };
        subscription.opening_plan_change()
    }

    /// When it began, as far as its events tell.
    pub fn began(&self) -> Option<Time> {
        let first = match &self.kind {
            Kind::Subscription(it, _) => it.events.first().map(|(_, first)| first),
            Kind::Purchase(_) | Kind::Charge(..) => None,
        };
        // One that is first heard of as it ends is older than the change that ended it.
        let head_start = if first.is_some_and(|it| it.status == Some(Status::Canceled)) { ONE_CHANGE } else { 0 };
        let plan_changed_at = self.opening_plan_change().map(|fact| fact.occurred_at);
        plan_changed_at.or_else(|| Some(self.sources.first_event_at()? - head_start))
    }

    /// The apps that it is for, in order.
    pub fn app_keys(&self, catalog: &'a Catalog) -> Vec<&'a str> {
        self.targets(catalog).iter().filter_map(|target| target.app_key).collect()
    }

    /// Its own items, and then each list that it keeps.
    fn item_lists(&self) -> impl Iterator<Item = &'a [Item]> {
        [self.items].into_iter().chain(self.kept.iter().map(|it| &it.items[..]))
    }

    /// Whether buying `item` on this holding is buying `app`.
    fn buys(&self, item: &Item, app: &App) -> bool {
        match &self.kind {
            // An overage often reuses the product of the plan that it is charged on.
            Kind::Charge(_, subscribed) => {
                let is_sold_apart =
                    app.plan_of(item).is_some_and(|plan| plan.kind == PlanKind::AddOn || plan.days.is_some());
                let is_subscribed = subscribed.iter().any(|it| it.app_key == app.app_key);
                app.lists_price(item) || is_sold_apart || app.lists(item) && !is_subscribed
            }
            _ => app.lists(item),
        }
    }

    fn targets(&self, catalog: &'a Catalog) -> Vec<Target<'a>> {
        let listing = catalog.apps.iter().filter(|app| self.item_lists().flatten().any(|item| self.buys(item, app)));
        let mut targets: Vec<_> = listing
            .map(|app| Target { app_key: Some(&app.app_key), listing: Some(app), price_is_right: true })
            .collect();
        match self.sources.named_app(catalog) {
            _ if matches!(self.kind, Kind::Charge(..)) => {}
            Some((key, _)) if targets.iter().any(|it| it.app_key == Some(key)) => {}
            // A replay exists to switch its app on, whatever the items it inherits are listed under.
            Some((key, trusted)) if targets.is_empty() || self.verdict.decided_by.replay && trusted => {
                let takes_its_word = catalog.app(key).is_none_or(App::lists_nothing);
                targets.push(Target { app_key: Some(key), listing: None, price_is_right: trusted || takes_its_word });
            }
            None if targets.is_empty() => targets.push(Target { app_key: None, listing: None, price_is_right: true }),
            _ => {}
        }
        targets.sort_by_key(|target| target.app_key);
        targets
    }

    fn revoked(&self, gives: Gives, rules: Rules) -> Option<Revoked<'a>> {
        match &self.kind {
            Kind::Subscription(it, payments) => {
                adjustments::ends_subscription(it, payments, self.items, gives, rules.policy)
            }
            Kind::Purchase(payment) | Kind::Charge(payment, _) => {
                adjustments::ends_purchase(payment, gives, rules.policy)
            }
        }
    }

    /// The plans of `app` that it buys, by key.
    fn plans(&self, app: &App, rules: Rules) -> Vec<HeldPlan> {
        let is_in = |item: &Item, plan: &Plan| {
            self.buys(item, app) && app.plan_of(item).is_some_and(|it| std::ptr::eq(it, plan))
        };
        let payment = match &self.kind {
            Kind::Subscription(..) => None,
            Kind::Purchase(payment) | Kind::Charge(payment, _) => Some(payment),
        };
        let bought = app.plans.iter().filter_map(|plan| {
            let quantity_in = |items: &[Item]| {
                let quantities = items.iter().filter(|item| is_in(item, plan)).map(|it| it.quantity);
                quantities.map(|it| it.try_into().unwrap_or(0)).reduce(u64::saturating_add)
            };
            let quantity: u64 = self.item_lists().filter_map(quantity_in).max()?;
            let pass = plan.days.zip(payment.and_then(|it| it.completed_at)).map(|(days, paid_at)| {
                let times = if plan.per_unit.is_empty() { quantity.try_into().unwrap_or(i64::MAX) } else { 1 };
                let length = i64::from(days).saturating_mul(DAY).saturating_mul(times);
                Pass { series: app.series_of(plan).plan_key.clone(), paid_at, length, ends_at: paid_at }
            });
            let is_refunded = payment.is_some() && self.revoked(&|line| is_in(&line.item, plan), rules).is_some();
            Some((HeldPlan { key: plan.plan_key.clone(), kind: plan.kind, quantity, pass }, is_refunded))
        });
        // One plan's lines can be refunded while another's stand. When the whole is, it still says what it was for.
        let bought: Vec<_> = bought.collect();
        let is_void = !bought.is_empty() && self.revoked(&|line| self.buys(&line.item, app), rules).is_some();
        bought.into_iter().filter(|(_, is_refunded)| is_void || !is_refunded).map(|(held, _)| held).collect()
    }

    fn entitlement(&self, target: &Target, rules: Rules, now: Time) -> Entitlement {
        let gives: Gives = &|line| target.listing.is_none_or(|app| self.buys(&line.item, app));
        let verdict = self.verdict.unless(self.revoked(gives, rules), now);
        let reason = if target.price_is_right { verdict.reason } else { Reason::PriceMismatch };
        let is_subscription = matches!(self.kind, Kind::Subscription(..));
        let plans = target.listing.map(|app| self.plans(app, rules)).unwrap_or_default();
        let is_unplanned =
            |app: &App| self.item_lists().flatten().any(|item| self.buys(item, app) && app.plan_of(item).is_none());
        let is_by_name = target.listing.is_none() && target.price_is_right;
        let state = match &self.verdict.decided_by.about {
            About::Subscription(it) => Some(it),
            _ => None,
        };
        Entitlement {
            app_key: target.app_key.map(str::to_owned),
            active: reason.grants(),
            reason,
            until: verdict.until.filter(|_| reason.grants()),
            provider: verdict.decided_by.provider,
            org_id: self.sources.owner().map(str::to_owned),
            customer_id: self.sources.customer_id().map(str::to_owned),
            subscription_id: is_subscription.then(|| self.id.to_owned()),
            transaction_id: (!is_subscription).then(|| self.id.to_owned()),
            grant_id: None,
            items: self.items.to_vec(),
            plans: plans.iter().map(|plan| plan.key.clone()).collect(),
            features: Vec::new(),
            limits: BTreeMap::new(),
            event_id: verdict.decided_by.event_id.clone(),
            email: self.sources.email().map(str::to_owned),
            decided_at: verdict.decided_by.occurred_at,
            period_end: verdict.period_end,
            past_due_since: verdict.past_due_since,
            terms: Terms {
                stated: Some(self.verdict.reason),
                scheduled: verdict.scheduled,
                last_event_at: self.sources.last_event_at(),
                resumes: state.is_some_and(|it| it.resumes),
                is_invoiced: matches!(self.kind, Kind::Subscription(it, _) if it.is_invoiced()),
                is_trialing: verdict.is_trialing,
                trial_ends_at: state.and_then(|it| it.trial_ends_at()).filter(|_| verdict.is_trialing),
                kept_until: self.kept.iter().map(|it| it.until).min(),
                revoked_by: matches!(reason, Reason::Refunded | Reason::Chargeback)
                    .then(|| verdict.decided_by.entity().to_owned()),
                plans,
                inherited: self.sources.inherited.map(|it| Link {
                    id: self.id.to_owned(),
                    org_id: it.owner.to_owned(),
                    app_key: it.app.and(target.app_key).filter(|_| is_by_name).map(str::to_owned),
                }),
                has_unplanned: target.listing.is_none_or(is_unplanned),
                ..self.past(target, gives, rules.catalog)
            },
        }
    }

    /// The terms that come from all of a subscription's history.
    fn past(&self, target: &Target, gives: Gives, catalog: &Catalog) -> Terms {
        let Kind::Subscription(it, payments) = &self.kind else { return Terms::default() };
        let items = subscription::items_ever(it, payments);
        let has_had_paid_plan =
            |app: &&App| items.iter().filter_map(|item| app.plan_of(item)).any(|plan| plan.kind == PlanKind::Paid);
        let mut trials = BTreeMap::new();
        for (started_at, items) in subscription::trials(it) {
            let mut keys: Vec<_> = catalog.apps_listing(items).iter().map(|app| Some(app.app_key.clone())).collect();
            keys.extend(keys.is_empty().then(|| target.app_key.map(str::to_owned)));
            for key in keys {
                trials.entry(key).and_modify(|at: &mut Time| *at = started_at.min(*at)).or_insert(started_at);
            }
        }
        let refunded_changes = adjustments::refunded_changes(it, payments, self.items, gives, &self.verdict);
        let last_change = payments.iter().rfind(|it| it.is_change()).and_then(|it| it.completed());
        Terms {
            trials,
            paid_apps: catalog.apps.iter().filter(has_had_paid_plan).map(|app| app.app_key.clone()).collect(),
            refunded_items: last_change
                .filter(|it| refunded_changes.contains(&it.id))
                .map(|it| it.charged_items())
                .unwrap_or_default(),
            refunded_changes,
            is_period_refunded: newest_period(payments).is_some_and(|it| {
                !it.is_change() && adjustments::refund(it, &|line| line.recurs && gives(line)).is_some()
            }),
            ..Terms::default()
        }
    }
}
