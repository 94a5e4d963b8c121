//! Apps, plans, orgs and links, as they are written.

use std::collections::BTreeMap;

use billing::{
    catalog::Downgrades,
    plan::{Limit, PlanKind},
};

records! {
    #[derive(Default)]
    #[serde(deny_unknown_fields)]
    pub struct AppEntry {
        /// Accepted so that what `GET` gave can be put back; the path decides.
        pub app_key: Option<String>,
        pub name: Option<String>,
        pub source_tenant_id: Option<String>,
        pub price_ids: Option<Vec<String>>,
        pub product_ids: Option<Vec<String>>,
        /// `at_once` by default.
        pub downgrades: Option<Downgrades>,
    }

    #[derive(Default)]
    #[serde(deny_unknown_fields)]
    pub struct PlanEntry {
        /// Accepted so that what `GET` gave can be put back; the path decides.
        pub plan_key: Option<String>,
        pub name: Option<String>,
        /// `paid` by default.
        pub kind: Option<PlanKind>,
        pub price_ids: Option<Vec<String>>,
        /// They still give the plan to whoever has them, and are no longer sold. One that is in both lists is retired.
        pub retired_price_ids: Option<Vec<String>>,
        pub product_ids: Option<Vec<String>>,
        pub features: Option<Vec<String>>,
        pub limits: Option<BTreeMap<String, Limit>>,
        /// Times the quantity bought, added to `limits`.
        pub per_unit: Option<BTreeMap<String, u64>>,
        /// Of several active paid plans, the highest is the account's. 0 by default.
        pub rank: Option<i64>,
        /// Makes a one-time price a pass, which ends.
        pub days: Option<u32>,
    }

    pub struct Org {
        pub org_id: String,
        pub name: Option<String>,
        pub admin_emails: Vec<String>,
    }

    pub struct OrgPage {
        pub orgs: Vec<Org>,
        pub pagination: crate::Pagination,
    }

    pub struct OrgEntry {
        pub name: Option<String>,
        pub admin_emails: Vec<String>,
    }

    pub struct LinkEntry {
        pub org_id: String,
        pub app_key: Option<String>,
    }

    /// What became of the rows of an import, or would.
    #[derive(Default)]
    pub struct Written {
        pub created: i64,
        pub changed: i64,
        pub unchanged: i64,
    }
}
