//! An account, as support and as its own app see it.

use std::collections::BTreeMap;

use billing::{
    Money, ProviderId, Time,
    access::{Access, Change, Lookup},
    catalog::Link,
    findings::Finding,
    named_enum,
    offer::BillingInterval,
};
use serde_json::{Map, Value};

named_enum! {
    pub enum AppStatus {
        None = "none",
        Active = "active",
        ActiveUntilPeriodEnd = "active_until_period_end",
        PastDue = "past_due",
        Refunded = "refunded",
        Suspended = "suspended",
    }
}

named_enum! {
    pub enum PaymentState {
        Completed = "completed",
        /// Paid, or not known yet. Ask again.
        Pending = "pending",
        Unpaid = "unpaid",
    }
}

records! {
    pub struct Account {
        pub lookup: Lookup,
        pub access: Access,
        /// The customers' current emails.
        pub emails: Vec<String>,
        /// The buyer's.
        pub name: Option<String>,
        /// The name of the business that it pays for.
        pub company: Option<String>,
        /// The first to be due comes first.
        pub open_invoices: Vec<crate::OpenInvoice>,
        /// Those that are not dismissed.
        pub findings: Vec<Finding>,
        pub grants: Vec<crate::Grant>,
        /// Its other names: orgs and customers.
        pub related: Vec<Lookup>,
        pub links: Vec<Link>,
        /// One page, newest first, in the order things occurred.
        pub timeline: Vec<Moment>,
        /// Of the timeline's events.
        pub pagination: crate::Pagination,
        /// What someone should look at, in sentences.
        pub warnings: Vec<String>,
        /// The origin of Paddle's dashboard, live or sandbox.
        #[serde(rename = "paddle_dashboard")]
        pub dashboard: String,
    }

    /// An event, or with no `event_id` a moment at which the clock alone changed access.
    pub struct Moment {
        pub at: Time,
        pub provider: Option<ProviderId>,
        pub event_id: Option<String>,
        pub event_type: Option<String>,
        /// The subscription, transaction or customer that it is about.
        pub about: Option<String>,
        /// What it says, in a few words.
        pub summary: String,
        pub amount: Option<Money>,
        pub test: bool,
        pub replay: bool,
        pub changes: Vec<Change>,
    }

    #[serde(rename_all = "camelCase")]
    pub struct AppEntitlement {
        pub source_tenant_id: Option<String>,
        pub app_key: String,
        pub active: bool,
        pub provider: Option<ProviderId>,
        pub status: AppStatus,
        pub current_period_end: Option<Time>,
        pub cancel_at_period_end: bool,
        pub past_due_since: Option<Time>,
    }

    #[derive(Default)]
    #[serde(rename_all = "camelCase")]
    pub struct CheckoutRequest {
        pub org_id: Option<String>,
        /// By default, the first of the plan's prices that the provider has for sale.
        pub price_id: Option<String>,
        /// By default, the app's own prices are sold, or else those of its lowest paid plan.
        pub plan: Option<String>,
        /// Which of the plan's prices to sell, of those with a frequency of 1.
        pub interval: Option<BillingInterval>,
        /// 1 by default.
        pub quantity: Option<u32>,
        /// The buyer, who is found or created at the provider. A member may give only their own.
        pub email: Option<String>,
        /// The buyer, in place of `email`. Not for members.
        pub customer_id: Option<String>,
        /// A discount's code. An admin may give its id.
        pub discount: Option<String>,
        /// The quantity of each add-on, by its plan's key.
        pub add_ons: Option<BTreeMap<String, u32>>,
        /// More fields for the transaction's `custom_data`.
        #[cfg_attr(feature = "schema", schema(value_type = Option<BTreeMap<String, Value>>))]
        pub custom_data: Option<Map<String, Value>>,
    }

    #[serde(rename_all = "camelCase")]
    pub struct Checkout {
        pub transaction_id: String,
        pub checkout_url: Option<String>,
        pub provider: ProviderId,
        pub is_reactivation: bool,
    }

    #[derive(Default)]
    #[serde(rename_all = "camelCase")]
    pub struct PortalRequest {
        pub org_id: Option<String>,
    }

    pub struct Portal {
        pub url: String,
        /// The portal also shows what this customer pays for outside this org.
        pub shared: bool,
    }

    pub struct ConfirmRequest {
        pub transaction_id: String,
    }

    pub struct Confirmation {
        pub state: PaymentState,
        #[serde(flatten)]
        pub access: Access,
    }

    pub struct Erased {
        /// How many stored events were rewritten.
        pub events: i64,
    }
}
