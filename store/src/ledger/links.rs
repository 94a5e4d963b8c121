//! Owners named by hand.

use std::collections::HashMap;

use billing::catalog::Link;

use crate::{
    Error, Result, WriteTx,
    changes::ChangeKind,
    db::{Db, On, Rows, sql, values},
    ledger::hashes,
};

pub async fn all(db: &Db) -> Result<Vec<Link>> {
    let rows = sql("select id, org_id, app_key from links order by id").all(db).await?;
    Ok(rows.into_iter().map(|(id, org_id, app_key)| Link { id, org_id, app_key }).collect())
}

/// The ids that are linked to the org.
pub async fn of_org(db: &Db, org_id: &str) -> Result<Vec<String>> {
    let linked = sql("select id from links where org_id = $1 and subject").bind(org_id);
    linked.among_rows("select target from edges where source = $2").bind(hashes::org(org_id)).all(db).await
}

/// What is stored under the ids of `links`.
pub async fn among(on: impl Into<On<'_>>, links: &[Link]) -> Result<HashMap<String, Link>> {
    let ids: Vec<_> = links.iter().map(|link| link.id.clone()).collect();
    let rows: Vec<(String, _, _)> = sql("select id, org_id, app_key from links where id").among(ids).all(on).await?;
    Ok(rows.into_iter().map(|(id, org_id, app_key)| (id.clone(), Link { id, org_id, app_key })).collect())
}

/// No id may be among them twice. Gives what was stored under their ids before.
pub async fn put(tx: &mut WriteTx, links: &[Link], kind: ChangeKind) -> Result<HashMap<String, Link>> {
    let stored = among(&mut *tx, links).await?;
    let links: Vec<_> = links.iter().filter(|link| stored.get(&link.id) != Some(link)).collect();
    let touched = tx.changed.of_kind(kind);
    // Nothing names the org that one is taken from any more.
    touched.subjects.extend(links.iter().filter_map(|link| stored.get(&link.id)).map(|old| hashes::org(&old.org_id)));
    let edges: Vec<_> = links.iter().map(|link| (hashes::org(&link.org_id), hashes::id(&link.id))).collect();
    edges.iter().for_each(|edge| touched.add(edge.1, &[*edge]));

    let mut rows = Rows::new("links", "id, subject, org_id, app_key");
    for link in links {
        rows.push(values![&link.id, hashes::id(&link.id), &link.org_id, &link.app_key]);
    }
    rows.insert(tx, "on conflict (id) do update set org_id = excluded.org_id, app_key = excluded.app_key").await?;
    hashes::connect(tx, edges).await?;
    Ok(stored)
}

/// Gives the org that it named.
pub async fn delete(tx: &mut WriteTx, id: &str) -> Result<String> {
    let org_id = sql("delete from links where id = $1 returning org_id").bind(id).first(&mut *tx).await?;
    let org_id: String = org_id.ok_or(Error::NotFound("link"))?;
    tx.changed.live.subjects.extend([hashes::id(id), hashes::org(&org_id)]);
    Ok(org_id)
}

/// Writes the edges of the next links after the id `after`, and gives the last one's.
pub async fn reconnect_some(tx: &mut WriteTx, after: &str) -> Result<Option<String>> {
    let links = sql("select id, org_id from links where id > $1 order by id limit 1000").bind(after);
    let mut links: Vec<(String, String)> = links.all(&mut *tx).await?;
    hashes::connect(tx, links.iter().map(|(id, org_id)| (hashes::org(org_id), hashes::id(id))).collect()).await?;
    tx.changed.everything = true;
    Ok(links.pop().map(|(id, _)| id))
}
