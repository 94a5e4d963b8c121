//! What facts say of every account that they tell of.

use super::{Clock, Entitlement, OpenInvoice, Rules, SubscriptionRecord, statement};
use crate::fact::Fact;

#[derive(Default)]
pub struct Books {
    /// The active ones first.
    pub entitlements: Vec<Entitlement>,
    pub subscriptions: Vec<SubscriptionRecord>,
    /// The first to be due comes first.
    pub open_invoices: Vec<OpenInvoice>,
}

impl<'a> Rules<'a> {
    pub fn books(self, facts: impl IntoIterator<Item = &'a Fact>, clock: Clock) -> Books {
        let history = self.history(facts, clock);
        let entitlements = self.evaluate(&history, clock.time());
        Books {
            subscriptions: statement::subscriptions(&history, &entitlements, clock.time()),
            open_invoices: self.open_invoices(&history, &entitlements),
            entitlements,
        }
    }
}
