//! When each key and secret was last used. An API key goes by its hash.

use std::collections::HashMap;

use billing::Time;

use crate::{
    Result,
    db::{Db, sql},
};

pub async fn record(db: &Db, name: &str, at: Time) -> Result<()> {
    let upsert = sql("insert into paidup_credential_uses (name, used_at) values ($1, $2)
        on conflict (name) do update set used_at = $2 where paidup_credential_uses.used_at < $2");
    upsert.bind(name).bind(at).run(db).await.map(drop)
}

pub async fn among(db: &Db, names: Vec<String>) -> Result<HashMap<String, Time>> {
    let rows = sql("select name, used_at from paidup_credential_uses where name").among(names);
    Ok(rows.all(db).await?.into_iter().collect())
}
