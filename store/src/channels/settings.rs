//! A channel as it is stored.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use billing::Time;
use url::Url;
use wire::{ChannelKind, Environment};

use super::masks::{
    Tokens, {self},
};
use crate::{
    Error, Result,
    db::{FromRow, On, Row, sql},
};

pub const COLUMNS: &str = "id, name, kind, url, events, environment, chat_id, secret, enabled, disabled_reason, \
    created_at, app_key, old_secret, old_secret_until";

/// Holds secrets, so it is never shown or logged.
pub struct Settings {
    pub id: String,
    pub name: Option<String>,
    pub kind: ChannelKind,
    pub url: Url,
    pub events: Vec<String>,
    pub environment: Environment,
    pub app_key: Option<String>,
    pub chat_id: Option<String>,
    pub secret: Option<String>,
    /// The secret before this one, and until when it signs too.
    pub old_secret: Option<(String, Time)>,
    pub enabled: bool,
    pub disabled_reason: Option<String>,
    pub created_at: Time,
}

impl FromRow for Settings {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (id, name, kind, url, events): (_, _, _, String, String) = row.take()?;
        let (environment, chat_id, secret, enabled, disabled_reason, created_at) = row.take()?;
        let (app_key, old_secret, until): (_, Option<String>, Option<Time>) = row.take()?;
        let old_secret = old_secret.zip(until);
        let (url, events) = (url.parse().map_err(Error::corrupt)?, events.split(' ').map(str::to_owned).collect());
        Ok(Self {
            id,
            name,
            kind,
            url,
            events,
            environment,
            app_key,
            chat_id,
            secret,
            old_secret,
            enabled,
            disabled_reason,
            created_at,
        })
    }
}

impl Settings {
    pub async fn load(on: impl Into<On<'_>>, id: &str) -> Result<Self> {
        let query = sql(format!("select {COLUMNS} from channels where id = $1")).bind(id);
        query.first(on).await?.ok_or(Error::NotFound("channel"))
    }

    /// Of an `http` channel, the current one first.
    pub fn signing_keys(&self, now: Time) -> Vec<Vec<u8>> {
        let old = self.old_secret.as_ref().filter(|(_, until)| now < *until).map(|(secret, _)| secret);
        self.secret.iter().chain(old).filter_map(|secret| signing_key(secret)).collect()
    }

    /// For people: its name, or else its kind and host.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("{} at {}", self.kind, self.url.host_str().unwrap_or_default()))
    }

    pub fn masked_url(&self) -> String {
        masks::masked_url(self.kind, &self.url)
    }

    pub fn tokens(&self) -> Tokens {
        Tokens::of(self.kind, &self.url)
    }
}

/// `None` unless it is `whsec_` and base64.
pub fn signing_key(secret: &str) -> Option<Vec<u8>> {
    BASE64_STANDARD.decode(secret.strip_prefix("whsec_")?).ok()
}
