//! Open checkouts, so that the same request gets the same transaction on any node.

use billing::HOUR;
use billing::SECOND;
use billing::Time;

use crate::Result;
use crate::db::Db;
use crate::db::sql;
use crate::db::values;
use crate::new_id;
use crate::now;

const REUSED_FOR: i64 = HOUR;
/// Longer than the provider is waited for. After it, the node that was asking has died.
const CLAIM_LASTS: i64 = 35 * SECOND;

pub struct Open {
    /// Tells this attempt from any other at the same request.
    pub claim: String,
    created_at: Time,
    /// `None` while the provider is being asked.
    pub transaction_id: Option<String>,
    pub url: Option<String>,
}

impl Open {
    pub fn is_current(&self) -> bool {
        now() - self.created_at < if self.transaction_id.is_some() { REUSED_FOR } else { CLAIM_LASTS }
    }
}

pub async fn get(db: &Db, request: &str) -> Result<Option<Open>> {
    let row =
        sql("select claim, created_at, transaction_id, url from paidup_checkouts where request = $1").bind(request);
    Ok(row.first(db).await?.map(|(claim, created_at, transaction_id, url)| Open {
        claim,
        created_at,
        transaction_id,
        url,
    }))
}

/// Takes the place of `replaced` and gives the new claim, unless someone else was quicker.
pub async fn claim(db: &Db, request: &str, replaced: Option<&Open>) -> Result<Option<String>> {
    let claim = new_id();
    let upsert = sql("insert into paidup_checkouts (request, claim, created_at) values ($1, $2, $3) on conflict (request)
         do update set claim = $2, created_at = $3, transaction_id = null, url = null where paidup_checkouts.claim = $4");
    let changed = upsert.bind_all(values![request, &claim, now(), replaced.map(|it| &it.claim)]).run(db).await?;
    Ok((changed > 0).then_some(claim))
}

pub async fn fill(db: &Db, request: &str, claim: &str, transaction_id: &str, url: Option<&str>) -> Result<()> {
    let update = sql("update paidup_checkouts set transaction_id = $3, url = $4 where request = $1 and claim = $2");
    update.bind_all(values![request, claim, transaction_id, url]).run(db).await.map(drop)
}

pub async fn give_up(db: &Db, request: &str, claim: &str) -> Result<()> {
    sql("delete from paidup_checkouts where request = $1 and claim = $2")
        .bind(request)
        .bind(claim)
        .run(db)
        .await
        .map(drop)
}

pub async fn delete_old(db: &Db) -> Result<()> {
    sql("delete from paidup_checkouts where created_at < $1").bind(now() - REUSED_FOR).run(db).await.map(drop)
}
