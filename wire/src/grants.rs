//! Access given by hand.

use std::collections::BTreeMap;

use billing::{Time, access::Reason, plan::Limit};

records! {
    #[derive(Default)]
    #[serde(deny_unknown_fields)]
    pub struct GrantEntry {
        /// Give this or `email`.
        pub org_id: Option<String>,
        pub email: Option<String>,
        pub app_key: String,
        /// Required if the app has paid plans, unless `features` or `limits` take its place.
        pub plan: Option<String>,
        /// They unite with those of the account's plans. A grant of these never makes `active` true.
        pub features: Option<Vec<String>>,
        /// Of these and those of the account's plans, the most generous stands. Add-ons come on top.
        pub limits: Option<BTreeMap<String, Limit>>,
        /// With `true`, it counts only while a subscription or purchase gives the holder a paid plan of the app.
        pub while_paid: Option<bool>,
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
        /// Left out if there are none.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub features: Vec<String>,
        /// Left out if there are none.
        #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
        pub limits: BTreeMap<String, Limit>,
        pub while_paid: bool,
        pub quantity: u32,
        pub stacks: bool,
        pub ends_at: Option<Time>,
        pub reason: String,
        /// `granted`, `expired` or `revoked`. Whether a plan is paid for is told by an access check.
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

/// What would leave it as it is.
impl From<Grant> for GrantEntry {
    fn from(grant: Grant) -> Self {
        Self {
            org_id: grant.org_id,
            email: grant.email,
            app_key: grant.app_key,
            plan: grant.plan,
            features: Some(grant.features).filter(|it| !it.is_empty()),
            limits: Some(grant.limits).filter(|it| !it.is_empty()),
            while_paid: Some(grant.while_paid),
            quantity: Some(grant.quantity),
            stacks: Some(grant.stacks),
            ends_at: grant.ends_at,
            reason: grant.reason,
        }
    }
}
