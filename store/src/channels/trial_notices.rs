//! Which trials' ends have been announced. A standing can be rebuilt, so it can't be what remembers that.

use std::collections::HashSet;

use billing::{DAY, Time};

use crate::{
    Conn, Result,
    db::{Rows, sql, values},
};

/// Records each name with its trial's end, and gives the names that are new. No name may be among them twice.
pub async fn claim(tx: &mut Conn, notices: Vec<(String, Time)>, billing_now: Time) -> Result<HashSet<String>> {
    // A day later, as another node's clock may be behind.
    sql("delete from paidup_trial_notices where ends_at < $1").bind(billing_now - DAY).run(&mut *tx).await?;
    let mut rows = Rows::new("paidup_trial_notices", "name, ends_at");
    for (name, ends_at) in notices {
        rows.push(values![name, ends_at]);
    }
    rows.insert_new(tx).await
}
