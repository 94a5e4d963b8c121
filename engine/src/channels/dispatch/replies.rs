//! What a receiver's reply means.

use std::time::Duration;

use serde_json::Value;
use store::channels::Settings;
use wire::ChannelKind;

const FEISHU_THROTTLED: i64 = 11232;
const MAX_WAIT: Duration = Duration::from_secs(7 * 24 * 3600);

#[derive(Debug, PartialEq)]
pub(super) enum Verdict {
    Delivered,
    /// `wait` is how long the receiver asked to be left alone.
    Failed {
        why: String,
        wait: Option<Duration>,
    },
    /// A Telegram group has become a supergroup, with this id.
    Moved(String),
    /// The receiver will never take another message.
    Gone(String),
}

pub(super) fn verdict(channel: &Settings, status: u16, retry_after: Option<Duration>, body: &str) -> Verdict {
    let json: Value = serde_json::from_str(body).unwrap_or_default();
    let code = json["code"].as_i64().or(json["StatusCode"].as_i64()).unwrap_or(0);
    let in_body = json["retry_after"].as_f64().or(json["parameters"]["retry_after"].as_f64());
    let in_body = in_body.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    // Where its URL names no version of the API, Discord's header is in milliseconds.
    let is_in_millis = channel.kind == ChannelKind::Discord && channel.url.path().contains("/api/webhooks/");
    let wait = retry_after.map(|it| if is_in_millis { it / 1000 } else { it }).max(in_body);
    let moved_to = json["parameters"]["migrate_to_chat_id"].as_i64().map(|id| id.to_string());
    if let Some(id) =
        moved_to.filter(|id| channel.kind == ChannelKind::Telegram && channel.chat_id.as_ref() != Some(id))
    {
        return Verdict::Moved(id);
    }
    let failed = |why: String, wait: Option<Duration>| Verdict::Failed { why, wait: wait.map(|it| it.min(MAX_WAIT)) };
    match (channel.kind, status) {
        (_, 410) | (ChannelKind::Slack, 403 | 404) | (ChannelKind::Discord, 404) => {
            Verdict::Gone(format!("The receiver answered {status}, which means that it is gone."))
        }
        (ChannelKind::Feishu, 200..300) if code == FEISHU_THROTTLED => {
            failed("Feishu is throttling this bot.".into(), wait.or(Some(Duration::from_secs(1))))
        }
        (ChannelKind::Feishu, 200..300) if code != 0 => {
            failed(format!("Feishu answered with the error code {code}."), wait)
        }
        (ChannelKind::Telegram, 200..300) if json["ok"] == false => {
            failed("Telegram refused the message.".into(), wait)
        }
        (ChannelKind::Slack, 200..300) if json["ok"] == false => failed("Slack refused the message.".into(), wait),
        (_, 200..300) => Verdict::Delivered,
        (_, 300..400) => failed(format!("The receiver answered {status}, and redirects are not followed."), wait),
        _ => failed(format!("The receiver answered {status}."), wait),
    }
}

/// The least time between two messages that the service allows.
pub(super) fn min_interval(kind: ChannelKind) -> Duration {
    Duration::from_millis(match kind {
        ChannelKind::Http => 0,
        ChannelKind::Feishu => 600,
        ChannelKind::Slack => 1000,
        ChannelKind::Discord => 2000,
        ChannelKind::Telegram => 3000,
    })
}
