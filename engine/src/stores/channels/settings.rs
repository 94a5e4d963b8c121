//! A channel as it is stored, and what makes one valid.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use billing::Time;
use ipnet::IpNet;
use url::Url;
use wire::{ChannelKind, Environment};

use crate::{
    Error, Result,
    address_guard::Guard,
    db::{FromRow, On, Row, sql},
    text,
};

pub(crate) const COLUMNS: &str =
    "id, name, kind, url, events, environment, chat_id, secret, enabled, disabled_reason, created_at";
const MAX_URL_BYTES: usize = 2000;
const FAMILIES: [&str; 8] =
    ["subscription", "transaction", "adjustment", "customer", "order", "refund", "access", "alert"];

/// Holds secrets, so it is never shown or logged.
pub(crate) struct Settings {
    pub id: String,
    pub name: Option<String>,
    pub kind: ChannelKind,
    pub url: Url,
    pub events: Vec<String>,
    pub environment: Environment,
    pub chat_id: Option<String>,
    pub secret: Option<String>,
    pub enabled: bool,
    pub disabled_reason: Option<String>,
    pub created_at: Time,
}

impl FromRow for Settings {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (id, name, kind, url, events): (_, _, _, String, String) = row.take()?;
        let (environment, chat_id, secret, enabled, disabled_reason, created_at) = row.take()?;
        let (url, events) = (url.parse().map_err(Error::internal)?, events.split(' ').map(str::to_owned).collect());
        Ok(Self { id, name, kind, url, events, environment, chat_id, secret, enabled, disabled_reason, created_at })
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
            ChannelKind::Http if self.signing_key().is_none_or(|key| key.len() < 16) => Err(Error::invalid(
                "secret must be whsec_ and the base64 of at least 16 bytes. Leave it out to get one.",
            )),
            _ => Ok(()),
        }
    }

    /// Of an `http` channel.
    pub fn signing_key(&self) -> Option<Vec<u8>> {
        BASE64_STANDARD.decode(self.secret.as_ref()?.strip_prefix("whsec_")?).ok()
    }

    /// For people: its name, or else its kind and host.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("{} at {}", self.kind, self.url.host_str().unwrap_or_default()))
    }

    /// Shows only the parts of the path that are plain short words.
    pub fn masked_url(&self) -> String {
        let mut url = self.url.origin().ascii_serialization();
        for (segment, is_secret) in self.segments() {
            url.push('/');
            url.push_str(if is_secret { MASK } else { segment });
        }
        if self.url.query().is_some() { format!("{url}?{MASK}") } else { url }
    }

    /// Removes the URL's tokens from a receiver's reply, which may quote them.
    pub fn scrub(&self, text: &str) -> String {
        let tokens =
            self.segments().filter(|it| it.1).map(|it| it.0).chain(self.url.query()).chain(self.url.password());
        tokens.filter(|token| token.len() >= 8).fold(text.to_owned(), |text, token| text.replace(token, MASK))
    }

    fn segments(&self) -> impl Iterator<Item = (&str, bool)> {
        const CHAT_WORDS: [&str; 9] =
            ["", "services", "api", "webhooks", "open-apis", "bot", "v2", "hook", "sendMessage"];
        self.url.path().split('/').skip(1).map(|segment| {
            let is_word = segment.len() <= 12 && segment.bytes().all(|it| it.is_ascii_lowercase() || it == b'-');
            (segment, !(CHAT_WORDS.contains(&segment) || self.kind == ChannelKind::Http && is_word))
        })
    }
}

const MASK: &str = "•••";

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

pub(crate) fn checked_events(events: &[String]) -> Result<Vec<String>> {
    if events.is_empty() {
        return Err(Error::invalid("events must name at least one event, such as subscription.* or access.changed."));
    }
    text::list("events", events, |field, pattern| {
        let pattern = text::required(field, pattern)?;
        let name = pattern.strip_suffix('*').unwrap_or(&pattern);
        let is_plain = name.bytes().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit() || b"._".contains(&it));
        if pattern == "*" || (is_plain && name.split_once('.').is_some_and(|(family, _)| FAMILIES.contains(&family))) {
            return Ok(pattern);
        }
        Err(Error::invalid(format!(
            "{field} must be *, or a name or prefix that starts with one of {}, and a dot.",
            FAMILIES.join(", ")
        )))
    })
}
