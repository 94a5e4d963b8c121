//! The console's addresses, beyond those in [`wire::paths`].

pub use wire::paths::*;

pub const ROOT: &str = "/superadmin";
pub const SUBSCRIPTIONS: &str = "/superadmin/accounts/subscriptions";
pub const IMPORT_GRANTS: &str = "/superadmin/accounts/import-grants";
pub const IMPORT_LINKS: &str = "/superadmin/accounts/import-owners";
pub const COMPARE: &str = "/superadmin/accounts/compare";
pub const DISMISSED: &str = "/superadmin/attention/dismissed";
pub const REPLAY: &str = "/superadmin/recovery/replay";
pub const APPS: &str = "/superadmin/settings/apps";
pub const PLANS: &str = "/superadmin/settings/plans";
pub const ORGS: &str = "/superadmin/settings/orgs";
pub const USERS: &str = "/superadmin/settings/users";
pub const KEYS: &str = "/superadmin/settings/keys";
pub const PASSWORD: &str = "/superadmin/settings/password";
pub const SECOND_FACTOR: &str = "/superadmin/settings/second-factor";
pub const AUDIT: &str = "/superadmin/settings/audit";
pub const SETUP: &str = "/superadmin/settings/setup";
pub const SETTINGS: &str = "/superadmin/settings";
pub const API_REFERENCE: &str = "/api/docs";
pub const EMULATOR: &str = "/emulator";

/// An address's path and its query.
pub fn split(address: &str) -> (&str, &str) {
    address.split_once('?').unwrap_or((address, ""))
}

pub fn join(path: &str, query: &str) -> String {
    if query.is_empty() { path.to_owned() } else { format!("{path}?{query}") }
}

pub fn encode(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

/// The login page, which then leads back to `address`.
pub fn login_then(address: &str) -> String {
    format!("{LOGIN}?next={}", encode(address))
}

/// As [`login_then`], for someone who was signed in.
pub fn login_again_then(address: &str) -> String {
    login_then(address) + "&ended=true"
}

/// Whether `address` is plainly a path of this site, with any query. Anyone can write a link or a form that names one.
pub fn is_local(address: &str) -> bool {
    let (path, query) = split(address);
    let plain_path = path.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/-_".contains(&byte));
    (path.starts_with(ROOT) || path == LOGIN) && plain_path && query.bytes().all(|byte| byte.is_ascii_graphic())
}

pub fn accounts(filter: &wire::StandingFilter) -> String {
    join(ACCOUNTS, &filter.to_query())
}

pub fn subscriptions(filter: &wire::SubscriptionFilter) -> String {
    join(SUBSCRIPTIONS, &filter.to_query())
}

/// With the form for the plan `edited`, or else for a new one.
pub fn plans(app_key: &str, edited: Option<&str>) -> String {
    let edit = edited.map(|key| format!("&edit={}", encode(key))).unwrap_or_default();
    format!("{PLANS}?app={}{edit}", encode(app_key))
}

pub fn deliveries(filter: &wire::Filter) -> String {
    join(DELIVERIES, &filter.to_query())
}

pub fn deliveries_naming(id: &str) -> String {
    format!("{DELIVERIES}?q={}", encode(id))
}

pub fn delivery(id: &str) -> String {
    format!("{DELIVERIES}/{}", encode(id))
}

pub fn channel(id: &str) -> String {
    format!("{CHANNELS}/{}", encode(id))
}
