//! Argon2id, and the limit on guesses.

use std::sync::Arc;

use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier, password_hash::SaltString};
use billing::MINUTE;
use tokio::sync::Semaphore;
use wire::MIN_PASSWORD_CHARS;

use crate::{Error, Result, now, throttle::Throttle};

const MAX_PASSWORD_BYTES: usize = 1024;

pub(crate) struct Passwords {
    /// A hash takes 19 MiB and a core, so they take turns.
    turns: Arc<Semaphore>,
    guesses: Throttle,
}

impl Default for Passwords {
    fn default() -> Self {
        Self { turns: Arc::new(Semaphore::new(1)), guesses: Throttle::new(5 * MINUTE) }
    }
}

impl Passwords {
    pub async fn hash_new(&self, field: &str, password: String) -> Result<String> {
        if password.chars().count() < MIN_PASSWORD_CHARS || password.len() > MAX_PASSWORD_BYTES {
            let rule = format!("at least {MIN_PASSWORD_CHARS} characters, and at most {MAX_PASSWORD_BYTES} bytes");
            return Err(Error::invalid(format!("{field} must have {rule}.")));
        }
        self.in_turn(move || hash(&password)).await?
    }

    /// Counts a guess against each `(key, limit)` unless it is right. Without a stored hash it takes just as long.
    pub async fn check(&self, limits: &[(&str, u32)], password: String, stored: Option<String>) -> Result<bool> {
        // Counted first, so that guesses made at once are limited too.
        for (key, limit) in limits {
            if self.guesses.hit(key, now(), |window| window.hits > *limit) {
                return Err(Error::Throttled);
            }
        }
        let is_right = self.in_turn(move || match stored.as_deref().map(PasswordHash::new) {
            Some(Ok(stored)) => Argon2::default().verify_password(password.as_bytes(), &stored).is_ok(),
            _ => hash(&password).is_ok_and(|_| false),
        });
        let is_right = is_right.await?;
        for (key, _) in limits.iter().filter(|_| is_right) {
            self.guesses.forgive(key);
        }
        Ok(is_right)
    }

    async fn in_turn<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let turn = self.turns.clone().acquire_owned().await;
        let work = move || {
            let _turn = turn;
            work()
        };
        tokio::task::spawn_blocking(work).await.map_err(Error::internal)
    }
}

fn hash(password: &str) -> Result<String> {
    let salt = SaltString::encode_b64(&rand::random::<[u8; 16]>()).map_err(Error::internal)?;
    Ok(Argon2::default().hash_password(password.as_bytes(), &salt).map_err(Error::internal)?.to_string())
}
