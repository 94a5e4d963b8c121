//! A message as each service takes it, with a buyer's text kept inert and every limit kept.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use billing::{Time, clip};
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;
use store::channels::Settings;
use url::Url;
use wire::ChannelKind;

use crate::channels::content::{self, Note, Setting};
use crate::{Config, now};

/// Six lines of this length, even with every character escaped, are within every service's limits.
const LINE_CHARS: usize = 220;
const TITLE_CHARS: usize = 120;
const LINK_TEXT: &str = "Open in Paidup";

pub(super) struct Outgoing {
    pub id: String,
    pub event_type: String,
    pub created_at: Time,
    pub is_sample: bool,
    /// JSON.
    pub data: String,
}

pub(super) struct Post {
    pub url: Url,
    pub headers: Vec<(&'static str, String)>,
    pub body: String,
}

pub(super) fn post(channel: &Settings, message: &Outgoing, config: &Config, setting: &Setting) -> Post {
    let mut url = channel.url.clone();
    let note = || {
        let Note { title, lines, link, account } = content::note(&message.event_type, &message.data, config, setting);
        let line = |text: &str, limit| clip(text, limit).replace(char::is_control, " ");
        let title = line(&if message.is_sample { format!("Test: {title}") } else { title }, TITLE_CHARS);
        // An account's name can make a link longer than a service takes.
        let link = if link.len() <= 1000 { link } else { config.public_url.clone() };
        Note {
            title,
            lines: lines.into_iter().map(|(label, text)| (label, line(&text, LINE_CHARS))).collect(),
            link,
            account,
        }
    };
    let body = match channel.kind {
        ChannelKind::Http => return standard_webhook(channel, message),
        ChannelKind::Slack => slack(&note()),
        ChannelKind::Discord => {
            // Without this, Discord answers before it knows whether the message is valid.
            let kept = channel.url.query_pairs().filter(|(name, _)| name != "wait");
            url.query_pairs_mut().clear().extend_pairs(kept).append_pair("wait", "true");
            discord(&note())
        }
        ChannelKind::Telegram => {
            if !url.path().ends_with("/sendMessage") {
                url.set_path(&format!("{}/sendMessage", channel.url.path().trim_end_matches('/')));
            }
            telegram(&note(), channel.chat_id.as_deref().unwrap_or_default())
        }
        ChannelKind::Feishu => feishu(&note(), channel.secret.as_deref()),
    };
    Post { url, headers: Vec::new(), body: body.to_string() }
}

fn standard_webhook(channel: &Settings, message: &Outgoing) -> Post {
    let Outgoing { id, event_type, created_at, data, is_sample } = message;
    let sample = if *is_sample { r#""sample":true,"# } else { "" };
    let body = format!(r#"{{"type":{},"timestamp":"{created_at}",{sample}"data":{data}}}"#, json!(event_type));
    let timestamp = now().seconds().to_string();
    let signed = format!("{id}.{timestamp}.{body}");
    let signatures: Vec<_> =
        channel.signing_keys(now()).iter().map(|key| format!("v1,{}", mac(key, &signed))).collect();
    let headers =
        vec![("webhook-id", id.clone()), ("webhook-timestamp", timestamp), ("webhook-signature", signatures.join(" "))];
    Post { url: channel.url.clone(), headers, body }
}

fn slack(note: &Note) -> Value {
    let section =
        |text: String| json!({ "type": "section", "text": { "type": "plain_text", "text": text, "emoji": false } });
    let link =
        json!({ "type": "mrkdwn", "text": format!("<{}|{LINK_TEXT}>", escape_html(&note.link)), "verbatim": true });
    let mut blocks =
        vec![json!({ "type": "header", "text": { "type": "plain_text", "text": note.title, "emoji": false } })];
    blocks.extend(note.lines.iter().map(|(label, text)| section(format!("{label}: {}", escape_html(text)))));
    blocks.push(json!({ "type": "context", "elements": [link] }));
    // Mattermost shows only this, and as Markdown: between backticks, it makes no mention or link of a buyer's text.
    let lines: String =
        note.lines.iter().map(|(label, text)| format!("{label}: `{}`\n", text.replace('`', "'"))).collect();
    let text = escape_html(&format!("{}\n{lines}{}", note.title, note.link));
    json!({ "text": text, "mrkdwn": false, "blocks": blocks })
}

fn discord(note: &Note) -> Value {
    let escape = |text: &str| -> String {
        text.chars().flat_map(|it| ["\\*_~`|<>[]()#@:".contains(it).then_some('\\'), Some(it)]).flatten().collect()
    };
    let fields: Vec<_> =
        note.lines.iter().map(|(label, text)| json!({ "name": label, "value": escape(text) })).collect();
    json!({ "embeds": [{ "title": escape(&note.title), "url": note.link, "fields": fields }], "allowed_mentions": { "parse": [] } })
}

fn telegram(note: &Note, chat_id: &str) -> Value {
    // Inside <code>, Telegram makes no mention or link of a buyer's text.
    let lines: String =
        note.lines.iter().map(|(label, text)| format!("{label}: <code>{}</code>\n", escape_html(text))).collect();
    let text =
        format!("<b>{}</b>\n{lines}<a href=\"{}\">{LINK_TEXT}</a>", escape_html(&note.title), escape_html(&note.link));
    json!({ "chat_id": chat_id, "text": text, "parse_mode": "HTML", "link_preview_options": { "is_disabled": true } })
}

fn feishu(note: &Note, secret: Option<&str>) -> Value {
    let plain = |text: &str| json!({ "tag": "plain_text", "content": text });
    let mut elements: Vec<_> = note
        .lines
        .iter()
        .map(|(label, text)| json!({ "tag": "div", "text": plain(&format!("{label}: {text}")) }))
        .collect();
    elements.push(json!({ "tag": "action", "actions": [{ "tag": "button", "text": plain(LINK_TEXT), "url": note.link, "type": "default" }] }));
    let mut body = json!({ "msg_type": "interactive", "card": { "header": { "title": plain(&note.title) }, "elements": elements } });
    if let Some(secret) = secret {
        let timestamp = now().seconds().to_string();
        body["sign"] = mac(format!("{timestamp}\n{secret}").as_bytes(), "").into();
        body["timestamp"] = timestamp.into();
    }
    body
}

fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn mac(key: &[u8], message: &str) -> String {
    let mac = Hmac::<Sha256>::new_from_slice(key).expect("HMAC takes a key of any length");
    BASE64_STANDARD.encode(mac.chain_update(message).finalize().into_bytes())
}
