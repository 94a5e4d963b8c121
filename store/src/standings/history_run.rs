//! Which load of history is under way, or was the last. Only the accounts that it brings change without a message: an
//! app may have a copy of any other.

use crate::{Db, Result, state};

const NAME: &str = "history_run";

/// From here on, every account that has a standing counts as known.
pub async fn begin(db: &Db) -> Result<()> {
    state::set(db, NAME, &state::nonce().to_string()).await
}

/// 0 if there has been none.
pub async fn current(db: &Db) -> Result<i64> {
    Ok(state::get(db, NAME).await?.and_then(|it| it.parse().ok()).unwrap_or(0))
}
