use paidup_billing::{
    Provider,
    access::Reason::*,
    scenario::{Buyer, Scenario},
};

use crate::fixtures::*;

#[test]
fn each_simulated_story_is_test_traffic_that_ends_as_its_name_says() {
    let buyer = Buyer {
        serial: 1,
        email: "ada@example.com".into(),
        org_id: Some("org_1".into()),
        app_key: "teams".into(),
        price_id: "pri_teams".into(),
        product_name: "Teams".into(),
        amount: 2900,
        currency: "USD".into(),
        store_id: "STO_1".into(),
    };
    let mut sandbox = installation();
    sandbox.policy.test_traffic_counts = true;
    for (name, ending, waffo_has_it) in [
        ("checkout", Active, true),
        ("trial", Trialing, false),
        ("renewal", Active, true),
        ("dunning", Grace, true),
        ("pause", Paused, false),
        ("cancel", Canceled, true),
        ("refund", Refunded, true),
        ("chargeback", Chargeback, false),
        ("one-time", Purchased, true),
    ] {
        for &provider in Provider::SENDERS {
            let story = Scenario::parse(name).unwrap().events(provider, &buyer, day(100));
            assert_eq!(story.is_some(), provider == Provider::Paddle || waffo_has_it, "{name}");
            let Some(story) = story else { continue };
            let story: Vec<_> = story.into_iter().map(|body| Payload { provider, body }).collect();
            assert!(story.iter().all(|payload| payload.read().problem.is_none()));
            assert_eq!(sandbox.only(&story, 100).reason, ending, "{name} by {provider}");
            assert_eq!(installation().all(&story, 100), []);
        }
    }
}
