use std::time::Duration;

use billing::access::Policy;
use ipnet::IpNet;
use providers::{Api, Capability, Owner, Provider, Providers};
use secrecy::SecretString;
use wire::Environment;

use crate::{BillingClock, Error, Result};

/// The installation's settings, already checked.
pub struct Config {
    /// Without a trailing slash.
    pub public_url: String,
    pub sandbox: bool,
    /// Whether the primary provider is the emulator. It is in the demo too.
    pub emulator: bool,
    pub demo: bool,
    pub providers: Providers,
    pub admin_secret: Option<SecretString>,
    pub policy: Policy,
    pub clock: BillingClock,
    /// 0 is no limit.
    pub reject_limit: u32,
    pub queue_size: usize,
    /// 0 keeps all.
    pub retention_days: u32,
    /// In seconds; 0 is off.
    pub sync_interval: u32,
    pub channel_allow: Vec<IpNet>,
    pub retry_schedule: Vec<Duration>,
}

impl Config {
    pub(crate) fn link(&self, path: &str) -> String {
        format!("{}{path}", self.public_url)
    }

    /// For what brings events into the ledger.
    pub(crate) fn api_for_events(&self, capability: Capability) -> Result<(&Provider, &dyn Api)> {
        let (provider, api) = self.providers.api(capability).map_err(|unset| Error::Conflict(unset.to_string()))?;
        api.why_untrusted().map_or(Ok((provider, api)), |why| Err(Error::Conflict(why.into())))
    }

    /// What is wrong with the providers' API keys, in sentences.
    pub fn warnings(&self) -> Vec<String> {
        self.providers.all().iter().filter_map(|it| it.api.as_ref()?.key_mismatch()).map(str::to_owned).collect()
    }

    /// As a checkout or a replay names it.
    pub(crate) fn owner(&self, org_id: &str, app_key: &str, source_tenant_id: Option<&str>) -> Owner {
        let keys = self.providers.owner_keys();
        let owner_key =
            keys.first().filter(|_| !keys.iter().any(|key| key == "org_id")).map_or("org_id", String::as_str);
        Owner {
            org_id: org_id.to_owned(),
            owner_key: owner_key.to_owned(),
            app_key: app_key.to_owned(),
            source_tenant_id: source_tenant_id.map(str::to_owned),
        }
    }

    /// What the facts that this node derives depend on.
    pub(crate) fn parser_settings(&self) -> String {
        format!("{} {}", billing::fact::PARSER_VERSION, self.providers.owner_keys().join(","))
    }

    /// Whose channels hear about access.
    pub fn environment(&self) -> Environment {
        if self.sandbox { Environment::Test } else { Environment::Prod }
    }
}
