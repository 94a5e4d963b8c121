use std::time::Duration;

use billing::{access::Policy, providers::Providers};
use ipnet::IpNet;
use secrecy::SecretString;
use wire::Environment;

use crate::{Error, PaddleApi, Result};

const SANDBOX_KEY_IN_PRODUCTION: &str = "PADDLE_API_KEY is a sandbox key and PAIDUP_ENV is production, so nothing is \
    fetched from Paddle. Set a live key, or PAIDUP_ENV=sandbox.";
const LIVE_KEY_IN_SANDBOX: &str = "PADDLE_API_KEY is a live key and PAIDUP_ENV is sandbox, so checkouts charge real \
    money while simulated events grant access. Set a sandbox key, or PAIDUP_ENV=production.";

/// The installation's settings, already checked.
pub struct Config {
    /// Without a trailing slash.
    pub public_url: String,
    pub sandbox: bool,
    pub demo: bool,
    pub providers: Providers,
    /// The first webhook secret, which commands sign with.
    pub paddle_secret: Option<SecretString>,
    pub paddle_api: Option<PaddleApi>,
    pub admin_secret: Option<SecretString>,
    pub policy: Policy,
    /// 0 is no limit.
    pub reject_limit: u32,
    /// Empty is any.
    pub allowed_ips: Vec<IpNet>,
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

    pub(crate) fn paddle(&self) -> Result<&PaddleApi> {
        self.paddle_api.as_ref().ok_or(Error::NotConfigured("PADDLE_API_KEY is not set."))
    }

    /// Nothing in a sandbox's events marks them as tests, so production must never store them.
    pub(crate) fn paddle_for_events(&self) -> Result<&PaddleApi> {
        match self.paddle().map_err(|unset| Error::Conflict(unset.to_string()))? {
            api if api.is_sandbox() && !self.sandbox => Err(Error::Conflict(SANDBOX_KEY_IN_PRODUCTION.into())),
            api => Ok(api),
        }
    }

    /// What is wrong, if the API key is of the other environment.
    pub fn key_mismatch(&self) -> Option<&'static str> {
        let api = self.paddle_api.as_ref()?;
        if self.sandbox {
            api.is_live().then_some(LIVE_KEY_IN_SANDBOX)
        } else {
            api.is_sandbox().then_some(SANDBOX_KEY_IN_PRODUCTION)
        }
    }

    /// The key of `custom_data` under which this installation would first look for an owner.
    pub(crate) fn owner_key(&self) -> &str {
        let keys = &self.providers.owner_keys;
        keys.first().filter(|_| !keys.iter().any(|key| key == "org_id")).map_or("org_id", String::as_str)
    }

    /// What the facts that this node derives depend on.
    pub(crate) fn reading(&self) -> String {
        format!("{} {}", billing::fact::VERSION, self.providers.owner_keys.join(","))
    }

    /// The origin of Paddle's dashboard, live or sandbox.
    pub fn paddle_dashboard(&self) -> &'static str {
        let is_sandbox = self.sandbox || self.paddle_api.as_ref().is_some_and(|api| api.is_sandbox());
        if is_sandbox { "https://sandbox-vendors.paddle.com" } else { "https://vendors.paddle.com" }
    }

    /// Whose channels hear about access.
    pub fn environment(&self) -> Environment {
        if self.sandbox { Environment::Test } else { Environment::Prod }
    }
}
