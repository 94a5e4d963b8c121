use ipnet::IpNet;
use rand::distr::{Alphanumeric, SampleString};
use secrecy::{ExposeSecret, SecretString};
use url::Url;

pub(super) const SANDBOX_HOST: &str = "sandbox-api.paddle.com";

#[derive(Default)]
pub struct Settings {
    /// The first also signs.
    pub secrets: Vec<SecretString>,
    pub tolerance_seconds: u32,
    /// Empty is any.
    pub allowed_ips: Vec<IpNet>,
    pub api_key: Option<SecretString>,
    /// Without it, the key's prefix chooses between live and sandbox.
    pub api_url: Option<Url>,
    /// Whether the installation is a sandbox.
    pub sandbox: bool,
    /// If Paddle is the emulator, the page that stands in for its dashboard.
    pub emulator_panel: Option<String>,
}

impl Settings {
    pub(crate) fn simulated() -> Self {
        let secret = format!("pdl_ntfset_{}", Alphanumeric.sample_string(&mut rand::rng(), 32));
        Self { secrets: vec![secret.into()], tolerance_seconds: 300, sandbox: true, ..Self::default() }
    }

    pub(super) fn has_sandbox_key(&self) -> bool {
        // An old key has no prefix.
        let is_sandbox_url = self.api_url.as_ref().is_some_and(|url| url.host_str() == Some(SANDBOX_HOST));
        self.api_key.as_ref().is_some_and(|key| key.expose_secret().starts_with("pdl_sdbx_") || is_sandbox_url)
    }
}
