//! A delivery or an entry of the ledger, as far as it could be read.

use crate::{Handler, ProviderId, Time, fact::Fact};

#[derive(Clone, Debug)]
pub struct Event {
    pub provider: ProviderId,
    /// Equal for two deliveries exactly when one repeats the other.
    pub key: String,
    pub handler: Handler,
    pub context: Context,
    pub occurred_at: Option<Time>,
    pub test: bool,
    /// The seller's account with the provider, where one key signs for many sellers.
    pub store_id: Option<String>,
    pub fact: Option<Fact>,
    /// What could not be understood.
    pub problem: Option<String>,
}

/// The ids that an event names, for the log.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Context {
    pub event_id: Option<String>,
    pub event_type: Option<String>,
    pub notification_id: Option<String>,
    pub scope: Option<String>,
    pub origin: Option<String>,
    pub org_id: Option<String>,
    pub source_tenant_id: Option<String>,
    pub app_key: Option<String>,
    pub customer_id: Option<String>,
    pub subscription_id: Option<String>,
    pub transaction_id: Option<String>,
}

impl Event {
    /// For an event that arrived in a sandbox, which its body doesn't show.
    pub fn marked_as_test_if(mut self, is_test: bool) -> Self {
        self.test |= is_test;
        if let Some(fact) = &mut self.fact {
            fact.test |= is_test;
        }
        self
    }

    /// A business's event is logged as ignored, since it decides nothing, and is kept for the company's name.
    pub fn enters_ledger(&self) -> bool {
        self.handler.enters_ledger() || self.fact.is_some()
    }

    pub fn looks_like_an_event(&self) -> bool {
        self.context.event_id.is_some() && self.context.event_type.is_some()
    }
}
