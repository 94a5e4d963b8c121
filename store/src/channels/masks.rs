//! Keeps the tokens in a channel's URL out of whatever is shown.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use percent_encoding::percent_decode_str;
use url::Url;
use wire::ChannelKind;

pub const MASK: &str = "•••";
/// Anything shorter, such as the `true` of `?wait=true`, turns up in replies by chance.
const MIN_TOKEN_CHARS: usize = 6;

/// Shows only the parts of the path that are plain short words.
pub(super) fn masked_url(kind: ChannelKind, url: &Url) -> String {
    let mut shown = url.origin().ascii_serialization();
    for segment in segments(url) {
        shown.push('/');
        shown.push_str(if is_secret(kind, segment) { MASK } else { segment });
    }
    if url.query().is_some() { format!("{shown}?{MASK}") } else { shown }
}

fn segments(url: &Url) -> impl Iterator<Item = &str> {
    url.path().split('/').skip(1)
}

fn is_secret(kind: ChannelKind, segment: &str) -> bool {
    const CHAT_WORDS: [&str; 9] = ["", "services", "api", "webhooks", "open-apis", "bot", "v2", "hook", "sendMessage"];
    let is_word = segment.len() <= 12 && segment.bytes().all(|it| it.is_ascii_lowercase() || it == b'-');
    !(CHAT_WORDS.contains(&segment) || kind == ChannelKind::Http && is_word)
}

/// Every part of a URL that may be a secret and that a receiver may quote, the longest first.
pub struct Tokens(Vec<String>);

impl Tokens {
    pub(super) fn of(kind: ChannelKind, url: &Url) -> Self {
        let decoded = |part: &str| percent_decode_str(part).decode_utf8_lossy().into_owned();
        let (user, password) = (url.username(), url.password().unwrap_or_default());
        let pairs = url.query().unwrap_or_default().split('&');
        let values = pairs.map(|pair| pair.split_once('=').map_or(pair, |(_, value)| value));
        let parts = segments(url).filter(|it| is_secret(kind, it)).chain(url.query()).chain(values);
        let mut tokens = Vec::new();
        for part in parts.chain([user, password]) {
            tokens.extend([part.to_owned(), decoded(part), decoded(&part.replace('+', " "))]);
            // Telegram's is `botID:SECRET`.
            tokens.extend(part.split_once(':').map(|(_, secret)| secret.to_owned()));
        }
        // As the `Authorization` header has them.
        tokens.push(BASE64_STANDARD.encode(format!("{}:{}", decoded(user), decoded(password))));
        tokens.retain(|token| token.len() >= MIN_TOKEN_CHARS);
        tokens.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
        tokens.dedup();
        Self(tokens)
    }

    /// Masks each token, also where it is escaped for a URL, JSON or HTML, or cut off by the end of the text.
    pub fn mask(&self, mut text: &str) -> String {
        let mut masked = String::with_capacity(text.len());
        while let Some(next) = text.chars().next() {
            let rest = self.0.iter().find_map(|token| after_token(text, token));
            match rest {
                Some(_) => masked.push_str(MASK),
                None => masked.push(next),
            }
            text = rest.unwrap_or(&text[next.len_utf8()..]);
        }
        masked
    }
}

/// What follows `token`, if `text` starts with it.
fn after_token<'a>(mut text: &'a str, token: &str) -> Option<&'a str> {
    for (matched, wanted) in token.char_indices() {
        if text.is_empty() && matched >= MIN_TOKEN_CHARS {
            break;
        }
        text = after_escape(text, wanted).or_else(|| text.strip_prefix(wanted))?;
    }
    Some(text)
}

fn after_escape(text: &str, wanted: char) -> Option<&str> {
    if wanted.is_ascii_alphanumeric() || !text.starts_with(['%', '\\', '&']) {
        return None;
    }
    let code = u32::from(wanted);
    let for_url = wanted.to_string().bytes().map(|byte| format!("%{byte:02x}")).collect();
    let named = if wanted == '&' { "&amp;".to_owned() } else { format!("\\{wanted}") };
    let escapes = [for_url, named, format!("\\u{code:04x}"), format!("&#x{code:x};"), format!("&#{code};")];
    escapes.iter().find_map(|escape| {
        let (start, rest) = text.split_at_checked(escape.len())?;
        start.eq_ignore_ascii_case(escape).then_some(rest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_is_masked_however_it_is_quoted() {
        let url =
            "https://ada:pass%20word@example.com/hook/bot12:AbCdEf-9?wait=true&sig=k3y%2Fwith%2Bsigns%3D&bare-token";
        let tokens = Tokens::of(ChannelKind::Http, &url.parse().unwrap());
        for quoted in [
            "k3y%2Fwith%2Bsigns%3D",
            "k3y%2fwith%2bsigns%3d",
            "k3y%252Fwith%252Bsigns%253D",
            "k3y/with+signs=",
            r"k3y\/with\u002Bsigns\u003d",
            "k3y&#x2F;with&#43;signs=",
            "wait=true&amp;sig=k3y%2Fwith%2Bsigns%3D&amp;bare-token",
            "bare-token",
            "bot12:AbCdEf-9",
            "AbCdEf-9",
            "pass word",
            "YWRhOnBhc3Mgd29yZA==",
        ] {
            assert_eq!(tokens.mask(&format!("é \"{quoted}\" é")), "é \"•••\" é", "{quoted}");
        }
        assert_eq!(tokens.mask("cut at k3y/with"), "cut at •••");
        let innocent = r#"{"ok":true,"path":"/hook","100%":"k3y"#;
        assert_eq!(tokens.mask(innocent), innocent);
    }
}
