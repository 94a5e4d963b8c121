//! What makes a channel valid.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use ipnet::IpNet;
use providers::Providers;
use store::channels::{MASK, Settings, settings::signing_key};
use url::Url;
use wire::ChannelKind;

use crate::{Error, Result, channels::address_guard::Guard, text};

const MAX_URL_BYTES: usize = 2000;
const OWN_FAMILIES: [&str; 3] = ["access", "trial", "alert"];

pub(super) fn check_settings(channel: &Settings) -> Result<()> {
    match channel.kind {
        ChannelKind::Telegram if channel.chat_id.is_none() => Err(Error::invalid("chat_id is needed for Telegram.")),
        ChannelKind::Http if channel.secret.as_deref().and_then(signing_key).is_none_or(|key| key.len() < 16) => {
            Err(Error::invalid("secret must be whsec_ and the base64 of at least 16 bytes. Leave it out to get one."))
        }
        _ => Ok(()),
    }
}

pub(super) fn new_secret() -> String {
    format!("whsec_{}", BASE64_STANDARD.encode(rand::random::<[u8; 32]>()))
}

pub(super) async fn checked_url(pasted: &str, allowed: &[IpNet]) -> Result<Url> {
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

pub(super) fn checked_events(events: &[String], providers: &Providers) -> Result<Vec<String>> {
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
            "{field} is {pattern}, and must be *, or a name or prefix that starts with one of {}, and a dot.",
            families.join(", ")
        )))
    })
}
