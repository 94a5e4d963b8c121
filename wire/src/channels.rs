//! Channels and their messages.

use billing::{Time, named_enum};

pub const ACCESS_CHANGED: &str = "access.changed";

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
    }
}

records! {
    pub struct Channel {
        pub id: String,
        pub name: Option<String>,
        pub kind: ChannelKind,
        /// With whatever could be a token masked.
        pub url: String,
        pub events: Vec<String>,
        pub environment: Environment,
        pub chat_id: Option<String>,
        /// While false, messages are queued and not sent.
        pub enabled: bool,
        /// Set when the receiver said that it is gone. Nothing is queued until the channel is enabled again.
        pub disabled_reason: Option<String>,
        pub created_at: Time,
        pub pending: i64,
        pub failed: i64,
    }

    pub struct NewChannel {
        pub kind: ChannelKind,
        pub url: String,
        /// Names, prefixes such as `subscription.*`, or `*`.
        pub events: Vec<String>,
        pub name: Option<String>,
        pub environment: Option<Environment>,
        /// For Telegram.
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
        pub chat_id: Option<String>,
        pub secret: Option<String>,
        pub enabled: Option<bool>,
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
