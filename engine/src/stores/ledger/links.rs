//! Owners named by hand.

use billing::catalog::Link;

use crate::{
    Error, Result,
    db::{Conn, Db, sql, values},
    stores::ledger::names,
};

pub(crate) async fn all(db: &Db) -> Result<Vec<Link>> {
    let rows = sql("select id, org_id, app_key from links order by id").all(db).await?;
    Ok(rows.into_iter().map(|(id, org_id, app_key)| Link { id, org_id, app_key }).collect())
}

pub(crate) async fn put(tx: &mut Conn, link: &Link) -> Result<()> {
    let subject = names::id(&link.id);
    sql("insert into links (id, subject, org_id, app_key) values ($1, $2, $3, $4)
             on conflict (id) do update set org_id = $3, app_key = $4")
    .bind_all(values![&link.id, subject, &link.org_id, &link.app_key])
    .run(&mut *tx)
    .await?;
    names::connect(&mut *tx, vec![(names::org(&link.org_id), subject)]).await?;
    Ok(())
}

/// Gives the org that it named.
pub(crate) async fn delete(tx: &mut Conn, id: &str) -> Result<String> {
    let org_id = sql("delete from links where id = $1 returning org_id").bind(id).first(tx).await?;
    org_id.ok_or_else(|| Error::no_such("link"))
}

pub(crate) async fn reconnect_all(tx: &mut Conn) -> Result<()> {
    let links: Vec<(String, i64)> = sql("select org_id, subject from links").all(&mut *tx).await?;
    names::connect(tx, links.iter().map(|(org_id, subject)| (names::org(org_id), *subject)).collect()).await
}
