use billing::ProviderId;

use crate::{Api, Capability, Profile, Rejection, Webhooks};

/// A provider, with this installation's settings.
pub struct Provider {
    pub profile: &'static Profile,
    pub webhooks: Box<dyn Webhooks>,
    /// `None` if it has none, or no key for it is set.
    pub api: Option<Box<dyn Api>>,
}

impl Provider {
    pub fn id(&self) -> ProviderId {
        self.profile.id
    }

    /// The path that its events come in by.
    pub fn route(&self) -> String {
        format!("/api/webhooks/{}", self.id())
    }

    pub fn api_for(&self, capability: Capability) -> Option<&dyn Api> {
        self.api.as_deref().filter(|_| self.profile.capabilities.contains(&capability))
    }

    /// A sentence for the delivery log.
    pub fn describe(&self, rejection: Rejection) -> String {
        let cause = self.webhooks.explain(rejection.diagnosis).cause;
        match rejection.skew_seconds {
            Some(skew) => format!("{cause} Its time is {skew} seconds from this machine's."),
            None => cause.to_owned(),
        }
    }
}
