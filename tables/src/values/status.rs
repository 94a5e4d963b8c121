//! Where a subscription or an order stands, as Stripe, Lemon Squeezy, Gumroad and people's own tables spell it.

use crate::text::{folded, letters};

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Active,
    PartlyRefunded,
    Trialing,
    PastDue,
    Canceled,
    Expired,
    Unpaid,
    Incomplete,
    Paused,
    Refunded,
    Disputed,
    Inactive,
}

/// The first spelling is Paidup's own.
const SPELLINGS: &[(Status, &[&str])] = &[
    (Status::Active, &["active", "paid", "succeeded", "complete", "completed", "alive"]),
    (Status::PartlyRefunded, &["partly refunded", "partial refund", "partially refunded"]),
    (Status::Trialing, &["trialing", "trialling", "trial", "on trial", "in trial", "free trial"]),
    (Status::PastDue, &["past due", "overdue", "pending failure"]),
    (Status::Canceled, &["canceled", "cancelled", "pending cancellation", "pending cancel", "non renewing"]),
    (Status::Expired, &["expired", "ended", "fixed subscription period ended"]),
    (
        Status::Unpaid,
        &["unpaid", "failed", "failed payment", "payment failed", "pending", "blocked", "void", "uncollectible"],
    ),
    (
        Status::Incomplete,
        &[
            "incomplete",
            "incomplete expired",
            "requires payment method",
            "requires confirmation",
            "requires action",
            "requires capture",
            "uncaptured",
        ],
    ),
    (Status::Paused, &["paused"]),
    (Status::Refunded, &["refunded", "fully refunded"]),
    (Status::Disputed, &["disputed", "chargeback", "charged back", "fraudulent"]),
    (Status::Inactive, &["inactive", "revoked", "disabled"]),
];
const MAX_BYTES: usize = 100;

impl Status {
    /// `None` for one that apps treat differently.
    pub(crate) fn gives_access(self) -> Option<bool> {
        (self != Self::PastDue).then_some(self < Self::PastDue)
    }

    pub fn name(self) -> &'static str {
        SPELLINGS.iter().find(|(status, _)| *status == self).map_or("", |(_, spellings)| spellings[0])
    }

    /// Case, spaces and punctuation don't count.
    pub(crate) fn read(cell: &str) -> Option<Self> {
        let text = (cell.len() <= MAX_BYTES).then(|| folded(cell))?;
        let is_spelled = |spelling: &&str| letters(spelling).eq(letters(&text));
        SPELLINGS.iter().find(|(_, spellings)| spellings.iter().any(is_spelled)).map(|(status, _)| *status)
    }
}
