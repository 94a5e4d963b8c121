//! API keys, stored as hashes.

use wire::{CreatedKey, Key};

use crate::{
    Error, Result, WriteTx,
    auth::token_hash,
    db::{Conn, Db, sql, values},
    now,
};

pub async fn all(db: &Db) -> Result<Vec<Key>> {
    let rows = sql("select id, api_keys.name, scope, hint, created_at, used_at from api_keys
        left join paidup_credential_uses as uses on uses.name = key_hash order by created_at");
    let key =
        |(id, name, scope, hint, created_at, last_used_at)| Key { id, name, scope, hint, created_at, last_used_at };
    Ok(rows.all(db).await?.into_iter().map(key).collect())
}

pub async fn insert(tx: &mut Conn, new: &CreatedKey) -> Result<()> {
    let CreatedKey { id, name, scope, key } = new;
    let insert = sql("insert into api_keys (id, key_hash, name, scope, hint, created_at)
         values ($1, $2, $3, $4, $5, $6) on conflict do nothing");
    let cells = values![id, token_hash(key), name, scope.as_str(), &key[key.len() - 4..], now()];
    match insert.bind_all(cells).run(tx).await? {
        0 => Err(Error::Conflict("That key is in use already.".into())),
        _ => Ok(()),
    }
}

/// Gives its name.
pub async fn delete(tx: &mut WriteTx, id: &str) -> Result<String> {
    tx.changed.everything = true;
    let uses = sql("delete from paidup_credential_uses where name in (select key_hash from api_keys where id = $1)");
    uses.bind(id).run(&mut *tx).await?;
    let name = sql("delete from api_keys where id = $1 returning name").bind(id).first(tx).await?;
    name.ok_or(Error::NotFound("key"))
}
