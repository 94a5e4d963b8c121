//! Each provider's settings.

use std::{fs::OpenOptions, io::Write, os::unix::fs::OpenOptionsExt};

use anyhow::{Context, Result, anyhow, bail, ensure};
use billing::ProviderId;
use providers::{Providers, paddle, waffo};

use super::*;

/// What a command needs to post events in a provider's place.
pub struct Signing {
    pub providers: Providers,
    /// Lines that the receiver's settings must have, where they are not this installation's own.
    pub receiver_settings: Option<String>,
    /// What to check when the receiver refuses a signature.
    pub advice: &'static str,
}

impl Settings {
    pub fn providers(&self) -> Result<providers::Settings> {
        let sandbox = self.is_sandbox()?;
        let is_token = |key: &str| key.bytes().all(|byte| byte.is_ascii_graphic()).then(|| key.into());
        let paddle = paddle::Settings {
            secrets: self.words(WEBHOOK_SECRET)?.into_iter().map(Into::into).collect(),
            tolerance_seconds: self.number(TOLERANCE)?,
            allowed_ips: self.ranges(ALLOWED_IPS)?,
            api_key: self.read(API_KEY, "one API key, without spaces", is_token)?,
            api_url: self.url(API_URL)?.map(|url| url.parse()).transpose()?,
            sandbox,
            emulator_panel: None,
        };
        let waffo_key = |variable| self.read(variable, "an RSA public key, as PEM or base64", waffo::PublicKey::parse);
        let verifier = waffo::Verifier {
            store_ids: self.words(WAFFO_STORE_ID)?,
            prod_key: waffo_key(WAFFO_PROD_KEY)?.or(waffo_key(WAFFO_KEY)?.filter(|_| !sandbox)),
            test_key: waffo_key(WAFFO_TEST_KEY)?.or(waffo_key(WAFFO_KEY)?.filter(|_| sandbox)),
        };
        Ok(providers::Settings {
            paddle,
            waffo: waffo::Settings { verifier, signer: None, merchant: self.waffo_merchant()? },
            owner_keys: self.words(OWNER_KEYS)?,
        })
    }

    fn waffo_merchant(&self) -> Result<Option<waffo::Merchant>> {
        let is_id = |id: &str| (id.len() <= 100 && id.bytes().all(|byte| byte.is_ascii_graphic())).then(|| id.into());
        let id = self.read(WAFFO_MERCHANT_ID, "one merchant id, without spaces", is_id)?;
        let key = self.text(WAFFO_PRIVATE_KEY).map(|pasted| waffo::Signer::parse(&pasted)).transpose();
        let key = key.map_err(|cause| {
            anyhow!("{} must be an RSA private key, as PEM or base64. {cause}", self.source_of(WAFFO_PRIVATE_KEY))
        })?;
        let api_url = self.url(WAFFO_API_URL)?.map(|url| url.parse()).transpose()?;
        let (id, key) = match (id, key) {
            (Some(id), Some(key)) => (id, key),
            (Some(_), None) => bail!("{WAFFO_MERCHANT_ID} is set without {WAFFO_PRIVATE_KEY}. Sync needs both."),
            (None, Some(_)) => bail!("{WAFFO_PRIVATE_KEY} is set without {WAFFO_MERCHANT_ID}. Sync needs both."),
            (None, None) => return Ok(None),
        };
        let has_stores = !self.words(WAFFO_STORE_ID)?.is_empty();
        ensure!(has_stores, "{WAFFO_PRIVATE_KEY} is set without {WAFFO_STORE_ID}, which names the stores to sync.");
        Ok(Some(waffo::Merchant { id, key, api_url }))
    }

    /// With a key that signs for `provider`.
    pub fn signing(&self, provider: ProviderId) -> Result<Signing> {
        let (mut settings, mut receiver_settings) = (self.providers()?, None);
        let mut advice = "Check that the receiver has this installation's secret. Paidup's console says more.";
        if provider == paddle::PROFILE.id {
            ensure!(!settings.paddle.secrets.is_empty(), "{WEBHOOK_SECRET} is not set. It must be the receiver's own.");
            advice = "Check that PADDLE_WEBHOOK_SECRET is the receiver's own. Paidup's console says more.";
        } else if provider == waffo::PROFILE.id {
            let signer = self.waffo_signer()?;
            let public_key = signer.public_key().context("The key could not be written out")?;
            let store_id = settings.waffo.verifier.store_ids.first().map_or(waffo::SIMULATED_STORE, String::as_str);
            receiver_settings = Some(format!("WAFFO_STORE_ID={store_id}\nWAFFO_WEBHOOK_TEST_PUBLIC_KEY={public_key}"));
            advice = "Give the receiver the store id and the key above. Paidup's console says more.";
            settings.waffo.signer = Some(signer);
        }
        Ok(Signing { providers: Providers::new(settings), receiver_settings, advice })
    }

    /// Made once, so that a receiver has to be given its public half only once.
    fn waffo_signer(&self) -> Result<waffo::Signer> {
        let path = self.data_dir()?.join("waffo-simulator.key");
        if !path.exists() {
            let key = waffo::Signer::generate().and_then(|key| key.private_key()).context("No key could be made")?;
            OpenOptions::new().write(true).create_new(true).mode(0o600).open(&path)?.write_all(key.as_bytes())?;
        }
        let key = waffo::Signer::parse(&std::fs::read_to_string(&path)?).ok();
        key.with_context(|| format!("{} is not a key. Delete it to get a new one.", path.display()))
    }
}
