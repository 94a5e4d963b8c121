//! What format 1 last told of each subscription and purchase. The first projection compares with it, and then drops it.

use std::collections::{BTreeSet, HashMap};

use billing::access::{Entitlement, Lookup};
use serde_json::json;

use crate::{
    IdHash, Result,
    db::{Db, sql},
    ledger::hashes,
};

pub struct Announced {
    pub digest: i64,
    pub account: Lookup,
}

/// By the hash of the subscription's or purchase's id.
pub async fn among(db: &Db, subjects: Vec<IdHash>) -> Result<HashMap<IdHash, Announced>> {
    let rows = sql("select subject, digest, account from access_known where subject").among(subjects);
    let rows = rows.all::<(IdHash, i64, String)>(db).await?.into_iter();
    Ok(rows
        .filter_map(|(subject, digest, account)| {
            Some((subject, Announced { digest, account: serde_json::from_str(&account).ok()? }))
        })
        .collect())
}

/// Of one subscription's or purchase's entitlements, as format 1 computed it.
pub fn digest(account: &Lookup, entitlements: &[&Entitlement]) -> i64 {
    let watched: BTreeSet<_> = entitlements.iter().map(|it| (&it.app_key, it.reason, &it.items)).collect();
    hashes::hash(&json!(account).to_string(), &json!(watched).to_string())
}

/// Says whether there was anything left.
pub async fn delete_some(db: &Db) -> Result<bool> {
    let known = sql("delete from access_known where subject").among_rows("select subject from access_known limit 1000");
    let pending = sql("delete from access_pending where seq").among_rows("select seq from access_pending limit 1000");
    Ok(known.run(db).await? + pending.run(db).await? > 0)
}
