//! The records that Paidup's API and console exchange. They compile for the server and for the browser.

/// Declares records: plain data, with the traits that the API, its OpenAPI document and the console need.
macro_rules! records {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
        $item
    )*};
}

mod accounts;
mod auth;
mod catalog;
mod channels;
mod deliveries;
mod diagnosis;
mod filter;
mod grants;
mod impact;
mod invoices;
mod lifecycle;
mod recovery;
mod standings;
mod subscriptions;
mod tables;

pub use accounts::*;
pub use auth::*;
pub use catalog::*;
pub use channels::*;
pub use deliveries::*;
pub use diagnosis::*;
pub use filter::*;
pub use grants::*;
pub use impact::*;
pub use invoices::*;
pub use lifecycle::*;
pub use recovery::*;
pub use standings::*;
pub use subscriptions::*;
pub use tables::*;

/// Where things are, for the console's router and for links into it.
pub mod paths {
    use billing::access::Lookup;

    pub const LOGIN: &str = "/login";
    pub const DELIVERIES: &str = "/superadmin/paddle-webhooks";
    pub const ACCOUNTS: &str = "/superadmin/accounts";
    pub const ATTENTION: &str = "/superadmin/attention";
    pub const CHANNELS: &str = "/superadmin/channels";
    pub const RECOVERY: &str = "/superadmin/recovery";
    pub const ADMIN_API: &str = "/api/admin/platform";

    pub fn account(lookup: &Lookup) -> String {
        let value: String = form_urlencoded::byte_serialize(lookup.value().as_bytes()).collect();
        format!("{ACCOUNTS}?{}={value}", lookup.field())
    }
}
