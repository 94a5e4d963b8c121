//! Signing in and out.

use std::net::IpAddr;

use billing::{DAY, SECOND, clip, normal_email};
use store::{
    Conn, Db,
    auth::{audit, random_token, sessions, token_hash, totp, users},
};
use wire::{Login, PasswordChange, Role, Session, User};

use super::{Auth, UNKNOWN, caller::user_session, guesses::Guess, second_factor::WRONG_CODE, users::store_password};
use crate::{Error, Result, auth::Caller, now, throttle};

pub const SESSION_COOKIE: &str = "paidup_session";
const LIFETIME: i64 = 14 * DAY;
const WRONG_PASSWORD: &str = "The current password is wrong.";
const WRONG_LOGIN: Error = Error::Unauthorized("The email or the password is wrong.");

impl Auth {
    pub async fn login(&self, login: Login, address: IpAddr) -> Result<Session> {
        let (email, sender) = (normal_email(clip(&login.email, 320)), throttle::sender(address));
        let found = users::with_password_hash(&self.db, &email).await?;
        let guess = self.password_guesses.count(&sender, &email, now())?;
        let stored = found.as_ref().map(|(_, hash)| hash.clone());
        let is_right = self.passwords.is_right(&guess, login.password, stored).await?;
        let (user, hash) = found.filter(|_| is_right).ok_or(WRONG_LOGIN)?;

        let mut tx = self.db.begin().await?;
        if !users::lock_with_password(&mut tx, &user.id, &hash).await? {
            return Err(WRONG_LOGIN);
        }
        if let Some(secret) = totp::secret(&mut tx, &user.id).await? {
            let Some(code) = login.code.filter(|code| !code.trim().is_empty()) else {
                guess.forgive();
                return Err(Error::CodeRequired);
            };
            if !self.use_code(&mut tx, &user, &secret, &code).await? {
                return Err(Error::Unauthorized(WRONG_CODE));
            }
        }
        guess.forgive();
        let (token, expires_at) = (format!("paidup_st_{}", random_token(40)), now() + LIFETIME);
        sessions::open(&mut tx, &token_hash(&token), &user.id, expires_at).await?;
        // Members are the seller's customers, who sign in all day and can change nothing here.
        if user.role != Role::Member {
            audit::record(&mut tx, &user.email, "user.sign_in", &user.email, Some(format!("from {address}"))).await?;
        }
        tx.commit().await?;
        Ok(Session { token, expires_at, user })
    }

    pub async fn logout(&self, by: &Caller) -> Result<()> {
        let (_, session) = by.session().ok_or(Error::Forbidden("A key has no session to end. Revoke it instead."))?;
        Ok(sessions::end(&self.db, session).await?)
    }

    /// The `Set-Cookie` value that holds `token`, or with `None` clears it.
    pub fn session_cookie(&self, token: Option<&str>) -> String {
        let (token, seconds) = token.map_or(("", 0), |token| (token, LIFETIME / SECOND));
        let secure = if self.config.public_url.starts_with("https:") { "; Secure" } else { "" };
        format!("{SESSION_COOKIE}={token}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}")
    }

    /// Ends the user's other sessions.
    pub async fn change_password(&self, by: &Caller, change: PasswordChange) -> Result<()> {
        let (proof, guess) = self.prove_password(by, change.current_password).await?;
        guess.forgive();
        let hash = self.passwords.hash_new("The new password", change.new_password).await?;
        store_password(proof.begin(&self.db).await?, by, by.name(), hash, proof.session).await
    }

    /// For what a stolen session must not be enough to do.
    pub(super) async fn prove_password<'a>(
        &'a self,
        by: &'a Caller,
        password: String,
    ) -> Result<(Proof<'a>, Guess<'a>)> {
        let (id, session) = user_session(by)?;
        let found = users::with_password_hash(&self.db, by.name()).await?.filter(|(user, _)| user.id == id);
        let (user, hash) = found.ok_or(UNKNOWN)?;
        // Counted by session, so that a thief can't keep the owner from changing the password.
        let guess = self.password_guesses.count(session, "", now())?;
        if !self.passwords.is_right(&guess, password, Some(hash.clone())).await? {
            return Err(Error::invalid(WRONG_PASSWORD));
        }
        Ok((Proof { user, session, hash }, guess))
    }
}

/// A signed-in user has just given their password again.
pub(super) struct Proof<'a> {
    pub user: User,
    pub session: &'a str,
    hash: String,
}

impl Proof<'_> {
    /// A transaction throughout which that is still their password.
    pub async fn begin(&self, db: &Db) -> Result<Conn> {
        let mut tx = db.begin().await?;
        let is_current = users::lock_with_password(&mut tx, &self.user.id, &self.hash).await?;
        if is_current { Ok(tx) } else { Err(Error::invalid(WRONG_PASSWORD)) }
    }
}
