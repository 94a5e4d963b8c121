//! A form that edits a record carries a mark of the record as it was drawn, so that saving undoes nobody's change.

use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::Problem;

/// The value of the form's field `seen`.
pub fn mark(record: &impl Serialize) -> String {
    let digest = Sha256::digest(serde_json::to_vec(record).unwrap_or_default());
    digest.iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

/// `seen` is `None` for a form that adds a record, which must not replace one. `what` is such as `The plan pro`.
pub fn require_unchanged(what: &str, seen: Option<&str>, current: Option<&impl Serialize>) -> Result<(), Problem> {
    let cause = match (seen, current) {
        (None, Some(_)) => "is already listed. Edit it there.",
        (Some(_), None) => "has been deleted since you opened this form, and was not saved.",
        (Some(seen), Some(current)) if seen != mark(current) => {
            "has been changed since you opened this form, and was not saved. Reload the page to see it as it is."
        }
        _ => return Ok(()),
    };
    Err(Problem::new(409, format!("{what} {cause}")))
}
