//! Getting events that never arrived.

use billing::Time;

records! {
    pub struct SyncRun {
        pub started_at: Time,
        /// `null` while it runs, or if it was cut off.
        pub finished_at: Option<Time>,
        pub full: bool,
        pub examined: i64,
        pub recovered: i64,
        pub error: Option<String>,
    }

    pub struct SyncStatus {
        pub api_key_is_set: bool,
        /// 0 if the timer is off.
        pub interval_seconds: u32,
        pub running: bool,
        /// The newest 20, newest first.
        pub runs: Vec<SyncRun>,
    }

    /// Exactly one of these names the buyer.
    #[derive(Default)]
    pub struct RefreshRequest {
        pub email: Option<String>,
        pub customer_id: Option<String>,
        pub subscription_id: Option<String>,
        pub transaction_id: Option<String>,
    }

    pub struct Refreshed {
        /// How many entities differed from the ledger.
        pub recovered: i64,
        /// The customers that were read. Empty if Paddle knows no such buyer.
        pub customer_ids: Vec<String>,
    }

    /// Switches an app on for a subscription that exists in Paddle and never did so. Blank is the same as absent.
    #[derive(Default)]
    pub struct ReplayRequest {
        /// An admin of the org.
        pub account_email: String,
        pub subscription_id: String,
        pub customer_id: String,
        pub period_end: String,
        /// Needed when the email has several orgs, or none.
        pub org_id: Option<String>,
        pub app_key: Option<String>,
        pub source_tenant_id: Option<String>,
        /// The key of a paid plan, whose first price the subscription is said to have. Without it, it keeps its items.
        pub plan: Option<String>,
        /// Of that plan. 1 by default.
        pub quantity: Option<u32>,
        /// `subscription.created` (the default) or `subscription.trialing`.
        pub event_type: Option<String>,
        /// `trialing` by default.
        pub status: Option<String>,
        pub period_start: Option<String>,
        pub event_id: Option<String>,
        /// Without it, this is a dry run.
        #[serde(default)]
        pub send: bool,
    }

    pub struct Replay {
        pub org_id: String,
        pub app_key: String,
        pub source_tenant_id: Option<String>,
        pub event_id: String,
        /// The event, as indented JSON.
        pub payload: String,
        /// Why it would not switch the app on, or what it would take from a subscription that is known already.
        pub warning: Option<String>,
        pub impact: crate::Impact,
        pub sent: bool,
    }
}
