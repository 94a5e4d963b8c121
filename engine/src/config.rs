use std::time::Duration;

use billing::{access::Policy, providers::Providers};
use ipnet::IpNet;
use secrecy::SecretString;
use wire::Environment;

use crate::PaddleApi;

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

    /// Whose channels hear about access.
    pub fn environment(&self) -> Environment {
        if self.sandbox { Environment::Test } else { Environment::Prod }
    }
}
