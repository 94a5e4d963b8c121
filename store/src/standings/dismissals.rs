//! Findings that someone has looked at. One shows again when its cause is another.

use std::collections::HashSet;

use billing::findings::{Cause, Finding};

use crate::{
    IdHash, Result, WriteTx,
    db::{Db, Rows, sql, values},
    ledger::hashes,
};

#[derive(Default)]
pub struct Dismissed(HashSet<(IdHash, String, IdHash)>);

impl Dismissed {
    pub fn hides(&self, account: IdHash, finding: &Finding) -> bool {
        let has = |cause| self.0.contains(&(account, finding.kind.to_string(), cause));
        // Format 2 stored only the id. That stands for any cause but the gravest, which must not go unseen.
        let is_dismissed = |cause: &Cause| has(hash(cause)) || !cause.is_chargeback && has(hashes::id(&cause.id));
        !self.0.is_empty() && finding.causes.iter().all(is_dismissed)
    }
}

fn hash(Cause { id, detail, .. }: &Cause) -> IdHash {
    if detail.is_empty() { hashes::id(id) } else { hashes::id(&format!("{id} {detail}")) }
}

pub async fn of(db: &Db, accounts: Vec<IdHash>) -> Result<Dismissed> {
    let rows = sql("select account, kind, cause from paidup_dismissals where account").among(accounts);
    Ok(Dismissed(rows.all(db).await?.into_iter().collect()))
}

pub async fn add(tx: &mut WriteTx, account: IdHash, finding: &Finding) -> Result<()> {
    let mut rows = Rows::new("paidup_dismissals", "account, kind, cause");
    for cause in &finding.causes {
        rows.push(values![account, finding.kind.as_str(), hash(cause)]);
    }
    tx.changed.live.subjects.push(account);
    rows.insert(tx, "on conflict do nothing").await
}
