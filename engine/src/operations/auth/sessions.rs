//! Signing in and out.

use std::net::IpAddr;

use billing::{DAY, SECOND, clip, normal_email};
use wire::{Login, PasswordChange, Session};

use crate::{
    Engine, Error, Result, now,
    stores::auth::{Caller, Kind, random_token, sessions, token_hash, users},
    throttle,
};

pub const SESSION_COOKIE: &str = "paidup_session";
const LIFETIME: i64 = 14 * DAY;
/// In five minutes. No limit is on the email alone, or a stranger could lock its owner out.
const GUESSES_AT_AN_EMAIL: u32 = 10;
const GUESSES_FROM_AN_ADDRESS: u32 = 50;

impl Engine {
    pub async fn login(&self, login: Login, address: IpAddr) -> Result<Session> {
        let (email, sender) = (normal_email(clip(&login.email, 320)), throttle::sender(address));
        let (user, hash) = users::with_password_hash(&self.db, &email).await?.unzip();
        let pair = format!("{sender} {email}");
        let limits = [(sender.as_str(), GUESSES_FROM_AN_ADDRESS), (pair.as_str(), GUESSES_AT_AN_EMAIL)];
        let is_right = self.passwords.check(&limits, login.password, hash).await?;
        let user = user.filter(|_| is_right).ok_or(Error::Unauthorized("The email or the password is wrong."))?;

        let (token, expires_at) = (format!("paidup_st_{}", random_token(40)), now() + LIFETIME);
        sessions::open(&self.db, &token_hash(&token), &user.id, expires_at).await?;
        Ok(Session { token, expires_at, user })
    }

    pub async fn logout(&self, by: &Caller) -> Result<()> {
        let Kind::User { token_hash, .. } = &by.kind else {
            return Err(Error::Forbidden("A key has no session to end. Revoke it instead."));
        };
        sessions::end(&self.db, token_hash).await
    }

    /// The `Set-Cookie` value that holds `token`, or with `None` clears it.
    pub fn session_cookie(&self, token: Option<&str>) -> String {
        let (token, seconds) = token.map_or(("", 0), |token| (token, LIFETIME / SECOND));
        let secure = if self.config.public_url.starts_with("https:") { "; Secure" } else { "" };
        format!("{SESSION_COOKIE}={token}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}")
    }

    /// Ends the user's other sessions.
    pub async fn change_password(&self, by: &Caller, change: PasswordChange) -> Result<()> {
        let Kind::User { id, token_hash, .. } = &by.kind else {
            return Err(Error::Forbidden("A key has no password."));
        };
        let stored = users::with_password_hash(&self.db, by.name()).await?.map(|(_, hash)| hash);
        if !self.passwords.check(&[(id, GUESSES_AT_AN_EMAIL)], change.current_password, stored).await? {
            return Err(Error::invalid("The current password is wrong."));
        }
        let hash = self.passwords.hash_new("The new password", change.new_password).await?;
        self.store_password(by, by.name(), hash, token_hash).await
    }
}
