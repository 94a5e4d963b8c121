//! What a row of another product's export says about the purchase that it stands for.

use billing::Time;
use tables::{
    Row, Status,
    layouts::{
        CANCELED, DISPUTE_WON, DISPUTED, ENDS_AT, FULLY_REFUNDED, GRANT_ID, INTERVAL, IS_ACTIVE, REFUNDED, REVOKED,
        STATUS, TRIAL_ENDS_AT,
    },
};

/// Why the row gives no access at `now`, if it doesn't.
pub(super) fn why_over(row: &Row, now: Time) -> Option<&'static str> {
    let has_time_left = || end(row).is_some_and(|end| end > now);
    match status(row) {
        Some(Status::Active | Status::Trialing | Status::PastDue) => None,
        Some(Status::Canceled) if has_time_left() => None,
        Some(over) => Some(over.name()),
        // A table of users leaves the status empty for those who never bought anything.
        None => (row.has(&STATUS) && !has_time_left()).then_some("without a status"),
    }
}

/// A trial's end stays in an export long after the trial, so it counts only during one.
pub(super) fn end(row: &Row) -> Option<Time> {
    let trial_end = row.end(&TRIAL_ENDS_AT).filter(|_| row.status(&STATUS) == Some(Status::Trialing));
    row.end(&ENDS_AT).into_iter().chain(trial_end).min().map(Time::from_micros)
}

pub(super) fn recurs(row: &Row) -> bool {
    let is_a_subscription = || row.has(&STATUS) && row.text(&GRANT_ID).is_some_and(|id| id.starts_with("sub_"));
    matches!(row.status(&STATUS), Some(Status::Trialing | Status::PastDue))
        || row.yes_no(&INTERVAL).unwrap_or_else(is_a_subscription)
}

fn status(row: &Row) -> Option<Status> {
    let says_yes = |column| row.yes_no(column) == Some(true);
    if row.yes_no(&FULLY_REFUNDED).unwrap_or_else(|| says_yes(&REFUNDED)) {
        Some(Status::Refunded)
    } else if says_yes(&DISPUTED) && !says_yes(&DISPUTE_WON) {
        Some(Status::Disputed)
    } else if says_yes(&REVOKED) {
        Some(Status::Inactive)
    } else if let Some(status) = row.status(&STATUS) {
        Some(status)
    } else if says_yes(&CANCELED) {
        Some(Status::Canceled)
    } else {
        row.yes_no(&IS_ACTIVE).map(|is_active| if is_active { Status::Active } else { Status::Inactive })
    }
}
