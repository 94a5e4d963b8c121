//! An input is an account's history, one body a line.

use std::collections::BTreeMap;

use billing::{
    DAY, ProviderId,
    access::{Clock, Entitlement, Lookup, Policy, Rules},
    catalog::{App, Catalog},
    fact::Fact,
};
use providers::{Providers, Settings};

use crate::now;

/// Nothing panics, and neither the order of events nor erasing personal data changes access.
pub fn check(provider: ProviderId, input: &[u8]) {
    let providers =
        Providers::new(Settings { owner_keys: vec!["org_id".into(), "user_id".into()], ..Settings::default() });
    let mut ledger = BTreeMap::new();
    for body in input.split(|byte| *byte == b'\n') {
        let redacted = providers.redact(provider, body).expect("the provider is registered");
        if let Ok(event) = providers.read(provider, body) {
            let erased = providers.read(provider, &redacted).expect("a redacted body is JSON");
            ledger.entry(event.key).or_insert((event.fact, erased.fact));
        }
    }
    let (facts, erased): (Vec<_>, Vec<_>) = ledger.into_values().unzip();
    let mut facts: Vec<Fact> = facts.into_iter().flatten().collect();

    let catalog = catalog();
    let policy =
        Policy { grace: 7 * DAY, invoice_grace: Some(7 * DAY), refund_revokes: true, test_traffic_counts: true };
    let rules = Rules { catalog: &catalog, policy };
    let access = without_emails(rules.entitlements(&facts, Clock::Now(now())));
    let reversed = without_emails(rules.entitlements(facts.iter().rev(), Clock::Now(now())));
    let after_erasing = without_emails(rules.entitlements(erased.iter().flatten(), Clock::Now(now())));
    assert_eq!(access, reversed, "the order of events changed access");
    assert_eq!(access, after_erasing, "erasing personal data changed access");

    facts.sort_by(|a, b| a.order().cmp(&b.order()));
    rules.timeline(&facts, 0..facts.len(), &Lookup::Org("org_1".into()), now());
}

fn without_emails(entitlements: Vec<Entitlement>) -> Vec<Entitlement> {
    entitlements.into_iter().map(|entitlement| Entitlement { email: None, ..entitlement }).collect()
}

fn catalog() -> Catalog {
    let app = App {
        app_key: "notes".into(),
        price_ids: vec!["pri_1".into()],
        product_ids: vec!["Notes".into()],
        ..App::default()
    };
    Catalog { apps: vec![app].into(), ..Catalog::default() }
}
