//! Findings that someone has looked at. One shows again when something else causes it.

use std::collections::HashSet;

use billing::findings::Finding;

use crate::{
    IdHash, Result, WriteTx,
    db::{Db, Rows, sql, values},
    ledger::hashes,
};

#[derive(Default)]
pub struct Dismissed(HashSet<(IdHash, String, IdHash)>);

impl Dismissed {
    pub fn hides(&self, account: IdHash, finding: &Finding) -> bool {
        !self.0.is_empty()
            && finding.ids.iter().all(|id| self.0.contains(&(account, finding.kind.to_string(), hashes::id(id))))
    }
}

pub async fn of(db: &Db, accounts: Vec<IdHash>) -> Result<Dismissed> {
    let rows = sql("select account, kind, cause from paidup_dismissals where account").among(accounts);
    Ok(Dismissed(rows.all(db).await?.into_iter().collect()))
}

pub async fn add(tx: &mut WriteTx, account: IdHash, finding: &Finding) -> Result<()> {
    let mut rows = Rows::new("paidup_dismissals", "account, kind, cause");
    for id in &finding.ids {
        rows.push(values![account, finding.kind.as_str(), hashes::id(id)]);
    }
    tx.changed.live.subjects.push(account);
    rows.insert(tx, "on conflict do nothing").await
}
