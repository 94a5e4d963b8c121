//! The settings that a server or a command has on the emulator, in the place of the providers' own.

use std::sync::Arc;

use anyhow::{Context, Result};
use emulator::{Account, account::Record, pages::PATH};
use engine::{Config, Engine, random_token};
use providers::{Providers, paddle, waffo};
use serde::{Deserialize, Serialize};

use super::{Settings, local_url, open};

/// How Paidup and its emulator reach each other.
///
/// It is new at each start. The database's mark holds it, so that a command such as `paidup sync` can use it too.
#[derive(Clone, Serialize, Deserialize)]
pub struct Link {
    /// By which this machine reaches the server.
    pub url: String,
    pub api_key: String,
    pub webhook_secret: String,
}

pub fn new_webhook_secret() -> String {
    format!("pdl_ntfset_{}", random_token(32))
}

impl Link {
    pub fn new(url: String) -> Self {
        Self { url, api_key: format!("pdl_sdbx_apikey_{}", random_token(32)), webhook_secret: new_webhook_secret() }
    }

    pub fn to_mark(&self) -> String {
        serde_json::json!(self).to_string()
    }

    /// Replaces every provider's settings, so that no real key or secret is left to be used.
    pub fn configure(&self, config: &mut Config) -> Result<()> {
        let paddle = paddle::Settings {
            secrets: vec![self.webhook_secret.as_str().into()],
            tolerance_seconds: 300,
            allowed_ips: Vec::new(),
            api_key: Some(self.api_key.as_str().into()),
            api_url: Some(format!("{}{PATH}/paddle", self.url).parse()?),
            sandbox: true,
            emulator_panel: Some(format!("{}{PATH}", config.public_url)),
        };
        let (mut waffo, mut owner_keys) = (waffo::Settings::default(), config.providers.owner_keys().to_vec());
        if config.demo {
            waffo = waffo::Settings::simulated().context("No key could be made")?;
            // Its own buyers are named by this key, and an import's by the installation's.
            owner_keys.insert(0, "org_id".into());
        }
        config.providers = Providers::new(providers::Settings { paddle, waffo, owner_keys });
        (config.emulator, config.sandbox, config.policy.test_traffic_counts) = (true, true, true);
        Ok(())
    }
}

/// A command must read the emulator's events as the emulator does, by its clock, and must not bring real ones in.
pub(super) async fn follow(settings: &Settings, engine: Arc<Engine>) -> Result<Arc<Engine>> {
    let (mark, is_demo) = (engine.emulation.mark().await?, engine.emulation.holds_demo().await?);
    if mark.is_none() && !is_demo {
        return Ok(engine);
    }
    engine.close().await;
    let mut config = settings.command_config()?;
    config.demo = is_demo;
    let link = mark.and_then(|mark| serde_json::from_str(&mark).ok());
    link.unwrap_or(Link::new(local_url(settings.address()?))).configure(&mut config)?;
    let engine = open(&settings.database()?, config).await?;
    let ahead = saved_account(&engine, Some(Account::SETTINGS_KIND)).await?.ahead();
    engine.emulation.set_clock(ahead.num_microseconds().unwrap_or_default());
    Ok(engine)
}

/// The emulator's account, from its records of one kind, or from all.
pub async fn saved_account(engine: &Engine, kind: Option<&str>) -> Result<Account> {
    let records = engine.emulation.load(kind).await?.into_iter().map(|(kind, id, json)| Record { kind, id, json });
    let account = Account::load(&format!("{}{PATH}", engine.config.public_url), records.collect());
    account.context("What the emulator saved in this database can't be read")
}
