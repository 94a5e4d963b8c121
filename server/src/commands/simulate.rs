//! `paidup simulate`.

use std::{fs::OpenOptions, io::Write, os::unix::fs::OpenOptionsExt};

use anyhow::{Context, Result, bail};
use billing::{
    Provider, Time,
    scenario::{Buyer, Scenario},
    waffo,
};
use rand::seq::SliceRandom;
use serde_json::Value;

use super::{
    sender::{Sender, Signer},
    terminal::{one_of, say},
};
use crate::settings::{Settings, WAFFO_STORE_ID};

pub const SIMULATED_STORE: &str = "STO_simulated";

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
    #[arg(long, default_value = "paddle", value_parser = one_of!(Provider, SENDERS))]
    provider: Provider,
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
        store_id: settings.words(WAFFO_STORE_ID)?.into_iter().next().unwrap_or(SIMULATED_STORE.into()),
    };
    let signer = match provider {
        Provider::Waffo => {
            let key = waffo_key(settings)?;
            let public_key = key.public_key().context("The key could not be written out")?;
            say!(
                "The receiver needs:\nWAFFO_STORE_ID={}\nWAFFO_WEBHOOK_TEST_PUBLIC_KEY={public_key}\n",
                buyer.store_id
            );
            Signer::Waffo(key)
        }
        _ => Signer::Paddle(settings.signing_secret()?),
    };
    let own_route = format!("{}{}", settings.public_url(settings.address()?)?, provider.route());
    let sender = Sender::new(options.url.map_or(own_route, String::from), signer)?;
    let simulation = Simulation { scenario, buyer, end: engine::now(), shuffle, duplicate };
    let show = |event: &Value, status| {
        let field = |names: [&str; 2]| names.iter().find_map(|name| event[name].as_str()).unwrap_or_default();
        say!("{status}  {:<32}{}", field(["event_type", "eventType"]), field(["event_id", "eventId"]));
    };
    if let Some(status) = simulation.send(&sender, show).await? {
        bail!("{} answered {status}. {}", sender.url, sender.advice(status));
    }
    say!(
        "Sent {scenario} for the org {org_id}. It is test traffic, which changes access only where PAIDUP_ENV=sandbox."
    );
    Ok(())
}

pub struct Simulation {
    pub scenario: Scenario,
    pub buyer: Buyer,
    /// When its last event occurs.
    pub end: Time,
    pub shuffle: bool,
    pub duplicate: bool,
}

impl Simulation {
    /// Tells `sent` of each event and its reply's status, and gives the first status that is no success.
    pub async fn send(&self, sender: &Sender, sent: impl Fn(&Value, u16)) -> Result<Option<u16>> {
        let (scenario, provider) = (self.scenario, sender.provider());
        let events = scenario
            .events(provider, &self.buyer, self.end)
            .with_context(|| format!("{provider:?} has no {scenario} events."))?;
        let mut events: Vec<_> =
            events.iter().flat_map(|event| std::iter::repeat_n(event, 1 + usize::from(self.duplicate))).collect();
        if self.shuffle {
            events.shuffle(&mut rand::rng());
        }
        let mut refused = None;
        for event in events {
            let status = sender.send(&event.to_string()).await?;
            refused = refused.or(Some(status).filter(|status| !(200..300).contains(status)));
            sent(event, status);
        }
        Ok(refused)
    }
}

/// Made once, so that a receiver has to be given its public half only once.
fn waffo_key(settings: &Settings) -> Result<waffo::Signer> {
    let path = settings.data_dir()?.join("waffo-simulator.key");
    if !path.exists() {
        let key = waffo::Signer::generate().and_then(|key| key.private_key()).context("No key could be made")?;
        OpenOptions::new().write(true).create_new(true).mode(0o600).open(&path)?.write_all(key.as_bytes())?;
    }
    let key = waffo::Signer::parse(&std::fs::read_to_string(&path)?);
    key.with_context(|| format!("{} is not a key. Delete it to get a new one.", path.display()))
}
