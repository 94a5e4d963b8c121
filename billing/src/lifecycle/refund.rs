//! Whether a payment may be refunded, so that no money goes back twice.

use super::Refusal;
use crate::fact::{Action, Adjustment, Transaction};

/// The refund that already gives back all of the payment, approved or pending. With none, one may be asked for.
/// `adjustments` are all of the transaction's, as they are now.
pub fn standing_refund<'a>(
    transaction: &Transaction,
    adjustments: &'a [Adjustment],
) -> Result<Option<&'a Adjustment>, Refusal> {
    let count = |action| adjustments.iter().filter(|it| it.action == action && (it.approved || it.reversed)).count();
    let mut returned = 0_i64;
    let mut refunds = adjustments.iter().filter(|it| it.action == Action::Refund && (it.approved || it.pending));
    let completing = refunds.find(|refund| {
        returned = returned.saturating_add(refund.amount());
        refund.full || transaction.due.is_some_and(|due| due > 0 && returned >= due)
    });
    let is_disputed = count(Action::Chargeback) > count(Action::ChargebackReverse)
        || count(Action::Warning) > count(Action::WarningReverse);
    Err(Refusal::because(match completing {
        Some(refund) => return Ok(Some(refund)),
        None if transaction.completed_at.is_none() => "The transaction is not completed, so it can't be refunded.",
        None if is_disputed => "The payment is disputed, so the buyer has the money back already.",
        None if transaction.due == Some(0) => "Nothing was paid, as credit or a discount covered it all.",
        None => return Ok(None),
    }))
}
