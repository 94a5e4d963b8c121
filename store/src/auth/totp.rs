//! Users' second factors, and their recovery codes as hashes.

use wire::TotpStatus;

use crate::{
    Result,
    auth::token_hash,
    db::{Conn, Db, On, Rows, sql, values},
};

pub async fn status(db: &Db, user_id: &str) -> Result<TotpStatus> {
    let left = sql("select count(*) from paidup_recovery_codes where user_id = $1").bind(user_id).one(db).await?;
    Ok(TotpStatus { enabled: secret(db, user_id).await?.is_some(), recovery_codes_left: left })
}

pub async fn secret(on: impl Into<On<'_>>, user_id: &str) -> Result<Option<Vec<u8>>> {
    sql("select totp_secret from users where id = $1 and totp_secret is not null").bind(user_id).first(on).await
}

/// It is kept with the session, so that no other session can read or confirm it.
pub async fn offer(tx: &mut Conn, session_hash: &str, secret: Option<&[u8]>) -> Result<()> {
    let update = sql("update sessions set totp_offered = $2 where token_hash = $1");
    update.bind(session_hash).bind(secret).run(tx).await.map(drop)
}

pub async fn offered(on: impl Into<On<'_>>, session_hash: &str) -> Result<Option<Vec<u8>>> {
    let select = sql("select totp_offered from sessions where token_hash = $1 and totp_offered is not null");
    select.bind(session_hash).first(on).await
}

/// Says whether it did, which it doesn't for a user who has one. The code of `step` counts as used.
pub async fn add(tx: &mut Conn, user_id: &str, secret: &[u8], step: i64) -> Result<bool> {
    let update = sql("update users set totp_secret = $2, totp_step = $3 where id = $1 and totp_secret is null");
    Ok(update.bind_all(values![user_id, secret, step]).run(tx).await? > 0)
}

pub async fn add_recovery_codes(tx: &mut Conn, user_id: &str, codes: &[String]) -> Result<()> {
    let mut rows = Rows::new("paidup_recovery_codes", "user_id, code_hash");
    for code in codes {
        rows.push(values![user_id, token_hash(code)]);
    }
    rows.insert(tx, "").await
}

pub async fn remove(tx: &mut Conn, user_id: &str) -> Result<()> {
    sql("update users set totp_secret = null where id = $1").bind(user_id).run(&mut *tx).await?;
    sql("delete from paidup_recovery_codes where user_id = $1").bind(user_id).run(tx).await.map(drop)
}

/// Says whether neither this step's code nor a later one was used before.
pub async fn use_step(tx: &mut Conn, user_id: &str, step: i64) -> Result<bool> {
    let update = sql("update users set totp_step = $2 where id = $1 and totp_step < $2");
    Ok(update.bind(user_id).bind(step).run(tx).await? > 0)
}

/// Says whether the user had it.
pub async fn use_recovery_code(tx: &mut Conn, user_id: &str, code: &str) -> Result<bool> {
    let delete = sql("delete from paidup_recovery_codes where user_id = $1 and code_hash = $2");
    Ok(delete.bind(user_id).bind(token_hash(code)).run(tx).await? > 0)
}
