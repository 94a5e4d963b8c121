use billing::normal_email;
use store::{
    Conn,
    auth::{audit, random_token, sessions, totp, users},
};
use wire::{NewUser, Role, User};

use super::Auth;
use crate::{Error, Result, auth::Caller, text};

const FIRST_EMAIL: &str = "admin@paidup.local";

impl Auth {
    pub async fn users(&self) -> Result<Vec<User>> {
        Ok(users::all(&self.db).await?)
    }

    pub async fn add_user(&self, by: &Caller, new: NewUser) -> Result<User> {
        let email = text::email("email", &new.email)?;
        let hash = self.passwords.hash_new("password", new.password).await?;
        let mut tx = self.db.begin().await?;
        let user = users::insert(&mut tx, by.name(), email, new.role, hash).await?;
        tx.commit().await?;
        Ok(user)
    }

    /// If there is no user, makes a superadmin and gives its email and random password.
    pub async fn create_first_user(&self) -> Result<Option<(String, String)>> {
        if users::any(&self.db).await? {
            return Ok(None);
        }
        let password = random_token(20);
        let hash = self.passwords.hash_new("password", password.clone()).await?;
        let mut tx = self.db.lock().await?;
        if users::any(&mut tx).await? {
            return Ok(None);
        }
        let user =
            users::insert(&mut tx, Caller::operator().name(), FIRST_EMAIL.to_owned(), Role::Superadmin, hash).await?;
        tx.commit().await?;
        Ok(Some((user.email, password)))
    }

    /// `who` is an id or an email.
    pub async fn remove_user(&self, by: &Caller, who: &str) -> Result<()> {
        // Under the lock, so that two superadmins can't remove each other at once.
        let mut tx = self.db.lock().await?;
        let user = users::delete(&mut tx, who).await?;
        if user.role == Role::Superadmin && users::count_superadmins(&mut tx).await? == 0 {
            return Err(Error::Conflict("The last superadmin can't be removed. Add another first.".into()));
        }
        sessions::end_all_but(&mut tx, &user.id, "").await?;
        totp::remove(&mut tx, &user.id).await?;
        audit::record(&mut tx, by.name(), "user.remove", &user.email, None).await?;
        Ok(tx.commit().await?)
    }

    /// It holds at once, also in the sessions that are open.
    pub async fn change_role(&self, by: &Caller, id: &str, role: Role) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let user = users::find(&mut tx, id).await?;
        users::set_role(&mut tx, &user.id, role).await?;
        if user.role == Role::Superadmin && users::count_superadmins(&mut tx).await? == 0 {
            return Err(Error::Conflict("The last superadmin must stay one. Add another first.".into()));
        }
        audit::record(&mut tx, by.name(), "user.role", &user.email, Some(format!("{} → {role}", user.role))).await?;
        Ok(tx.commit().await?)
    }

    /// Without the old password, and ending every session.
    pub async fn reset_password(&self, by: &Caller, email: &str, password: String) -> Result<()> {
        let hash = self.passwords.hash_new("The password", password).await?;
        store_password(self.db.begin().await?, by, &normal_email(email), hash, "").await
    }
}

pub(super) async fn store_password(
    mut tx: Conn,
    by: &Caller,
    email: &str,
    hash: String,
    kept_session: &str,
) -> Result<()> {
    let id = users::set_password_hash(&mut tx, email, hash).await?;
    sessions::end_all_but(&mut tx, &id, kept_session).await?;
    audit::record(&mut tx, by.name(), "user.password", email, None).await?;
    Ok(tx.commit().await?)
}
