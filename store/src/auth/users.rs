//! The people who can sign in.

use billing::normal_email;
use wire::{Role, User};

use crate::{
    Error, Result,
    auth::audit,
    db::{Conn, Db, FromRow, On, Row, sql, values},
    new_id, now,
};

const COLUMNS: &str = "id, email, role, created_at, cast(case when totp_secret is null then 0 else 1 end as bigint)";

impl FromRow for User {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (id, email, role, created_at, totp) = row.take()?;
        Ok(Self { id, email, role, created_at, totp })
    }
}

pub async fn insert(tx: &mut Conn, actor: &str, email: String, role: Role, hash: String) -> Result<User> {
    let user = User { id: new_id(), email, role, created_at: now(), totp: false };
    let insert = sql("insert into users (id, email, role, created_at, password_hash)
         values ($1, $2, $3, $4, $5) on conflict do nothing");
    if insert.bind_all(values![&user.id, &user.email, role.as_str(), user.created_at, hash]).run(&mut *tx).await? == 0 {
        return Err(Error::Conflict("A user with that email exists already.".into()));
    }
    audit::record(tx, actor, "user.add", &user.email, Some(role.to_string())).await?;
    Ok(user)
}

pub async fn all(on: impl Into<On<'_>>) -> Result<Vec<User>> {
    sql(format!("select {COLUMNS} from users order by email")).all(on).await
}

pub async fn any(on: impl Into<On<'_>>) -> Result<bool> {
    Ok(sql("select id from users limit 1").first::<String>(on).await?.is_some())
}

pub async fn with_password_hash(db: &Db, email: &str) -> Result<Option<(User, String)>> {
    sql(format!("select {COLUMNS}, password_hash from users where email = $1")).bind(email).first(db).await
}

/// Says whether that is still the user's password. If so it stays theirs until `tx` ends, so a change of password sees
/// whatever `tx` does.
pub async fn lock_with_password(tx: &mut Conn, id: &str, hash: &str) -> Result<bool> {
    let lock = sql("update users set password_hash = $2 where id = $1 and password_hash = $2");
    Ok(lock.bind(id).bind(hash).run(tx).await? > 0)
}

/// `who` is an id or an email.
pub async fn find(tx: &mut Conn, who: &str) -> Result<User> {
    let select = sql(format!("select {COLUMNS} from users where id = $1 or email = $2"));
    select.bind(who).bind(normal_email(who)).first(tx).await?.ok_or(Error::NotFound("user"))
}

/// `who` is an id or an email.
pub async fn delete(tx: &mut Conn, who: &str) -> Result<User> {
    let delete = sql(format!("delete from users where id = $1 or email = $2 returning {COLUMNS}"));
    delete.bind(who).bind(normal_email(who)).first(tx).await?.ok_or(Error::NotFound("user"))
}

pub async fn set_role(tx: &mut Conn, id: &str, role: Role) -> Result<()> {
    sql("update users set role = $2 where id = $1").bind(id).bind(role.as_str()).run(tx).await.map(drop)
}

pub async fn count_superadmins(tx: &mut Conn) -> Result<i64> {
    sql("select count(*) from users where role = 'superadmin'").one(tx).await
}

/// Gives the user's id.
pub async fn set_password_hash(tx: &mut Conn, email: &str, hash: String) -> Result<String> {
    let update = sql("update users set password_hash = $2 where email = $1 returning id").bind(email).bind(hash);
    update.first(tx).await?.ok_or(Error::NotFound("user"))
}
