//! Who has access, and why: a pure function of facts, catalog and clock.

mod adjustments;
mod answer;
mod app_state;
mod approved;
mod books;
mod difference;
mod entitlement;
mod grants;
mod history;
mod holding;
mod inheritance;
mod invoices;
mod lookup;
mod ownership;
mod passes;
mod payment;
mod statement;
mod subscription;
mod timeline;
mod verdict;

pub use answer::{Access, AppAccess};
pub use app_state::{AppState, Lock};
pub use books::Books;
pub use difference::{Case, Difference, Side, Stage, differences};
pub use entitlement::{Entitlement, HeldPlan, Pass, Reason, Terms};
use history::History;
use holding::{Holding, SubscribedApps};
pub use invoices::OpenInvoice;
pub use lookup::Lookup;
pub use statement::{PaymentRecord, Statement, SubscriptionRecord};
pub use timeline::{Change, Step, changes};

use crate::{Time, catalog::Catalog, fact::Fact};

/// Raise it with any change to what the rules or the findings give for the same facts. Every standing is then worked
/// out again when a node starts, and apps are told of what differs.
pub const RULES_VERSION: u32 = 5;

/// The installation's choices.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// How long access is kept after a failed renewal, in microseconds.
    pub grace: i64,
    /// The same for a subscription that is paid by invoice. With `None`, access is kept however late the invoice is.
    pub invoice_grace: Option<i64>,
    pub refund_revokes: bool,
    pub test_traffic_counts: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Clock {
    /// Every stored event counts, even one that a fast clock dated a moment ahead.
    Now(Time),
    /// Only the events that had occurred by then count.
    At(Time),
}

impl Clock {
    pub fn time(self) -> Time {
        let (Self::Now(time) | Self::At(time)) = self;
        time
    }

    fn sees(self, fact: &Fact) -> bool {
        match self {
            Self::Now(_) => true,
            Self::At(time) => fact.occurred_at <= time,
        }
    }
}

/// Everything but the facts and the clock.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub catalog: &'a Catalog,
    pub policy: Policy,
}

impl<'a> Rules<'a> {
    /// The answer for one account.
    pub fn access(self, facts: &'a [Fact], lookup: &Lookup, clock: Clock) -> Access {
        let history = self.history(facts, clock);
        let mut found = self.evaluate(&history, clock.time());
        let paid_for = match lookup {
            Lookup::Transaction(id) if !found.iter().any(|it| lookup.finds(it)) => history.payments.get(id.as_str()),
            _ => None,
        };
        let subscription =
            paid_for.and_then(|payment| payment.subscription_id).map(|id| Lookup::Subscription(id.into()));
        found.retain(|entitlement| subscription.as_ref().unwrap_or(lookup).finds(entitlement));
        Access::new(found, &self.catalog.apps)
    }

    /// One entitlement per subscription, purchase or grant and app, the active ones first.
    pub fn entitlements(self, facts: impl IntoIterator<Item = &'a Fact>, clock: Clock) -> Vec<Entitlement> {
        self.evaluate(&self.history(facts, clock), clock.time())
    }

    /// Whether `fact` bears on access at all.
    pub fn counts(self, fact: &Fact) -> bool {
        !fact.test || self.policy.test_traffic_counts
    }

    fn history(self, facts: impl IntoIterator<Item = &'a Fact>, clock: Clock) -> History<'a> {
        History::new(facts.into_iter().filter(|fact| self.counts(fact) && clock.sees(fact)))
    }

    fn evaluate(self, history: &History<'a>, now: Time) -> Vec<Entitlement> {
        let subscriptions = history.subscriptions.keys().filter_map(|id| Holding::subscription(self, history, id, now));
        let mut subscribed = SubscribedApps::new();
        let purchases =
            history.payments.values().filter_map(|payment| Holding::purchase(self, history, payment, &mut subscribed));
        let mut holdings: Vec<_> = subscriptions.chain(purchases).collect();
        inheritance::settle(&mut holdings, self.catalog);
        let mut all: Vec<_> = holdings.into_iter().flat_map(|holding| holding.entitlements(self, now)).collect();
        passes::run(&mut all, now);
        all.extend(grants::entitlements(history, &all, self.catalog, now));
        all.sort_by_key(|entitlement| (!entitlement.active, std::cmp::Reverse(entitlement.decided_at)));
        all
    }
}
