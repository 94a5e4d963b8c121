//! Open checkouts, so that the same request gets the same transaction on any node.

use billing::HOUR;
use providers::api::Checkout;

use crate::{
    Db, Result,
    db::{sql, values},
    now,
};

const REUSED_FOR: i64 = HOUR;

pub async fn get(db: &Db, request: &str) -> Result<Option<Checkout>> {
    let select = sql("select transaction_id, url from paidup_checkouts
        where request = $1 and transaction_id is not null and created_at > $2");
    let row = select.bind(request).bind(now() - REUSED_FOR).first(db).await?;
    Ok(row.map(|(transaction_id, url)| Checkout { transaction_id, url }))
}

pub async fn put(db: &Db, request: &str, checkout: &Checkout) -> Result<()> {
    // Only a node of format 2 reads `claim`.
    let upsert = sql(
        "insert into paidup_checkouts (request, created_at, transaction_id, url, claim) values ($1, $2, $3, $4, $3)
        on conflict (request) do update set created_at = $2, transaction_id = $3, url = $4, claim = $3",
    );
    upsert.bind_all(values![request, now(), &checkout.transaction_id, &checkout.url]).run(db).await.map(drop)
}

pub async fn delete_old(db: &Db) -> Result<()> {
    sql("delete from paidup_checkouts where created_at < $1").bind(now() - REUSED_FOR).run(db).await.map(drop)
}
