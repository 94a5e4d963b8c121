//! Orgs, and the emails of their admins.

use std::collections::HashMap;

use billing::normal_email;
use wire::{DEFAULT_LIMIT, Org, OrgPage, Pagination};

use crate::{
    Error, Result, WriteTx,
    db::{Db, On, Query, Rows, sql, values},
    ledger::hashes,
    offset,
};

/// All of them, or those that list one of `emails`.
pub async fn all(db: &Db, emails: &[&str]) -> Result<Vec<Org>> {
    let listing = |orgs: Query, email: &&str| {
        orgs.then_with(" orgs.org_id in (select org_id from org_admins where email = ?)", normal_email(email))
    };
    read(db, |orgs| orgs.then(" where true").and_any(emails, listing)).await
}

/// Those with `wanted` in their id, their name or an admin's email.
pub async fn page(db: &Db, wanted: &str, page: u32) -> Result<OrgPage> {
    let matching = |query: Query| {
        let by_org = query
            .then(" from orgs where")
            .contains("lower(org_id)", "lower($1)")
            .then(" or")
            .contains("lower(name)", "lower($1)");
        by_org
            .then(" or org_id in (select org_id from org_admins where")
            .contains("email", "lower($1)")
            .then(")")
            .bind(wanted)
    };
    let conn = &mut db.snapshot().await?;
    let total = matching(sql("select count(*)")).one(&mut *conn).await?;
    let on_page = |orgs: Query| {
        let ids = matching(orgs.then(" where orgs.org_id in (select org_id"));
        ids.then(" order by 1 limit $2 offset $3)").bind_all(values![DEFAULT_LIMIT, offset(page, DEFAULT_LIMIT)])
    };
    let orgs = read(conn, on_page).await?;
    Ok(OrgPage { orgs, pagination: Pagination { page, limit: DEFAULT_LIMIT, total } })
}

pub async fn find(on: impl Into<On<'_>>, org_id: &str) -> Result<Option<Org>> {
    Ok(read(on, |orgs| orgs.then_with(" where orgs.org_id = ?", org_id)).await?.pop())
}

async fn read(on: impl Into<On<'_>>, narrow: impl FnOnce(Query) -> Query) -> Result<Vec<Org>> {
    let all = sql("select orgs.org_id, name, email from orgs left join org_admins on org_admins.org_id = orgs.org_id");
    let rows: Vec<(String, Option<String>, Option<String>)> = narrow(all).then(" order by 1, 3").all(on).await?;
    let orgs = rows.chunk_by(|a, b| a.0 == b.0).map(|rows| Org {
        org_id: rows[0].0.clone(),
        name: rows[0].1.clone(),
        admin_emails: rows.iter().filter_map(|row| row.2.clone()).collect(),
    });
    Ok(orgs.collect())
}

pub async fn put(tx: &mut WriteTx, org: &Org) -> Result<()> {
    touch(tx, &org.org_id);
    let upsert = sql("insert into orgs (org_id, name) values ($1, $2) on conflict (org_id) do update set name = $2");
    upsert.bind(&org.org_id).bind(&org.name).run(&mut *tx).await?;
    sql("delete from org_admins where org_id = $1").bind(&org.org_id).run(&mut *tx).await?;
    let mut admins = Rows::new("org_admins", "org_id, email");
    for email in &org.admin_emails {
        admins.push(values![&org.org_id, email]);
    }
    admins.insert(&mut *tx, "").await?;
    Ok(())
}

pub async fn delete(tx: &mut WriteTx, org_id: &str) -> Result<()> {
    touch(tx, org_id);
    if sql("delete from orgs where org_id = $1").bind(org_id).run(&mut *tx).await? == 0 {
        return Err(Error::NotFound("org"));
    }
    sql("delete from org_admins where org_id = $1").bind(org_id).run(&mut *tx).await?;
    Ok(())
}

/// Its standing shows its name, which is nothing to tell an app of.
fn touch(tx: &mut WriteTx, org_id: &str) {
    tx.changed.history.subjects.push(hashes::org(org_id));
}

/// The ids of those that have `name` as their id or as an admin's email.
pub async fn named(db: &Db, name: &str) -> Result<Vec<String>> {
    let orgs = sql("select org_id from orgs where org_id = $1 union select org_id from org_admins where email = $2");
    orgs.bind(name).bind(normal_email(name)).all(db).await
}

/// Of those of `ids` that are registered with one.
pub async fn names_of(db: &Db, ids: Vec<String>) -> Result<HashMap<String, String>> {
    // Text that the database's encoding lacks would fail the whole statement.
    let (plain, others): (Vec<_>, Vec<_>) = ids.into_iter().partition(|id| id.is_ascii());
    let named = |ids| sql("select org_id, name from orgs where name is not null and org_id").among(ids);
    let mut names: Vec<(String, String)> = named(plain).all(db).await?;
    if !others.is_empty() {
        names.extend(named(others).all(db).await.unwrap_or_default());
    }
    Ok(names.into_iter().collect())
}
