//! Findings that someone has looked at. One shows again when its cause is another.

use std::collections::HashMap;

use billing::findings::{Cause, Finding, FindingKind};

use crate::{
    IdHash, Result, WriteTx,
    db::{Db, Rows, sql, values},
    ledger::hashes,
};

/// By account, kind and cause: the id of its entry in the audit trail, if that is known.
#[derive(Default)]
pub struct Dismissed(HashMap<(IdHash, String, IdHash), Option<String>>);

impl Dismissed {
    pub fn hides(&self, account: IdHash, finding: &Finding) -> bool {
        !self.0.is_empty() && finding.causes.iter().all(|cause| self.of_cause(account, finding.kind, cause).is_some())
    }

    /// That of the last dismissal of any of its causes.
    pub fn audit_id(&self, account: IdHash, finding: &Finding) -> Option<String> {
        finding.causes.iter().filter_map(|cause| self.of_cause(account, finding.kind, cause)?.clone()).max()
    }

    fn of_cause(&self, account: IdHash, kind: FindingKind, cause: &Cause) -> Option<&Option<String>> {
        let get = |hash| self.0.get(&(account, kind.to_string(), hash));
        // Format 2 stored only the id. That stands for any cause but the gravest, which must not go unseen.
        get(hash(cause)).or_else(|| get(hashes::id(&cause.id)).filter(|_| !cause.is_chargeback))
    }
}

fn hash(Cause { id, detail, .. }: &Cause) -> IdHash {
    if detail.is_empty() { hashes::id(id) } else { hashes::id(&format!("{id} {detail}")) }
}

pub async fn of(db: &Db, accounts: Vec<IdHash>) -> Result<Dismissed> {
    let rows = sql("select account, kind, cause, audit_id from paidup_dismissals where account").among(accounts);
    Ok(Dismissed(rows.all(db).await?.into_iter().collect()))
}

/// The next accounts that have any.
pub async fn accounts_after(db: &Db, after: IdHash, limit: usize) -> Result<Vec<IdHash>> {
    let next = "select distinct account from paidup_dismissals where account > $1 order by account limit $2";
    sql(next).bind(after).bind(limit).all(db).await
}

pub async fn add(tx: &mut WriteTx, account: IdHash, finding: &Finding, audit_id: &str) -> Result<()> {
    let mut rows = Rows::new("paidup_dismissals", "account, kind, cause, audit_id");
    for cause in &finding.causes {
        rows.push(values![account, finding.kind.as_str(), hash(cause), audit_id]);
    }
    tx.changed.live.subjects.push(account);
    rows.insert(tx, "on conflict do nothing").await
}

pub async fn remove(tx: &mut WriteTx, account: IdHash, kind: FindingKind) -> Result<()> {
    tx.changed.live.subjects.push(account);
    let delete = sql("delete from paidup_dismissals where account = $1 and kind = $2");
    delete.bind(account).bind(kind.as_str()).run(tx).await.map(drop)
}
