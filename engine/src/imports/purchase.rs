//! What a row of another product's export says about the purchase that it stands for.

use billing::Time;
use tables::{Column, Row, Status, layouts::*};

/// How Stripe's and Paddle's ids for subscriptions start.
pub(super) const SUBSCRIPTION_PREFIX: &str = "sub_";

/// Why the row gives no access at `now`, if it doesn't.
pub(super) fn why_over(row: &Row, now: Time) -> Option<&'static str> {
    let has_time_left = || end(row).is_some_and(|end| end > now);
    match status(row) {
        _ if says_yes(row, &TEST_MODE) => Some("in test mode"),
        Some(Status::Canceled) if has_time_left() => None,
        Some(over) if over >= Status::Canceled => Some(over.name()),
        // A table of users leaves the status empty for those who never bought anything.
        None | Some(Status::Active) if row.has_gap(&STATUS) && !has_time_left() && !says_yes(row, &IS_ACTIVE) => {
            Some("without a status")
        }
        _ => None,
    }
}

/// A trial's end stays in an export long after the trial, so it counts only during one.
pub(super) fn end(row: &Row) -> Option<Time> {
    let trial_end = row.end(&TRIAL_ENDS_AT).filter(|_| row.status(&STATUS) == Some(Status::Trialing));
    row.end(&ENDS_AT).into_iter().chain(trial_end).min().map(Time::from_micros)
}

pub(super) fn recurs(row: &Row) -> bool {
    let starts_with = |column, start| row.text(column).is_some_and(|text| text.starts_with(start));
    let is_stripes = starts_with(&GRANT_ID, SUBSCRIPTION_PREFIX) || row.text(&PLAN).is_some_and(is_a_stripe_price);
    matches!(row.status(&STATUS), Some(Status::Trialing | Status::PastDue))
        || says_yes(row, &INTERVAL)
        || row.text(&SUBSCRIPTION).is_some_and(|id| id.contains(|it: char| it.is_ascii_digit() || it == '_'))
        || row.has(&STATUS) && (is_stripes || starts_with(&DESCRIPTION, "Subscription "))
}

/// Stripe's exports of subscriptions have one under `Plan`.
pub(super) fn is_a_stripe_price(text: &str) -> bool {
    let id = text.strip_prefix("price_").or_else(|| text.strip_prefix("plan_"));
    id.is_some_and(|id| id.contains(|it: char| it.is_ascii_digit() || it.is_ascii_uppercase()))
}

fn status(row: &Row) -> Option<Status> {
    if is_refunded(row) {
        Some(Status::Refunded)
    } else if is_disputed(row) {
        Some(Status::Disputed)
    } else if says_yes(row, &REVOKED) {
        Some(Status::Inactive)
    } else if let Some(status) = row.status(&STATUS) {
        Some(status)
    } else if says_yes(row, &CANCELED) {
        Some(Status::Canceled)
    } else {
        row.yes_no(&IS_ACTIVE).map(|is_active| if is_active { Status::Active } else { Status::Inactive })
    }
}

fn is_refunded(row: &Row) -> bool {
    let is_above_zero = |amount: &&str| amount.contains(|it| ('1'..='9').contains(&it));
    let is_all_returned =
        row.text(&AMOUNT).filter(is_above_zero).is_some_and(|it| row.text(&AMOUNT_REFUNDED) == Some(it));
    let is_partly = row.status(&STATUS) == Some(Status::PartlyRefunded);
    is_all_returned || row.yes_no(&FULLY_REFUNDED).unwrap_or_else(|| says_yes(row, &REFUNDED) && !is_partly)
}

fn is_disputed(row: &Row) -> bool {
    // An inquiry that was closed, like a dispute that was won, leaves the seller the money.
    match row.text(&DISPUTE_STATUS).map(str::to_lowercase).filter(|it| it.contains(char::is_alphabetic)).as_deref() {
        Some("won" | "warning_closed") => false,
        Some("none" | "n/a") | None => says_yes(row, &DISPUTED) && !says_yes(row, &DISPUTE_WON),
        Some(_) => true,
    }
}

fn says_yes(row: &Row, column: &Column) -> bool {
    row.yes_no(column) == Some(true)
}
