use billing::ProviderId;

use crate::Capability;

/// What is true of a provider in every installation.
pub struct Profile {
    /// It is stored with each event, and is the last part of the webhook route.
    pub id: ProviderId,
    /// For people.
    pub name: &'static str,
    pub signature_headers: &'static [&'static str],
    /// The fields by which its events are told from other providers' in a file.
    pub event_id_field: &'static str,
    pub event_type_field: &'static str,
    /// The part before the dot of each type of event that bears on access.
    pub event_families: &'static [&'static str],
    /// The types in those families, as far as this version knows them.
    pub event_types: &'static [&'static str],
    /// How the ids of its subscriptions and purchases start.
    pub id_prefixes: &'static [&'static str],
    /// The events that must be sent for access to be right.
    pub needed_events: &'static [&'static str],
    /// Needed too, by a seller who moves customers to this provider.
    pub import_events: &'static [&'static str],
    /// Needed too, by a seller whose customers pay by invoice.
    pub invoice_events: &'static [&'static str],
    /// What its [`Api`](crate::Api) can do. Paidup offers nothing else.
    pub capabilities: &'static [Capability],
    /// The setting that turns its API on.
    pub api_setting: Option<&'static str>,
    /// How to get an API key and set it, as a sentence.
    pub api_setup: &'static str,
}
