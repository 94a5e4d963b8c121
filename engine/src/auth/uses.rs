//! When each key and secret was last used, so that one can be retired without a guess. No request waits for the write.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use billing::{MINUTE, ProviderId, Time};
use store::{Db, auth::uses};

use crate::{Config, Result, now};

const ADMIN_SECRET: &str = "ADMIN_SECRET";

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Credential {
    /// By its hash.
    ApiKey(String),
    AdminSecret,
    /// By its place in [`providers::Webhooks::keys`].
    WebhookKey(ProviderId, usize),
}

struct Use {
    at: Time,
    is_saved: bool,
}

/// A secret or a public key that the settings give.
pub struct ConfiguredSecret {
    pub setting: &'static str,
    /// What tells it from the others of that setting.
    pub hint: Option<String>,
    pub last_used_at: Option<Time>,
}

pub struct CredentialUses {
    db: Db,
    config: Arc<Config>,
    recent: Mutex<HashMap<Credential, Use>>,
}

impl CredentialUses {
    pub(crate) fn new(db: Db, config: Arc<Config>) -> Self {
        Self { db, config, recent: Mutex::default() }
    }

    /// Further uses within a minute are passed over, so that a busy key costs one write a minute.
    pub(crate) fn note(&self, credential: Credential) {
        let (mut recent, at) = (self.recent(), now());
        if recent.get(&credential).is_none_or(|last| at - last.at >= MINUTE) {
            recent.insert(credential, Use { at, is_saved: false });
        }
    }

    pub(crate) async fn save(&self) -> Result<()> {
        let unsaved: Vec<_> =
            self.recent().iter().filter(|(_, it)| !it.is_saved).map(|(key, it)| (key.clone(), it.at)).collect();
        for (credential, at) in unsaved {
            if let Some(name) = self.stored_name(&credential) {
                uses::record(&self.db, &name, at).await?;
            }
            self.recent().entry(credential).and_modify(|it| it.is_saved = it.at == at);
        }
        Ok(())
    }

    pub async fn of_settings(&self) -> Result<Vec<ConfiguredSecret>> {
        let keys = self.config.providers.all().iter().flat_map(|provider| provider.webhooks.keys());
        let mut secrets: Vec<_> = keys.map(|key| (key.fingerprint, key.setting, key.hint)).collect();
        secrets.extend(self.config.admin_secret.as_ref().map(|_| (ADMIN_SECRET.to_owned(), ADMIN_SECRET, None)));
        let used = uses::among(&self.db, secrets.iter().map(|(name, ..)| name.clone()).collect()).await?;
        let secret = |(name, setting, hint)| ConfiguredSecret { setting, hint, last_used_at: used.get(&name).copied() };
        Ok(secrets.into_iter().map(secret).collect())
    }

    fn stored_name(&self, credential: &Credential) -> Option<String> {
        Some(match credential {
            Credential::ApiKey(hash) => hash.clone(),
            // People choose this one, so even a hash could give it away.
            Credential::AdminSecret => ADMIN_SECRET.to_owned(),
            Credential::WebhookKey(provider, index) => {
                self.config.providers.get(*provider)?.webhooks.keys().into_iter().nth(*index)?.fingerprint
            }
        })
    }

    fn recent(&self) -> MutexGuard<'_, HashMap<Credential, Use>> {
        self.recent.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
