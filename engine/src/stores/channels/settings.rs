//! A channel as it is stored, and what makes one valid.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use billing::Time;
use ipnet::IpNet;
use providers::Providers;
use url::Url;
use wire::{ChannelKind, Environment};

use super::masks::{
    MASK, Tokens, {self},
};
use crate::{
    Error, Result,
    address_guard::Guard,
    db::{FromRow, On, Row, sql},
    text,
};

pub(crate) const COLUMNS: &str = "id, name, kind, url, events, environment, chat_id, secret, enabled, disabled_reason, \
    created_at, app_key, old_secret, old_secret_until";
const MAX_URL_BYTES: usize = 2000;
const OWN_FAMILIES: [&str; 2] = ["access", "alert"];

/// Holds secrets, so it is never shown or logged.
pub(crate) struct Settings {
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
        let (url, events) = (url.parse().map_err(Error::internal)?, events.split(' ').map(str::to_owned).collect());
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
        query.first(on).await?.ok_or_else(|| Error::no_such("channel"))
    }

    pub fn check(&self) -> Result<()> {
        match self.kind {
            ChannelKind::Telegram if self.chat_id.is_none() => Err(Error::invalid("chat_id is needed for Telegram.")),
            ChannelKind::Http if self.secret.as_deref().and_then(signing_key).is_none_or(|key| key.len() < 16) => Err(
                Error::invalid("secret must be whsec_ and the base64 of at least 16 bytes. Leave it out to get one."),
            ),
            _ => Ok(()),
        }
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

fn signing_key(secret: &str) -> Option<Vec<u8>> {
    BASE64_STANDARD.decode(secret.strip_prefix("whsec_")?).ok()
}

pub(crate) fn new_secret() -> String {
    format!("whsec_{}", BASE64_STANDARD.encode(rand::random::<[u8; 32]>()))
}

pub(crate) async fn checked_url(pasted: &str, allowed: &[IpNet]) -> Result<Url> {
    if pasted.contains(MASK) {
        return Err(Error::invalid("url is the masked form. Paste the whole URL, or leave it out to keep it."));
    }
    let url = Url::parse(pasted.trim().trim_matches(['"', '\''])).ok().filter(|_| pasted.len() <= MAX_URL_BYTES);
    let url = url.filter(|url| matches!(url.scheme(), "http" | "https"));
    let url =
        url.ok_or_else(|| Error::invalid(format!("url must be an https URL of at most {MAX_URL_BYTES} bytes.")))?;
    Guard::new(allowed, &url).check_resolved(&url).await.map_err(|why| Error::invalid(format!("url: {why}")))?;
    Ok(url)
}

pub(crate) fn checked_events(events: &[String], providers: &Providers) -> Result<Vec<String>> {
    if events.is_empty() {
        return Err(Error::invalid("events must name at least one event, such as subscription.* or access.changed."));
    }
    let mut families = Vec::new();
    for family in providers.all().iter().flat_map(|it| it.profile.event_families).chain(&OWN_FAMILIES) {
        families.extend(Some(*family).filter(|family| !families.contains(family)));
    }
    text::list("events", events, |field, pattern| {
        let pattern = text::required(field, pattern)?;
        let name = pattern.strip_suffix('*').unwrap_or(&pattern);
        let is_plain = name.bytes().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit() || b"._".contains(&it));
        if pattern == "*" || (is_plain && name.split_once('.').is_some_and(|(family, _)| families.contains(&family))) {
            return Ok(pattern);
        }
        Err(Error::invalid(format!(
            "{field} must be *, or a name or prefix that starts with one of {}, and a dot.",
            families.join(", ")
        )))
    })
}
