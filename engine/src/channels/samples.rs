//! Made-up messages, for trying a channel.

use billing::{
    access::{Clock, Lookup, Policy, Rules},
    catalog::Catalog,
};
use providers::{
    Provider,
    scenario::{Buyer, Scenario},
};
use serde_json::{Value, json};
use store::channels::Settings;
use wire::{ACCESS_CHANGED, Alert, TRIAL_ENDING, TrialEnding, event_matches, paths};

use crate::{Config, alerts, now};

const ORG: &str = "sample-org";

pub(super) struct Sample {
    pub event_type: String,
    pub data: Value,
}

/// Of the type that was asked for, or else of one that the channel takes. A provider that is set up comes first.
pub(super) fn for_channel(channel: &Settings, asked: Option<&str>, config: &Config) -> Option<Sample> {
    let buyer = Buyer {
        serial: 0,
        email: "buyer@example.com".into(),
        org_id: Some(ORG.into()),
        app_key: channel.app_key.clone().unwrap_or("sample-app".into()),
        price_id: "pri_sample".into(),
        product_name: "Sample plan".into(),
        amount: 2900,
        currency: "USD".into(),
    };
    let patterns = asked.map_or_else(|| channel.events.iter().map(String::as_str).collect(), |it| vec![it]);
    let (ours, others): (Vec<_>, Vec<_>) = config.providers.all().iter().partition(|it| it.webhooks.is_configured());
    let first = |patterns: &[&str], providers: &[&Provider]| {
        patterns.iter().find_map(|pattern| sample(pattern, providers, &buyer, config))
    };
    let groups = [ours, others];
    let mut groups = groups.iter().filter(|providers| !providers.is_empty());
    groups.clone().find_map(|providers| first(&patterns, providers)).or_else(|| {
        // The channel takes only names that nothing has, and still has to be tried.
        first(&[ACCESS_CHANGED], groups.next().filter(|_| asked.is_none())?)
    })
}

fn sample(pattern: &str, providers: &[&Provider], buyer: &Buyer, config: &Config) -> Option<Sample> {
    if event_matches(pattern, ACCESS_CHANGED) {
        return Some(Sample { event_type: ACCESS_CHANGED.into(), data: access(providers.first()?, buyer, config)? });
    }
    if event_matches(pattern, TRIAL_ENDING) {
        let notice = TrialEnding {
            account: Lookup::Org(ORG.into()),
            ends_at: config.clock.now() + 3 * billing::DAY,
            subscription_id: "sub_sample".into(),
            app_key: Some(buyer.app_key.clone()),
            plan: None,
            will_be_billed: true,
        };
        return Some(Sample { event_type: TRIAL_ENDING.into(), data: json!(notice) });
    }
    if let Some(alert) = Alert::ALL.iter().find(|alert| event_matches(pattern, alert.as_str())) {
        let data = alerts::data(*alert, "Nothing is wrong: this is a sample.", &config.link(paths::CHANNELS), now());
        return Some(Sample { event_type: alert.to_string(), data });
    }
    let scenarios = providers.iter().flat_map(|provider| Scenario::ALL.iter().map(move |it| (*provider, *it)));
    let events: Vec<_> = scenarios
        .flat_map(|(provider, it)| {
            let events = provider.webhooks.scenario(it, buyer, config.clock.now()).unwrap_or_default();
            events.into_iter().map(|event| (provider.profile.event_type_field, event))
        })
        .collect();
    let of_type = |pattern: &str| {
        events.iter().find(|(field, it)| it[field].as_str().is_some_and(|name| event_matches(pattern, name)))
    };
    if let Some((field, event)) = of_type(pattern) {
        return Some(Sample { event_type: event[field].as_str()?.to_owned(), data: event.clone() });
    }
    // No scenario has that type, so one of its family stands in.
    let (field, mut data) = of_type(&format!("{}.*", pattern.split_once('.')?.0))?.clone();
    let name = pattern.trim_end_matches('*');
    data[field] = name.into();
    Some(Sample { event_type: name.to_owned(), data })
}

fn access(provider: &Provider, buyer: &Buyer, config: &Config) -> Option<Value> {
    let (events, account) =
        (provider.webhooks.scenario(Scenario::Checkout, buyer, config.clock.now())?, Lookup::Org(ORG.into()));
    // This installation's owner keys may be others than the scenario's.
    let read = |event: &Value| provider.webhooks.read(&event.to_string(), &["org_id".into()]).ok()?.fact;
    let facts: Vec<_> = events.iter().filter_map(read).collect();
    let rules = Rules { catalog: &Catalog::default(), policy: Policy { test_traffic_counts: true, ..config.policy } };
    let mut data = json!(rules.access(&facts, &account, Clock::Now(config.clock.now())));
    (data["account"], data["version"]) = (json!(account), 0.into());
    Some(data)
}
