//! What holds for every subscription and every run of requests. The seed is fixed, so a failure repeats.

use std::collections::BTreeMap;

use billing::{
    fact::{Item, Status},
    lifecycle::{Billing, Change, Decision, Request, Write},
    offer::BillingInterval,
};
use proptest::{
    collection::{btree_map, vec},
    option,
    prelude::*,
    sample::select,
    test_runner::RngSeed,
};

use crate::{fixtures::day, shop::*};

/// Its items, its status, and whether downgrades wait.
type Start = (Vec<(String, i64)>, Status, bool);

fn start() -> impl Strategy<Value = Start> {
    let add_ons = btree_map(select(&ADD_ONS[..]), 1..4_i64, 0..3);
    let foreign = option::weighted(0.3, select(&["notes", "unlisted"][..]));
    let status = select(&[Status::Active, Status::Active, Status::Active, Status::Trialing, Status::Paused][..]);
    (select(&PLANS[..]), 1..6_i64, add_ons, foreign, select(&["", "_old", "_year"][..]), status, any::<bool>())
        .prop_map(|(plan, quantity, add_ons, foreign, price, status, waits)| {
            let own =
                [(plan, quantity)].into_iter().chain(add_ons).map(|(key, count)| (format!("{key}{price}"), count));
            (own.chain(foreign.map(|name| (name.to_owned(), 2))).collect(), status, waits)
        })
}

fn request() -> impl Strategy<Value = Request> {
    let plan = || select(&PLANS[..]);
    let price = (plan(), select(&["", "_old", "_year"][..])).prop_map(|(plan, price)| format!("pri_{plan}{price}"));
    let interval = option::weighted(0.15, select(&[BillingInterval::Month, BillingInterval::Year][..]));
    let add_ons = btree_map(select(&ADD_ONS[..]).prop_map(str::to_owned), 0..4_u32, 0..2);
    let change = (option::of(plan()), interval, option::weighted(0.1, price), option::of(1..6_u32), add_ons);
    prop_oneof![
        12 => change.prop_map(|(plan, interval, price_id, quantity, add_ons)| {
            Request::Change(Change { plan: plan.map(str::to_owned), interval, price_id, quantity, add_ons })
        }),
        1 => prop::bool::weighted(0.2).prop_map(|now| Request::Cancel { now, may_cut_paid_time: true }),
        1 => option::of(40..43_i64).prop_map(|on| Request::Pause { resume_at: on.map(day) }),
        1 => (30..33_i64).prop_map(|on| Request::ExtendTrial { ends_at: day(on) }),
        2 => select(vec![Request::Undo, Request::Resume]),
    ]
}

/// Gives `check` each request that is accepted, with its decision, the items before it, and the shop after it.
fn run((items, status, waits): Start, requests: &[Request], mut check: impl FnMut(&Request, Decision, &[Item], &Shop)) {
    let shop = Shop::with(&items.iter().map(|(name, count)| (name.as_str(), *count)).collect::<Vec<_>>());
    let mut shop = if waits { shop.keeping() } else { shop }.in_status(status);
    for request in requests {
        let before = shop.subscription.items.clone();
        if let Ok(decision) = shop.ask(request) {
            check(request, decision, &before, &shop);
        }
    }
}

/// By the name of its plan, or of its price if it has none: read off the price's id, and not by the rules.
fn by_name(items: &[Item]) -> BTreeMap<&str, &Item> {
    let named: BTreeMap<_, _> =
        items.iter().map(|it| (it.price_id.as_ref().unwrap().split('_').nth(1).unwrap(), it)).collect();
    assert_eq!(named.len(), items.len());
    named
}

fn plan_of<'a>(items: &BTreeMap<&'a str, &Item>) -> (&'a str, i64) {
    let plans: Vec<_> = items.iter().filter(|(name, _)| PLANS.contains(name)).collect();
    let [(name, item)] = plans[..] else { panic!("{items:?}") };
    (name, item.quantity)
}

fn is_yearly(items: &[Item]) -> bool {
    items.iter().any(|it| it.price_id.as_ref().unwrap().ends_with("_year"))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_second_run_asks_for_nothing(start in start(), requests in vec(request(), 1..12)) {
        run(start, &requests, |request, _, _, shop| assert_eq!(shop.decide(request), Ok(Decision::default())));
    }

    #[test]
    fn what_is_asked_for_is_set_and_nothing_else_is_touched(start in start(), requests in vec(request(), 1..12)) {
        run(start, &requests, |request, _, before, shop| {
            let Request::Change(change) = request else { return assert_eq!(before, shop.subscription.items) };
            let (old, new) = (by_name(before), by_name(&shop.subscription.items));
            let named = change.price_id.as_deref().and_then(|id| id.split('_').nth(1));
            let (plan, quantity) = plan_of(&old);
            let plan = named.or(change.plan.as_deref()).unwrap_or(plan);
            assert_eq!(plan_of(&new), (plan, change.quantity.map_or(quantity, i64::from)));
            for name in old.keys().chain(new.keys()).filter(|name| !PLANS.contains(name)) {
                let asked = change.add_ons.get(*name).map(|it| i64::from(*it));
                let [was, is] = [&old, &new].map(|items| items.get(name).map_or(0, |it| it.quantity));
                assert_eq!(is, asked.unwrap_or(was), "{name}");
            }
            if is_yearly(before) == is_yearly(&shop.subscription.items) {
                for (name, item) in old.iter().filter(|(name, _)| named != Some(name)) {
                    assert!(new.get(name).is_none_or(|it| it.price_id == item.price_id), "{name}");
                }
            } else {
                assert!(change.interval.is_some() || named.is_some());
                assert!(new.values().all(|it| is_yearly(&[(*it).clone()]) != is_yearly(before)));
            }
        });
    }

    #[test]
    fn nothing_unbilled_goes_beyond_what_was_paid_for_and_all_of_that_is_kept(start in start(), requests in vec(request(), 1..12)) {
        let mut paid = None;
        run(start, &requests, |_, decision, before, shop| {
            let (items, paid) = (&shop.subscription.items, paid.get_or_insert(before.to_vec()));
            match &decision.writes[..] {
                [Write::Items { billing: Billing::Unbilled, .. }] if shop.subscription.status != Some(Status::Trialing) => {
                    let (has, bought) = (by_name(items), by_name(paid));
                    let ((plan, quantity), (paid_plan, paid_quantity)) = (plan_of(&has), plan_of(&bought));
                    assert!((plan == paid_plan || paid_plan == "team") && quantity <= paid_quantity);
                    assert!(ADD_ONS.iter().all(|key| has.get(key).map(|it| it.quantity) <= bought.get(key).map(|it| it.quantity)));
                    assert_eq!(is_yearly(items), is_yearly(paid));
                    let gives = |items| -> Vec<_> {
                        let own = by_name(items).into_iter().filter(|(name, _)| !["notes", "unlisted"].contains(name));
                        own.map(|(name, item)| (name, item.quantity)).collect()
                    };
                    assert_eq!(gives(shop.kept.last().map_or(items, |it| &it.items)), gives(paid));
                }
                [Write::Items { billing, .. }] => {
                    assert_eq!(*billing == Billing::Unbilled, shop.subscription.status == Some(Status::Trialing));
                    assert_eq!(shop.kept, []);
                    *paid = items.clone();
                }
                _ => {}
            }
        });
    }
}
