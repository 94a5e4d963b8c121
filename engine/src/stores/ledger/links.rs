//! Owners named by hand.

use std::collections::HashMap;

use billing::catalog::Link;

use crate::{
    Error, Result,
    db::{Conn, Db, On, Rows, sql, values},
    stores::ledger::names,
};

pub(crate) async fn all(db: &Db) -> Result<Vec<Link>> {
    let rows = sql("select id, org_id, app_key from links order by id").all(db).await?;
    Ok(rows.into_iter().map(|(id, org_id, app_key)| Link { id, org_id, app_key }).collect())
}

/// By id.
pub(crate) async fn among(on: impl Into<On<'_>>, ids: Vec<String>) -> Result<HashMap<String, Link>> {
    let rows: Vec<(String, _, _)> = sql("select id, org_id, app_key from links where id").among(ids).all(on).await?;
    Ok(rows.into_iter().map(|(id, org_id, app_key)| (id.clone(), Link { id, org_id, app_key })).collect())
}

/// No id may be among them twice.
pub(crate) async fn put(tx: &mut Conn, links: &[&Link]) -> Result<()> {
    let mut rows = Rows::new("links", "id, subject, org_id, app_key");
    for link in links {
        rows.push(values![&link.id, names::id(&link.id), &link.org_id, &link.app_key]);
    }
    rows.insert(tx, "on conflict (id) do update set org_id = excluded.org_id, app_key = excluded.app_key").await?;
    names::connect(tx, links.iter().map(|link| (names::org(&link.org_id), names::id(&link.id))).collect()).await
}

/// Gives the org that it named.
pub(crate) async fn delete(tx: &mut Conn, id: &str) -> Result<String> {
    let org_id = sql("delete from links where id = $1 returning org_id").bind(id).first(tx).await?;
    org_id.ok_or_else(|| Error::no_such("link"))
}

/// Writes the edges of the next links after the id `after`, and gives the last one's.
pub(crate) async fn reconnect_some(tx: &mut Conn, after: &str) -> Result<Option<String>> {
    let links = sql("select id, org_id from links where id > $1 order by id limit 1000").bind(after);
    let mut links: Vec<(String, String)> = links.all(&mut *tx).await?;
    names::connect(tx, links.iter().map(|(id, org_id)| (names::org(org_id), names::id(id))).collect()).await?;
    Ok(links.pop().map(|(id, _)| id))
}
