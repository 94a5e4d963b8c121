//! Who changed or retried what, and when.

use billing::clip;
use wire::{AuditEntry, AuditPage, DEFAULT_LIMIT, Pagination};

use crate::{
    Result,
    db::{Db, On, sql, values},
    new_id, now, offset,
};

pub async fn record(
    on: impl Into<On<'_>>,
    actor: &str,
    action: &str,
    target: &str,
    detail: Option<String>,
) -> Result<()> {
    let detail = detail.as_deref().map(|detail| clip(detail, 2000));
    let insert = sql("insert into audit (id, at, actor, action, target, detail) values ($1, $2, $3, $4, $5, $6)");
    insert.bind_all(values![new_id(), now(), actor, action, clip(target, 500), detail]).run(on).await.map(drop)
}

pub async fn page(db: &Db, page: u32) -> Result<AuditPage> {
    let (page, limit) = (page.max(1), DEFAULT_LIMIT);
    let conn = &mut db.snapshot().await?;
    let rows = sql("select at, actor, action, target, detail from audit order by id desc limit $1 offset $2");
    let rows = rows.bind(limit).bind(offset(page, limit)).all(&mut *conn).await?.into_iter();
    let entries = rows.map(|(at, actor, action, target, detail)| AuditEntry { at, actor, action, target, detail });
    let total = sql("select count(*) from audit").one(conn).await?;
    Ok(AuditPage { entries: entries.collect(), pagination: Pagination { page, limit, total } })
}
