//! The delivery log.

use billing::{
    Handler, ProviderId, Time,
    access::{Change, Lookup},
    named_enum,
};

use crate::Diagnosis;

named_enum! {
    pub enum SignatureStatus { Valid = "valid", Invalid = "invalid", Missing = "missing" }
}

named_enum! {
    pub enum RetryOutcome { Processed = "processed", Duplicate = "duplicate", Failed = "failed" }
}

named_enum! {
    /// What keeps something that was paid for from reaching an app.
    pub enum Lack { Owner = "owner", App = "app" }
}

records! {
    /// One row of the log. Unless `signature_status` is `valid`, its ids are only what the body claimed.
    pub struct Delivery {
        pub id: String,
        pub provider: ProviderId,
        /// The path posted to, or `sync`, `import` or `console`.
        pub route: String,
        pub event_id: Option<String>,
        pub event_type: Option<String>,
        pub notification_id: Option<String>,
        pub scope: Option<String>,
        /// `support_replay` or `sync_full` for an event that the provider did not write.
        pub origin: Option<String>,
        pub signature_status: SignatureStatus,
        pub handler: Handler,
        pub http_status: u16,
        /// What went wrong when it arrived. It stays after a repair.
        pub error: Option<String>,
        /// What is still wrong with its event.
        pub processing_error: Option<String>,
        pub org_id: Option<String>,
        pub source_tenant_id: Option<String>,
        pub app_key: Option<String>,
        pub customer_id: Option<String>,
        pub subscription_id: Option<String>,
        pub transaction_id: Option<String>,
        pub received_at: Time,
        pub occurred_at: Option<Time>,
        pub duplicate: bool,
        pub diagnosis: Option<Diagnosis>,
        pub test: bool,
        /// The row that this one was rescued as.
        pub rescued_as: Option<String>,
        pub sender_address: Option<String>,
        /// From its arrival to the write of this row, in microseconds.
        pub handling_micros: i64,
    }

    #[derive(Default)]
    #[serde(rename_all = "camelCase")]
    pub struct Summary {
        pub total_logs: i64,
        pub valid_count: i64,
        pub invalid_signature_count: i64,
        pub missing_signature_count: i64,
        pub app_entitlement_count: i64,
        pub billing_count: i64,
        pub error_count: i64,
    }

    pub struct Pagination {
        pub page: u32,
        pub limit: u32,
        pub total: i64,
    }

    pub struct DeliveryPage {
        pub logs: Vec<Delivery>,
        pub summary: Summary,
        pub pagination: Pagination,
    }

    pub struct DeliveryDetail {
        #[serde(flatten)]
        pub delivery: Delivery,
        /// The stored body, indented. Only billing and entitlement events have one.
        pub payload_text: Option<String>,
        /// What to do about its diagnosis or processing error.
        pub remedy: Option<String>,
        /// Its body is held for rescue, or its event failed to process.
        pub retryable: bool,
        /// Its body is held, and today's settings accept it.
        pub rescuable_now: bool,
        /// The newest 50 other rows that name the same event.
        pub other_deliveries: Vec<Delivery>,
        /// The account that its event belongs to.
        pub account: Option<Lookup>,
        /// What its event did to access, at the time it occurred.
        pub changes: Vec<Change>,
    }

    /// What a delivery's event means, by what is known now.
    pub struct Explanation {
        /// Such as "Payment of $49.00 for Teams".
        pub headline: String,
        /// The buyer's current one. An erased buyer has none.
        pub email: Option<String>,
        pub org_id: Option<String>,
        /// The subscription or purchase that it is about.
        pub holding_id: Option<String>,
        /// What it did to that one, at the time it occurred.
        pub changes: Vec<Change>,
        pub lack: Option<Lack>,
    }

    pub struct Retried {
        pub outcome: RetryOutcome,
        /// What happened, in a sentence.
        pub message: String,
        /// The new row, after a rescue.
        pub delivery_id: Option<String>,
    }

    #[derive(Default)]
    pub struct RetryTotals {
        pub processed: i64,
        pub duplicate: i64,
        pub failed: i64,
    }

    /// Outcomes in one stretch of time. Each delivery counts once.
    pub struct Bar {
        pub from: Time,
        pub to: Time,
        pub accepted: i64,
        /// Validly signed, with an error that has not been repaired.
        pub failed: i64,
        pub rejected: i64,
    }

    /// Rejected deliveries that someone should look at.
    pub struct Trouble {
        pub provider: ProviderId,
        pub diagnosis: Option<Diagnosis>,
        pub cause: String,
        pub remedy: String,
        /// How many are held for rescue, and since when.
        pub held: i64,
        pub since: Time,
        /// Today's settings accept at least one of them, so a rescue will get payments back.
        pub rescuable_now: bool,
        /// More of them keep coming, or nothing has been accepted since.
        pub is_ongoing: bool,
    }

    /// How the installation is set up, and whether it is well.
    pub struct Status {
        pub version: String,
        pub public_url: String,
        pub sandbox: bool,
        pub demo: bool,
        #[serde(rename = "paddle_secret_is_set")]
        pub secret_is_set: bool,
        #[serde(rename = "paddle_api_key_is_set")]
        pub api_key_is_set: bool,
        #[serde(rename = "waffo_is_set")]
        pub second_provider_is_set: bool,
        /// The events that a Paddle destination must subscribe to.
        pub needed_events: Vec<String>,
        /// Needed too, by a seller whose customers pay by invoice.
        pub invoice_events: Vec<String>,
        pub has_deliveries: bool,
        /// The types of the validly signed events in the log.
        pub event_types: Vec<String>,
        /// The first of `held` that can be rescued now or is ongoing.
        pub trouble: Option<Trouble>,
        /// Every group of rejected deliveries that is held for rescue, the most pressing first.
        pub held: Vec<Trouble>,
        /// Events with a processing error that nobody has dismissed.
        pub failed_events: i64,
        /// As in a page of standings.
        pub standings_behind_since: Option<Time>,
        /// What is wrong with the settings, in sentences.
        pub warnings: Vec<String>,
    }
}
