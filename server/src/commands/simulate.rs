//! `paidup simulate`.

use anyhow::{Context, Result};
use billing::ProviderId;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use providers::{
    Providers,
    scenario::{Buyer, Scenario},
};
use rand::seq::SliceRandom;

use super::{
    sender::Sender,
    terminal::{one_of, say},
};
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Options {
    #[arg(value_parser = one_of!(Scenario))]
    scenario: Scenario,
    /// The receiver [default: this installation's route]
    #[arg(long)]
    url: Option<url::Url>,
    /// Send the events in a random order
    #[arg(long)]
    shuffle: bool,
    /// Send each event twice
    #[arg(long)]
    duplicate: bool,
    /// Waffo's scenarios are signed with a key pair that is kept in the data directory
    #[arg(long, default_value = Providers::default().primary().id().to_string(), value_parser = provider_ids())]
    provider: ProviderId,
    /// The buying org [default: a new one]
    #[arg(long)]
    org_id: Option<String>,
    /// The app that custom_data names
    #[arg(long, default_value = "simulated")]
    app_key: String,
    /// The price that is bought
    #[arg(long, default_value = "pri_simulated")]
    price_id: String,
}

fn provider_ids() -> impl TypedValueParser<Value = ProviderId> {
    let ids: Vec<_> = Providers::default().all().iter().map(|it| it.id().to_string()).collect();
    PossibleValuesParser::new(ids).try_map(|id| ProviderId::parse(&id).ok_or("unknown"))
}

pub async fn run(settings: &Settings, options: Options) -> Result<()> {
    let Options { scenario, provider, shuffle, duplicate, .. } = options;
    let serial: u64 = rand::random();
    let org_id = options.org_id.unwrap_or_else(|| format!("org_simulated_{:06x}", serial >> 40));
    let buyer = Buyer {
        serial,
        email: format!("buyer-{:06x}@example.com", serial >> 40),
        org_id: Some(org_id.clone()),
        app_key: options.app_key,
        price_id: options.price_id,
        product_name: "Simulated plan".into(),
        amount: 2900,
        currency: "USD".into(),
    };
    let signing = settings.signing(provider)?;
    let provider = signing.providers.get(provider).context("There is no such provider")?;
    if let Some(lines) = &signing.receiver_settings {
        say!("The receiver needs:\n{lines}\n");
    }
    let own_route = format!("{}{}", settings.public_url(settings.address()?)?, provider.route());
    let sender = Sender::new(options.url.map_or(own_route, String::from), provider)?;
    let events = provider
        .webhooks
        .scenario(scenario, &buyer, engine::now())
        .with_context(|| format!("{} has no {scenario} events.", provider.profile.name))?;
    let mut events: Vec<_> =
        events.iter().flat_map(|event| std::iter::repeat_n(event, 1 + usize::from(duplicate))).collect();
    if shuffle {
        events.shuffle(&mut rand::rng());
    }
    let mut refused = None;
    for event in events {
        let status = sender.send(&event.to_string()).await?;
        refused = refused.or(Some(status).filter(|status| !(200..300).contains(status)));
        let field = |name| event[name].as_str().unwrap_or_default();
        say!("{status}  {:<32}{}", field(provider.profile.event_type_field), field(provider.profile.event_id_field));
    }
    if let Some(status) = refused {
        return Err(sender.refusal(status, &signing));
    }
    say!(
        "Sent {scenario} for the org {org_id}. It is test traffic, which changes access only where PAIDUP_ENV=sandbox."
    );
    Ok(())
}
