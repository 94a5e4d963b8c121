//! Channels and their messages.

use billing::{Time, access::Lookup, named_enum};
use serde::{Deserialize, Deserializer};

pub const ACCESS_CHANGED: &str = "access.changed";
pub const TRIAL_ENDING: &str = "trial.ending";

named_enum! {
    pub enum ChannelKind { Http = "http", Slack = "slack", Discord = "discord", Telegram = "telegram", Feishu = "feishu" }
}

named_enum! {
    pub enum Environment { Prod = "prod", Test = "test" }
}

named_enum! {
    pub enum MessageStatus { Pending = "pending", Success = "success", Failed = "failed" }
}

named_enum! {
    pub enum Alert {
        SignaturesFailing = "alert.signatures_failing",
        ProcessingFailed = "alert.processing_failed",
        EventsMissed = "alert.events_missed",
        ChannelFailing = "alert.channel_failing",
        SyncFailing = "alert.sync_failing",
        AccountsFlagged = "alert.accounts_flagged",
    }
}

records! {
    /// The `data` of `trial.ending`.
    pub struct TrialEnding {
        pub account: Lookup,
        pub ends_at: Time,
        pub subscription_id: String,
        pub app_key: Option<String>,
        pub plan: Option<String>,
        /// False if it is set to cancel or pause.
        pub will_be_billed: bool,
    }

    pub struct Channel {
        pub id: String,
        pub name: Option<String>,
        pub kind: ChannelKind,
        /// With whatever could be a token masked.
        pub url: String,
        pub events: Vec<String>,
        pub environment: Environment,
        /// Set if it hears of that app alone.
        pub app_key: Option<String>,
        pub chat_id: Option<String>,
        /// While false, messages are queued and not sent.
        pub enabled: bool,
        /// Set when the receiver said that it is gone. Until the channel is enabled again, messages are `missed`.
        pub disabled_reason: Option<String>,
        pub created_at: Time,
        pub pending: i64,
        pub failed: i64,
        /// Messages that came up while it was disabled, and that only a recovery sends.
        pub missed: i64,
    }

    pub struct NewChannel {
        pub kind: ChannelKind,
        pub url: String,
        /// Names, prefixes such as `subscription.*`, or `*`.
        pub events: Vec<String>,
        pub name: Option<String>,
        pub environment: Option<Environment>,
        /// Narrows it to one app, which need not be in the catalog.
        pub app_key: Option<String>,
        #[serde(default, deserialize_with = "text_or_number")]
        #[cfg_attr(feature = "schema", schema(schema_with = text_or_number_schema, required = false))]
        pub chat_id: Option<String>,
        /// Feishu's signing secret, or for `http` a `whsec_` key in place of a generated one.
        pub secret: Option<String>,
    }

    pub struct CreatedChannel {
        #[serde(flatten)]
        pub channel: Channel,
        /// For `http`, shown this once.
        pub secret: Option<String>,
    }

    /// What is absent stays as it is.
    #[derive(Default)]
    pub struct ChannelChange {
        pub name: Option<String>,
        pub url: Option<String>,
        pub events: Option<Vec<String>>,
        pub environment: Option<Environment>,
        /// An empty one widens it to every app.
        pub app_key: Option<String>,
        #[serde(default, deserialize_with = "text_or_number")]
        #[cfg_attr(feature = "schema", schema(schema_with = text_or_number_schema, required = false))]
        pub chat_id: Option<String>,
        /// For `http`, the old one signs too for 24 hours.
        pub secret: Option<String>,
        pub enabled: Option<bool>,
    }

    pub struct ChannelRecovery {
        pub since: Time,
    }

    pub struct QueuedCount {
        /// How many messages.
        pub queued: u64,
    }

    #[derive(Default)]
    pub struct TestMessage {
        #[serde(rename = "type")]
        pub event_type: Option<String>,
    }

    /// `http_status`, `response_body`, `error` and `attempted_at` are those of the newest attempt.
    pub struct Message {
        pub id: String,
        #[serde(rename = "type")]
        pub event_type: String,
        pub status: MessageStatus,
        pub attempts: i64,
        pub http_status: Option<u16>,
        pub response_body: Option<String>,
        pub error: Option<String>,
        pub attempted_at: Option<Time>,
        pub next_attempt_at: Option<Time>,
        pub created_at: Time,
        /// Newest first.
        pub history: Vec<Attempt>,
    }

    pub struct Attempt {
        pub attempted_at: Time,
        pub http_status: Option<u16>,
        pub response_body: Option<String>,
        pub error: Option<String>,
        pub millis: i64,
    }

    pub struct MessagePage {
        pub messages: Vec<Message>,
        pub pagination: crate::Pagination,
    }

    pub struct Queued {
        /// The message's id.
        pub id: String,
    }
}

/// Telegram's own API gives a chat's id as a number.
fn text_or_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected text or a whole number")]
    enum Id {
        Text(String),
        Number(i64),
    }
    Ok(Option::deserialize(deserializer)?.map(|id| match id {
        Id::Text(text) => text,
        Id::Number(number) => number.to_string(),
    }))
}

#[cfg(feature = "schema")]
fn text_or_number_schema() -> utoipa::openapi::ObjectBuilder {
    use utoipa::openapi::schema::{ObjectBuilder, SchemaType, Type};
    let types = SchemaType::from_iter([Type::String, Type::Integer, Type::Null]);
    ObjectBuilder::new().schema_type(types).description(Some("For Telegram."))
}

/// Whether one of a channel's `events` takes that type.
pub fn event_matches(pattern: &str, event_type: &str) -> bool {
    pattern.strip_suffix('*').map_or(pattern == event_type, |prefix| event_type.starts_with(prefix))
}
