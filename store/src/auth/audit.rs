//! Who changed or retried what, and when.

use std::collections::HashMap;

use billing::clip;
use wire::{AuditEntry, AuditPage, DEFAULT_LIMIT, Pagination};

use crate::{
    Result,
    db::{Db, FromRow, On, Row, sql, values},
    new_id, now, offset,
};

/// Its detail is a finding's kind, and then perhaps a colon and someone's own words.
pub const DISMISSAL: &str = "finding.dismiss";
/// In an entry about money, what was done comes before this. The app's user or support's reason comes after it.
pub const NOTE: &str = " | ";
const ERASED: &str = "Erased";
const MAX_DETAIL_CHARS: usize = 2000;
const COLUMNS: &str = "at, actor, action, target, detail";
const SEARCHED: &str = "actor || ' ' || action || ' ' || target || ' ' || coalesce(detail, '')";

impl FromRow for AuditEntry {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (at, actor, action, target, detail) = row.take()?;
        Ok(Self { at, actor, action, target, detail })
    }
}

pub async fn record(
    on: impl Into<On<'_>>,
    actor: &str,
    action: &str,
    target: &str,
    detail: Option<String>,
) -> Result<()> {
    insert(on, actor, action, target, detail).await.map(drop)
}

/// As [`record`], and gives the entry's id.
pub async fn insert(
    on: impl Into<On<'_>>,
    actor: &str,
    action: &str,
    target: &str,
    detail: Option<String>,
) -> Result<String> {
    let (id, detail) = (new_id(), detail.as_deref().map(|detail| clip(detail, MAX_DETAIL_CHARS)));
    let insert = sql("insert into audit (id, at, actor, action, target, detail) values ($1, $2, $3, $4, $5, $6)");
    insert.bind_all(values![&id, now(), actor, action, clip(target, 500), detail]).run(on).await.map(|_| id)
}

/// For an entry that was written before its outcome was known. An erasure in between stands.
pub async fn replace_detail(db: &Db, id: &str, old: &str, new: &str) -> Result<()> {
    let update = sql("update audit set detail = $3 where id = $1 and detail = $2");
    update.bind_all(values![id, clip(old, MAX_DETAIL_CHARS), clip(new, MAX_DETAIL_CHARS)]).run(db).await.map(drop)
}

/// A word to look for, and the actions that count as having it.
pub type Wanted = (String, Vec<String>);

/// Of the entries that have all of `words`.
pub async fn page(db: &Db, page: u32, words: &[Wanted]) -> Result<AuditPage> {
    let (page, limit) = (page.max(1), DEFAULT_LIMIT);
    let conn = &mut db.snapshot().await?;
    let matching = |columns: &str| {
        words.iter().fold(sql(format!("select {columns} from audit where true")), |query, (word, actions)| {
            let part = query.next_placeholder();
            query
                .then(" and (")
                .contains(&format!("lower({SEARCHED})"), &format!("lower({part})"))
                .bind(word)
                .then(" or action")
                .among(actions.clone())
                .then(")")
        })
    };
    let entries = matching(COLUMNS).then_with(" order by id desc limit ?", limit);
    let entries = entries.then_with(" offset ?", offset(page, limit)).all(&mut *conn).await?;
    let total = matching("count(*)").one(conn).await?;
    Ok(AuditPage { entries, pagination: Pagination { page, limit, total } })
}

/// By their ids.
pub async fn among(db: &Db, ids: Vec<String>) -> Result<HashMap<String, AuditEntry>> {
    let rows = sql(format!("select id, {COLUMNS} from audit where id")).among(ids);
    Ok(rows.all(db).await?.into_iter().collect())
}

/// An entry whose detail may name a buyer.
pub struct Detailed {
    pub id: String,
    action: String,
    pub target: String,
    pub detail: String,
}

impl Detailed {
    pub fn has_note(&self) -> bool {
        self.action == DISMISSAL && self.detail.contains(':') || self.what_was_done().is_some()
    }

    /// `None` unless it is about money, and has a note.
    fn what_was_done(&self) -> Option<&str> {
        let is_money = self.action.starts_with("subscription.") || self.action.starts_with("transaction.");
        Some(self.detail.split_once(NOTE).filter(|_| is_money)?.0)
    }
}

/// Those with a note or an email in their detail.
pub async fn detailed(db: &Db) -> Result<Vec<Detailed>> {
    let rows = sql("select id, action, target, detail from audit where detail is not null
        and (action = $1 or action like 'subscription.%' or action like 'transaction.%' or");
    let rows = rows.contains("detail", "'@'").then(")").bind(DISMISSAL).all(db).await?;
    Ok(rows.into_iter().map(|(id, action, target, detail)| Detailed { id, action, target, detail }).collect())
}

/// What was done with money stays on record.
pub async fn erase_details(db: &Db, entries: Vec<Detailed>) -> Result<()> {
    for entry in entries {
        let rest = entry.what_was_done().filter(|it| !it.contains('@')).map(|it| format!("{it}{NOTE}{ERASED}"));
        let update = sql("update audit set detail = $2 where id = $1");
        update.bind(&entry.id).bind(rest.as_deref().unwrap_or(ERASED)).run(db).await?;
    }
    Ok(())
}
