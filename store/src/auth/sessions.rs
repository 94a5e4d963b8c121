//! Sessions, by the hash of their token.

use billing::Time;

use crate::{
    Result,
    db::{Conn, Db, On, sql, values},
    now,
};

pub async fn open(on: impl Into<On<'_>>, token_hash: &str, user_id: &str, expires_at: Time) -> Result<()> {
    let insert = sql("insert into sessions (token_hash, user_id, expires_at) values ($1, $2, $3)");
    insert.bind_all(values![token_hash, user_id, expires_at]).run(on).await.map(drop)
}

pub async fn end(db: &Db, token_hash: &str) -> Result<()> {
    sql("delete from sessions where token_hash = $1").bind(token_hash).run(db).await.map(drop)
}

pub async fn end_all_but(tx: &mut Conn, user_id: &str, kept_hash: &str) -> Result<()> {
    let delete = sql("delete from sessions where user_id = $1 and token_hash <> $2");
    delete.bind(user_id).bind(kept_hash).run(tx).await.map(drop)
}

pub async fn delete_expired(db: &Db) -> Result<()> {
    sql("delete from sessions where expires_at < $1").bind(now()).run(db).await.map(drop)
}
