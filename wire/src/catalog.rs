//! Apps, orgs and links, as they are written.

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

    /// What a change to the catalog or a link would do, were it saved.
    #[derive(Default)]
    pub struct Impact {
        /// Active entitlements that would end, or leave their org.
        pub would_end: i64,
        pub would_start: i64,
    }
}
