//! What one event says, in terms that no provider owns.
//!
//! Facts are stored beside their events. A change to their shape, or to how they are read, raises [`PARSER_VERSION`], and
//! every installation then derives them again from its ledger.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{DAY, Money, ProviderId, Time, named_enum, offer::Cycle, plan::NegotiatedTerms};

pub const PARSER_VERSION: u32 = 6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fact {
    pub provider: ProviderId,
    pub event_id: String,
    pub event_type: String,
    pub occurred_at: Time,
    pub updated_at: Option<Time>,
    /// From a simulator or a test mode.
    pub test: bool,
    /// Made by support, not by the provider.
    pub replay: bool,
    /// An entity's state as the provider's API gave it. It is dated by the entity's last change.
    pub snapshot: bool,
    pub customer_id: Option<String>,
    pub email: Option<String>,
    /// The buyer's.
    pub name: Option<String>,
    pub claims: Claims,
    pub about: About,
}

/// What an event says about its owner and app.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Claims {
    pub owner: Option<String>,
    /// The owner, if no event names one.
    pub fallback_owner: Option<String>,
    /// Under an owner key that is spelled another way: the last resort.
    pub loose_owner: Option<String>,
    pub app_key: Option<String>,
    /// The seller wrote `app_key` where no buyer can edit it.
    pub app_is_trusted: bool,
    pub source_tenant_id: Option<String>,
}

impl Claims {
    /// Everyone who may be the owner, the likeliest first.
    pub fn owners(&self) -> impl Iterator<Item = &str> {
        [&self.owner, &self.fallback_owner, &self.loose_owner].into_iter().filter_map(Option::as_deref)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum About {
    Subscription(Subscription),
    Transaction(Transaction),
    Adjustment(Adjustment),
    Customer {
        id: String,
    },
    /// Belongs on the timeline of `id`, and decides nothing.
    Notice {
        id: String,
    },
    Grant(Grant),
    Keep {
        subscription_id: String,
        kept: Kept,
        /// It ends an earlier entry that kept the very same.
        ends: bool,
    },
    Business(Business),
}

/// A company that a customer buys for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Business {
    pub id: String,
    pub customer_id: String,
    pub name: Option<String>,
    /// The emails of those who are sent its invoices. They give no access.
    pub contacts: Vec<String>,
}

/// What a subscription had of one app when Paidup downgraded it without billing. It was paid for until the period's end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Kept {
    pub items: Vec<Item>,
    pub cycle: Option<Cycle>,
    pub period_start: Option<Time>,
    pub until: Time,
}

/// Access given by hand, as one entry of the ledger left it. Its holder is the fact's owner or email.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grant {
    pub id: String,
    pub app_key: String,
    pub plan: Option<String>,
    pub quantity: u32,
    pub ends_at: Option<Time>,
    pub reason: String,
    pub author: String,
    pub revoked: bool,
    /// Its quantity adds to what is paid for. Otherwise the larger of the two counts.
    pub stacks: bool,
    /// In place of a plan.
    pub negotiated: NegotiatedTerms,
    /// It counts only while the holder pays for a plan of the app.
    pub while_paid: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Subscription {
    pub id: String,
    /// `None` if the event leaves the status as it was, or has one that we don't know.
    pub status: Option<Status>,
    pub status_is_unknown: bool,
    pub items: Vec<Item>,
    pub period_end: Option<Time>,
    pub interval: Option<Interval>,
    pub ending: Option<Ending>,
    /// Its pause, present or scheduled, has a date to end.
    pub resumes: bool,
    /// The checkout that started it.
    pub transaction_id: Option<String>,
    /// The provider sends nothing when a term runs out, and its cancellations are final.
    pub fixed_term: bool,
    pub milestone: Option<Milestone>,
    /// What a period costs, where the provider may send no event for the payment itself.
    pub price: Option<Money>,
    /// When its trial began, if the event tells of one, running or past.
    pub trial_started_at: Option<Time>,
    /// How often it is billed, in the provider's own units.
    pub cycle: Option<Cycle>,
    pub period_start: Option<Time>,
    pub next_billed_at: Option<Time>,
    /// When its pause, present or scheduled, ends.
    pub resumes_at: Option<Time>,
    /// Paid by hand, not collected from a saved payment method.
    pub is_invoiced: bool,
    pub business_id: Option<String>,
    pub purchase_order: Option<String>,
    /// The list price of one unit of each of `items`, in their order.
    pub unit_prices: Vec<Option<Money>>,
}

impl Subscription {
    /// `None` unless it is in its trial.
    pub fn trial_ends_at(&self) -> Option<Time> {
        self.next_billed_at.or(self.period_end).filter(|_| self.status == Some(Status::Trialing))
    }

    /// `None` while it is paused or canceled, or set to become so.
    pub fn renews_at(&self) -> Option<Time> {
        self.next_billed_at.or(self.period_end).filter(|_| self.ending.is_none() && self.status < Some(Status::Paused))
    }

    /// What it is set to become.
    pub fn scheduled(&self) -> Option<Status> {
        self.ending.map(|ending| ending.becomes)
    }
}

/// What happened to a fixed-term subscription, where its status doesn't say.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Milestone {
    Activated,
    Renewed,
    /// This may be the first that is heard of a new order.
    PlanChanged,
}

named_enum! {
    /// From the most lenient to the strictest.
    #[cfg_attr(feature = "schema", schema(as = SubscriptionStatus))]
    pub enum Status {
        Trialing = "trialing",
        Active = "active",
        PastDue = "past_due",
        Paused = "paused",
        Canceled = "canceled",
    }
}

/// A scheduled cancel or pause.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ending {
    pub becomes: Status,
    /// `None` for the end of the latest known period.
    pub at: Option<Time>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Transaction {
    pub id: String,
    pub subscription_id: Option<String>,
    /// Set where refunds name the payment, not the transaction.
    pub payment_id: Option<String>,
    /// `None` if it is one that we don't know.
    pub status: Option<TransactionStatus>,
    /// When it was paid, as far as this event tells. Set exactly when it is completed.
    pub completed_at: Option<Time>,
    /// It is still open, and an attempt to pay it has gone through or may yet.
    pub is_being_paid: bool,
    pub purpose: Purpose,
    /// What the goods cost, after discounts.
    pub price: Option<Money>,
    /// What was left to pay after credit, in the price's currency.
    pub due: Option<i64>,
    /// Paid by hand, not collected from a saved payment method.
    pub is_invoice: bool,
    pub recurring_items: Vec<Item>,
    pub one_time_items: Vec<Item>,
    pub lines: Vec<Line>,
    pub period_end: Option<Time>,
    pub interval: Option<Interval>,
    /// The payment itself makes its fixed-term subscription active.
    pub activates: bool,
    /// It may be given only some time after the transaction is billed.
    pub invoice_number: Option<String>,
    pub purchase_order: Option<String>,
    pub business_id: Option<String>,
    /// When its terms of payment run out.
    pub due_at: Option<Time>,
}

impl Transaction {
    pub fn costs_something(&self) -> bool {
        self.price.as_ref().is_some_and(|price| price.amount > 0)
    }

    /// Its recurring items, less those that a change removed.
    pub fn charged_items(&self) -> Vec<Item> {
        self.recurring_items.iter().filter(|item| item.quantity > 0).cloned().collect()
    }

    /// Known to cost nothing, as a check of a card does.
    pub fn is_free(&self) -> bool {
        self.price.as_ref().is_some_and(|price| price.amount <= 0)
    }
}

named_enum! {
    pub enum TransactionStatus {
        Draft = "draft",
        Ready = "ready",
        Billed = "billed",
        Paid = "paid",
        Completed = "completed",
        PastDue = "past_due",
        Canceled = "canceled",
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Purpose {
    Checkout,
    Renewal,
    /// A change of plan, or a resume.
    Update,
    #[default]
    Other,
}

/// What one item cost on a transaction. A refund can name it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub id: String,
    pub item: Item,
    pub recurs: bool,
    pub total: Option<i64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Adjustment {
    pub id: String,
    pub action: Action,
    pub approved: bool,
    /// It was approved once, and a reversal has undone it since.
    pub reversed: bool,
    /// A refund that did not go through, which someone should look at.
    pub failed: bool,
    pub full: bool,
    pub total: Option<Money>,
    pub lines: Vec<AdjustedLine>,
    pub created_at: Option<Time>,
    pub transaction_id: Option<String>,
    pub payment_id: Option<String>,
    pub subscription_id: Option<String>,
    /// It waits for the provider's approval.
    pub pending: bool,
}

impl Adjustment {
    pub fn amount(&self) -> i64 {
        self.total.as_ref().map_or(0, |total| total.amount)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AdjustedLine {
    /// That of a transaction's [`Line`].
    pub id: String,
    pub full: bool,
    pub amount: i64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Refund,
    Credit,
    CreditReverse,
    Chargeback,
    ChargebackReverse,
    Warning,
    WarningReverse,
    #[default]
    Other,
}

impl Action {
    /// What this one reverses.
    pub fn undoes(self) -> Option<Self> {
        match self {
            Self::CreditReverse => Some(Self::Credit),
            Self::ChargebackReverse => Some(Self::Chargeback),
            Self::WarningReverse => Some(Self::Warning),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Item {
    pub price_id: Option<String>,
    pub product_id: Option<String>,
    pub quantity: i64,
}

/// The length of a billing period.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Interval {
    Days(u16),
    Months(u16),
}

impl Interval {
    pub fn after(self, start: Time) -> Time {
        match self {
            Self::Days(days) => start + i64::from(days) * DAY,
            Self::Months(months) => start.plus_months(months.into()),
        }
    }
}

impl Fact {
    /// One that no provider has sent, and that names nobody.
    pub fn proposed(provider: ProviderId, occurred_at: Time, about: About) -> Self {
        Self {
            provider,
            event_id: String::new(),
            event_type: String::new(),
            occurred_at,
            updated_at: None,
            test: false,
            replay: false,
            snapshot: false,
            customer_id: None,
            email: None,
            name: None,
            claims: Claims::default(),
            about,
        }
    }

    /// The id that this fact is filed under. An adjustment goes with the transaction that it adjusts, and a business
    /// with its customer.
    pub fn subject(&self) -> &str {
        match &self.about {
            About::Subscription(Subscription { id, .. })
            | About::Transaction(Transaction { id, .. })
            | About::Grant(Grant { id, .. })
            | About::Customer { id }
            | About::Business(Business { customer_id: id, .. })
            | About::Notice { id }
            | About::Keep { subscription_id: id, .. } => id,
            About::Adjustment(it) => it.transaction_id.as_ref().or(it.subscription_id.as_ref()).unwrap_or(&it.id),
        }
    }

    /// The id of the entity whose state it gives.
    pub fn entity(&self) -> &str {
        match &self.about {
            About::Adjustment(Adjustment { id, .. }) | About::Business(Business { id, .. }) => id,
            _ => self.subject(),
        }
    }

    /// Whether it tells of who buys, and of nothing that was bought.
    pub fn is_about_a_buyer(&self) -> bool {
        matches!(self.about, About::Customer { .. } | About::Business(_))
    }

    /// The email of a buyer whom the provider knows by nothing else.
    pub fn buyer_email(&self) -> Option<&str> {
        self.email.as_deref().filter(|_| self.customer_id.is_none() && !matches!(self.about, About::Grant(_)))
    }

    /// The buyer whose earlier orders may have to supply an owner, if this is a change of plan that names none.
    pub fn inherits_from(&self) -> Option<&str> {
        let is_plan_change =
            matches!(&self.about, About::Subscription(it) if it.milestone == Some(Milestone::PlanChanged));
        self.buyer_email().filter(|_| is_plan_change && self.claims.owners().next().is_none())
    }

    pub fn contacts(&self) -> &[String] {
        if let About::Business(business) = &self.about { &business.contacts } else { &[] }
    }

    pub fn subscription_id(&self) -> Option<&str> {
        match &self.about {
            About::Subscription(subscription) => Some(&subscription.id),
            About::Transaction(transaction) => transaction.subscription_id.as_deref(),
            About::Adjustment(adjustment) => adjustment.subscription_id.as_deref(),
            About::Keep { subscription_id, .. } => Some(subscription_id),
            About::Customer { .. } | About::Business(_) | About::Notice { .. } | About::Grant(_) => None,
        }
    }

    pub fn transaction_id(&self) -> Option<&str> {
        match &self.about {
            About::Subscription(subscription) => subscription.transaction_id.as_deref(),
            About::Transaction(transaction) => Some(&transaction.id),
            About::Adjustment(adjustment) => adjustment.transaction_id.as_deref(),
            About::Customer { .. }
            | About::Business(_)
            | About::Notice { .. }
            | About::Grant(_)
            | About::Keep { .. } => None,
        }
    }

    pub fn amount(&self) -> Option<&Money> {
        match &self.about {
            About::Subscription(subscription) => subscription.price.as_ref(),
            About::Transaction(transaction) => transaction.price.as_ref(),
            About::Adjustment(adjustment) => adjustment.total.as_ref(),
            _ => None,
        }
    }

    /// Orders facts from oldest to newest, and breaks every tie the same way each time.
    pub fn order(&self) -> impl Ord + '_ {
        let strictness = match &self.about {
            About::Subscription(subscription) => subscription.status,
            _ => None,
        };
        (self.occurred_at, self.updated_at, strictness, &self.event_id, &self.event_type, self.test)
    }
}

/// Sorts by [`Fact::order`], except that an event goes before a snapshot of a later state of its entity. An event is
/// dated a moment after the change that it tells of, and the next change can fall within that moment.
pub fn sort(facts: &mut [&Fact]) {
    let mut snapshots = BTreeMap::<&str, BTreeSet<Time>>::new();
    for fact in facts.iter().copied().filter(|fact| fact.snapshot) {
        snapshots.entry(fact.entity()).or_default().insert(fact.occurred_at);
    }
    let time = |fact: &Fact| {
        let later_state = || snapshots.get(fact.entity())?.range(fact.updated_at? + 1..).next().copied();
        later_state().map_or(fact.occurred_at, |at| at.min(fact.occurred_at))
    };
    facts.sort_by(|a, b| (time(a), a.updated_at).cmp(&(time(b), b.updated_at)).then_with(|| a.order().cmp(&b.order())));
}
