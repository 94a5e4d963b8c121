use billing::ProviderId;

use crate::Profile;

pub const PROFILE: Profile = Profile {
    id: ProviderId::new("waffo"),
    name: "Waffo",
    signature_headers: &["X-Waffo-Signature"],
    event_id_field: "eventId",
    event_type_field: "eventType",
    event_families: &["subscription", "order", "refund"],
    id_prefixes: &["ORD_"],
    needed_events: &[],
    import_events: &[],
    capabilities: &[],
    api_setting: None,
};
