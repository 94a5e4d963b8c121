//! Storage loads only one account's facts. Its answers must be those that the rules give from every fact there is.

use billing::{
    access::{Clock, Lookup, Policy, Rules},
    catalog::{Catalog, Link},
};
use rand::{Rng, SeedableRng, rngs::StdRng};

use crate::harness::*;

const BUYERS: usize = 120;
const ORGS: usize = 40;

/// A checkout of which any event may be missing, and in which any event may name any owner, or none.
fn story(buyer: usize, random: &mut StdRng) -> Vec<Value> {
    let (name, customer_id) = (&buyer.to_string(), format!("ctm_{}", buyer / 2));
    let events = [
        customer(name, -30, &format!("{}@example.com", buyer / 3)).with("data.id", &*customer_id),
        payment(name, -21).with("data.subscription_id", Value::Null),
        subscription(name, -20, "active").with("data.transaction_id", format!("txn_{name}")),
        payment(name, -19),
        subscription(name, -9, "past_due"),
        purchase(&format!("{name}_once"), -8),
        adjustment(name, -2, "refund").with("data.subscription_id", Value::Null),
    ];
    let told = events.iter().filter_map(|event| {
        let owner =
            random.random_ratio(1, 3).then(|| json!({ "org_id": format!("org_{}", random.random_range(0..ORGS)) }));
        let event = event.with("data.custom_data", owner).with("data.customer_id", &*customer_id);
        random.random_ratio(3, 5).then_some(event)
    });
    told.collect()
}

#[test]
fn every_way_of_asking_gets_what_the_whole_ledger_would_give() {
    let (paidup, mut random) = (Paidup::start(), StdRng::seed_from_u64(11));
    let events: Vec<_> = (0..BUYERS).flat_map(|buyer| story(buyer, &mut random)).collect();
    paidup.accept_in_parallel(&events);
    let link = |buyer: usize| {
        let id = format!("{}_{buyer}", if buyer.is_multiple_of(2) { "sub" } else { "txn" });
        let link = Link { id, org_id: format!("org_{}", buyer % ORGS), app_key: None };
        paidup.change("PUT", &format!("/links/{}", link.id), json!({ "org_id": link.org_id }));
        link
    };
    let catalog = Catalog {
        links: (0..BUYERS).step_by(3).map(link).map(|it| (it.id.clone(), it)).collect(),
        ..Catalog::default()
    };

    let read = |event: &Value| {
        providers::Providers::default()
            .primary()
            .webhooks
            .read(&event.to_string(), &["org_id".to_owned()])
            .unwrap()
            .fact
            .unwrap()
    };
    let facts: Vec<_> = events.iter().map(read).collect();
    let policy = Policy {
        grace: 7 * billing::DAY,
        invoice_grace: Some(7 * billing::DAY),
        refund_revokes: true,
        test_traffic_counts: false,
    };
    let all = Rules { catalog: &catalog, policy }.entitlements(&facts, Clock::Now(now()));
    assert!(all.len() > BUYERS);
    let lookups = (0..ORGS).flat_map(|n| {
        [
            Lookup::Org(format!("org_{n}")),
            Lookup::Customer(format!("ctm_{n}")),
            Lookup::Email(format!("{n}@example.com")),
        ]
    });
    for lookup in lookups.chain((0..BUYERS).map(|n| Lookup::Subscription(format!("sub_{n}")))) {
        let expected: Vec<_> = all.iter().filter(|it| lookup.finds(it)).collect();
        let answer = paidup.access(&format!("{}={}", lookup.field(), lookup.value()));
        assert_eq!(answer["entitlements"], json!(expected), "{lookup:?}");
    }
}
