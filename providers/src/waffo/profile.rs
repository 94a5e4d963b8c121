use billing::ProviderId;

use crate::{Capability, Profile};

pub const PROFILE: Profile = Profile {
    id: ProviderId::new("waffo"),
    name: "Waffo",
    signature_headers: &["X-Waffo-Signature"],
    event_id_field: "eventId",
    event_type_field: "eventType",
    event_families: &["subscription", "order", "refund"],
    event_types: &[
        "subscription.activated",
        "subscription.canceled",
        "subscription.canceling",
        "subscription.past_due",
        "subscription.payment_succeeded",
        "subscription.plan_change_failed",
        "subscription.plan_change_scheduled",
        "subscription.plan_changed",
        "subscription.recovered",
        "subscription.renewed",
        "subscription.uncanceled",
        "subscription.updated",
        "order.completed",
        "refund.failed",
        "refund.succeeded",
    ],
    id_prefixes: &["ORD_"],
    needed_events: &[
        "order.completed",
        "refund.succeeded",
        "subscription.activated",
        "subscription.canceled",
        "subscription.canceling",
        "subscription.past_due",
        "subscription.payment_succeeded",
        "subscription.plan_changed",
        "subscription.recovered",
        "subscription.renewed",
        "subscription.uncanceled",
    ],
    import_events: &[],
    invoice_events: &[],
    capabilities: &[Capability::Sync, Capability::CheckFeed],
    api_setting: Some("WAFFO_PRIVATE_KEY"),
    api_setup: "Create one in Waffo's dashboard (Settings, Developers), set WAFFO_MERCHANT_ID and WAFFO_PRIVATE_KEY, \
        and restart Paidup.",
};
