//! What a message says, before it is put in any service's format.

use billing::{
    Provider, Time,
    access::{Access, Clock, Lookup, Policy, Rules},
    catalog::Catalog,
    event::Event,
    scenario::{Buyer, Scenario},
};
use serde_json::{Value, json};
use wire::{ACCESS_CHANGED, Alert, Filter, paths};

use crate::{
    Config, now,
    projections::{alerts, wording},
    stores::channels::matches,
};

/// A message for people. All of it is plain text, and any of it may come from a buyer.
pub(crate) struct Note {
    pub title: String,
    pub lines: Vec<(&'static str, String)>,
    pub link: String,
}

pub(crate) fn note(event_type: &str, data: &str, config: &Config) -> Note {
    if event_type != ACCESS_CHANGED && Alert::parse(event_type).is_none() {
        let events = Provider::ALL.iter().filter_map(|provider| config.providers.read(*provider, data.as_bytes()).ok());
        return of_event(event_type, events.into_iter().find(|event| event.context.event_type.is_some()), config);
    }
    let data: Value = serde_json::from_str(data).unwrap_or_default();
    let text = |field: &str| data[field].as_str().unwrap_or_default().to_owned();
    match (serde_json::from_value(data["account"].clone()), serde_json::from_value(data.clone())) {
        (Ok(account), Ok(access)) => of_access(&account, &access, config),
        _ => Note { title: text("title"), lines: vec![("Cause", text("cause"))], link: text("link") },
    }
}

fn of_event(event_type: &str, event: Option<Event>, config: &Config) -> Note {
    let (context, fact) = event.map(|event| (event.context, event.fact)).unwrap_or_default();
    let lines = [
        ("Account", context.org_id.or(context.customer_id)),
        ("App", context.app_key),
        ("Amount", fact.as_ref().and_then(|fact| fact.amount()).map(ToString::to_string)),
        ("About", context.subscription_id.or(context.transaction_id)),
    ];
    let search = Filter { q: context.event_id, ..Filter::default() }.to_query();
    Note {
        title: fact.map_or_else(|| event_type.to_owned(), |fact| format!("{} ({event_type})", wording::summary(&fact))),
        lines: lines.into_iter().filter_map(|(label, text)| Some((label, text?))).collect(),
        link: config.link(&format!("{}?{search}", paths::DELIVERIES)),
    }
}

fn of_access(account: &Lookup, access: &Access, config: &Config) -> Note {
    let entitlements = access.entitlements.iter().take(5).map(|it| {
        let name = it.app_key.as_deref().unwrap_or(it.holding_id());
        (if it.active { "Active" } else { "Not active" }, format!("{name}. {}", it.reason.sentence()))
    });
    Note {
        title: format!("Access changed: {}", if access.active { "active" } else { "nothing is active" }),
        lines: [("Account", account.value().to_owned())].into_iter().chain(entitlements).collect(),
        link: config.link(&paths::account(account)),
    }
}

/// A made-up message of the first type that `pattern` takes, and that type.
pub(crate) fn sample(pattern: &str, config: &Config) -> Option<(String, Value)> {
    let buyer = Buyer {
        serial: 0,
        email: "buyer@example.com".into(),
        org_id: Some("sample-org".into()),
        app_key: "sample-app".into(),
        price_id: "pri_sample".into(),
        product_name: "Sample plan".into(),
        amount: 2900,
        currency: "USD".into(),
        store_id: "STO_sample".into(),
    };
    if matches(pattern, ACCESS_CHANGED) {
        return Some((ACCESS_CHANGED.to_owned(), sample_access(&buyer, now(), config)?));
    }
    if let Some(alert) = Alert::ALL.iter().find(|alert| matches(pattern, alert.as_str())) {
        let data = alerts::data(*alert, "Nothing is wrong: this is a sample.", &config.link(paths::CHANNELS), now());
        return Some((alert.to_string(), data));
    }
    let scenarios =
        Provider::ALL.iter().flat_map(|provider| Scenario::ALL.iter().map(move |scenario| (*provider, *scenario)));
    let events: Vec<_> =
        scenarios.filter_map(|(provider, scenario)| scenario.events(provider, &buyer, now())).flatten().collect();
    let field = |event: &Value| if event.get("eventType").is_some() { "eventType" } else { "event_type" };
    let of_type =
        |pattern: &str| events.iter().find(|it| it[field(it)].as_str().is_some_and(|name| matches(pattern, name)));
    if let Some(event) = of_type(pattern) {
        return Some((event[field(event)].as_str()?.to_owned(), event.clone()));
    }
    // No scenario has that type, so one of its family stands in.
    let mut event = of_type(&format!("{}.*", pattern.split_once('.')?.0))?.clone();
    let (name, field) = (pattern.trim_end_matches('*'), field(&event));
    event[field] = name.into();
    Some((name.to_owned(), event))
}

fn sample_access(buyer: &Buyer, now: Time, config: &Config) -> Option<Value> {
    let events = Scenario::Checkout.events(Provider::Paddle, buyer, now)?;
    let read = |event: &Value| billing::paddle::read(&event.to_string(), &["org_id".to_owned()]).ok()?.fact;
    let (facts, account) = (events.iter().filter_map(read).collect::<Vec<_>>(), Lookup::Org(buyer.org_id.clone()?));
    let rules = Rules { catalog: &Catalog::default(), policy: Policy { test_traffic_counts: true, ..config.policy } };
    let mut data = json!(rules.access(&facts, &account, Clock::Now(now)));
    (data["account"], data["version"]) = (json!(account), 0.into());
    Some(data)
}
