//! Access given by hand.

use billing::{Time, access::Reason};

records! {
    #[derive(Default)]
    #[serde(deny_unknown_fields)]
    pub struct GrantEntry {
        /// Give this or `email`.
        pub org_id: Option<String>,
        pub email: Option<String>,
        pub app_key: String,
        /// Required if the app has paid plans.
        pub plan: Option<String>,
        /// 1 by default.
        pub quantity: Option<u32>,
        /// By default its quantity adds to what the account pays for. With `false`, the larger of the two counts.
        pub stacks: Option<bool>,
        /// Without it, the grant lasts until it is revoked.
        pub ends_at: Option<Time>,
        pub reason: String,
    }

    pub struct Grant {
        pub id: String,
        pub org_id: Option<String>,
        pub email: Option<String>,
        pub app_key: String,
        pub plan: Option<String>,
        pub quantity: u32,
        pub stacks: bool,
        pub ends_at: Option<Time>,
        pub reason: String,
        /// `granted`, `expired` or `revoked`.
        pub status: Reason,
        /// Who last changed it.
        pub author: String,
        pub created_at: Time,
        pub updated_at: Time,
    }

    pub struct GrantPage {
        pub grants: Vec<Grant>,
        /// To pass as `after`, if there may be more.
        pub next: Option<String>,
    }
}
