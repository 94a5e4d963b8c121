use billing::normal_email;
use wire::{NewUser, Role, User};

use super::{Caller, audit, random_token};
use crate::{
    Engine, Error, Result,
    db::{Conn, FromRow, Row, sql, values},
    new_id, now, state, text,
};

pub(super) const COLUMNS: &str = "id, email, role, created_at";
const FIRST_EMAIL: &str = "admin@paidup.local";

impl FromRow for User {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (id, email, role, created_at) = row.take()?;
        Ok(Self { id, email, role, created_at })
    }
}

impl Engine {
    pub async fn users(&self) -> Result<Vec<User>> {
        sql(format!("select {COLUMNS} from users order by email")).all(&self.db).await
    }

    pub async fn add_user(&self, by: &Caller, new: NewUser) -> Result<User> {
        let email = text::email("email", &new.email)?;
        let hash = self.passwords.hash_new("password", new.password).await?;
        let mut tx = self.db.begin().await?;
        let user = insert(&mut tx, by, email, new.role, hash).await?;
        tx.commit().await?;
        Ok(user)
    }

    /// If there is no user, makes a superadmin and gives its email and random password.
    pub async fn create_first_user(&self) -> Result<Option<(String, String)>> {
        let anyone = sql("select id from users limit 1");
        if anyone.clone().first::<String>(&self.db).await?.is_some() {
            return Ok(None);
        }
        let password = random_token(20);
        let hash = self.passwords.hash_new("password", password.clone()).await?;
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        if anyone.first::<String>(&mut tx).await?.is_some() {
            return Ok(None);
        }
        let user = insert(&mut tx, &Caller::operator(), FIRST_EMAIL.to_owned(), Role::Superadmin, hash).await?;
        tx.commit().await?;
        Ok(Some((user.email, password)))
    }

    /// `who` is an id or an email.
    pub async fn remove_user(&self, by: &Caller, who: &str) -> Result<()> {
        // Under the lock, so that two superadmins can't remove each other at once.
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let delete = sql(format!("delete from users where id = $1 or email = $2 returning {COLUMNS}"));
        let user: Option<User> = delete.bind(who).bind(normal_email(who)).first(&mut tx).await?;
        let user = user.ok_or_else(|| Error::no_such("user"))?;
        let left: i64 = sql("select count(*) from users where role = 'superadmin'").one(&mut tx).await?;
        if user.role == Role::Superadmin && left == 0 {
            return Err(Error::Conflict("The last superadmin can't be removed. Add another first.".into()));
        }
        sql("delete from sessions where user_id = $1").bind(&user.id).run(&mut tx).await?;
        audit::record(&mut tx, by, "user.remove", &user.email, None).await?;
        tx.commit().await
    }

    /// Without the old password, and ending every session.
    pub async fn reset_password(&self, by: &Caller, email: &str, password: String) -> Result<()> {
        let hash = self.passwords.hash_new("The password", password).await?;
        self.store_password(by, &normal_email(email), hash, "").await
    }

    pub(super) async fn store_password(
        &self,
        by: &Caller,
        email: &str,
        hash: String,
        kept_session: &str,
    ) -> Result<()> {
        let mut tx = self.db.begin().await?;
        let update = sql("update users set password_hash = $2 where email = $1 returning id").bind(email).bind(hash);
        let id: String = update.first(&mut tx).await?.ok_or_else(|| Error::no_such("user"))?;
        sql("delete from sessions where user_id = $1 and token_hash <> $2")
            .bind(id)
            .bind(kept_session)
            .run(&mut tx)
            .await?;
        audit::record(&mut tx, by, "user.password", email, None).await?;
        tx.commit().await
    }
}

async fn insert(tx: &mut Conn, by: &Caller, email: String, role: Role, hash: String) -> Result<User> {
    let user = User { id: new_id(), email, role, created_at: now() };
    let insert =
        sql(format!("insert into users ({COLUMNS}, password_hash) values ($1, $2, $3, $4, $5) on conflict do nothing"));
    if insert.bind_all(values![&user.id, &user.email, role.as_str(), user.created_at, hash]).run(&mut *tx).await? == 0 {
        return Err(Error::Conflict("A user with that email exists already.".into()));
    }
    audit::record(tx, by, "user.add", &user.email, Some(role.to_string())).await?;
    Ok(user)
}
