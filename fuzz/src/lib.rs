//! What must hold for any input, whichever provider it claims to come from.

pub mod payloads;
pub mod signatures;

use billing::{SECOND, Time};

/// 2026-03-01, around which the seeds are dated.
pub fn now() -> Time {
    Time::from_micros(1_772_323_200 * SECOND)
}
