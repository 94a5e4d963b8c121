//! Who has been erased, by the hashes of their names, so that later events about them are stored erased too.

use std::collections::HashMap;

use billing::Time;

use crate::{
    IdHash, Result, WriteTx,
    db::{Db, On, Rows, sql, values},
    now, state,
};

#[derive(Clone, Copy)]
pub struct Mark {
    /// Shared by the names that were erased together.
    pub person: i64,
    pub erased_at: Time,
    /// When they came back, by completing a new checkout.
    pub lifted_at: Option<Time>,
}

/// `names` has a customer's id beside its hash.
pub async fn mark(tx: &mut WriteTx, person: i64, names: &[(IdHash, Option<&str>)], billing_now: Time) -> Result<()> {
    let mut rows = Rows::new("paidup_erasures", "name, person, erased_at, customer_id");
    for (name, customer_id) in names {
        rows.push(values![*name, person, billing_now, *customer_id]);
    }
    let again = "on conflict (name) do update set person = excluded.person, erased_at = excluded.erased_at,
        lifted_at = null, customer_id = excluded.customer_id";
    rows.insert(tx, again).await?;
    state::count_erasure(tx).await
}

pub async fn among(on: impl Into<On<'_>>, names: Vec<IdHash>) -> Result<HashMap<IdHash, Mark>> {
    let rows = sql("select name, person, erased_at, lifted_at from paidup_erasures where name").among(names);
    let rows = rows.all::<(IdHash, _, _, _)>(on).await?.into_iter();
    Ok(rows.map(|(name, person, erased_at, lifted_at)| (name, Mark { person, erased_at, lifted_at })).collect())
}

pub async fn lift(tx: &mut WriteTx, person: i64) -> Result<()> {
    sql("update paidup_erasures set lifted_at = $2 where person = $1").bind(person).bind(now()).run(tx).await.map(drop)
}

/// Customers who came back, and whose details are still to be read from the provider.
pub async fn to_refresh(db: &Db) -> Result<Vec<String>> {
    sql("select customer_id from paidup_erasures where lifted_at is not null and customer_id is not null limit 10")
        .all(db)
        .await
}

pub async fn set_refreshed(db: &Db, name: IdHash) -> Result<()> {
    sql("update paidup_erasures set customer_id = null where name = $1 and lifted_at is not null")
        .bind(name)
        .run(db)
        .await
        .map(drop)
}
