//! Argon2id. A hash takes 19 MiB and a core, so one runs at a time, and whoever has guessed least goes first.

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    sync::{Arc, Mutex, PoisonError},
};

use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier, password_hash::SaltString};
use tokio::sync::oneshot;
use wire::MIN_PASSWORD_CHARS;

use super::guesses::Guess;
use crate::{Error, Result};

const MAX_PASSWORD_BYTES: usize = 1024;

#[derive(Clone, Default)]
pub(super) struct Passwords {
    hashing: Arc<tokio::sync::Mutex<()>>,
    queue: Arc<Mutex<Queue>>,
}

#[derive(Default)]
struct Queue {
    /// By rank, and then the newest first, so that a burst from many addresses holds up nobody who comes after it.
    jobs: BTreeMap<(usize, Reverse<u64>), Job>,
    arrivals: u64,
}

type Job = Box<dyn FnOnce() + Send>;

impl Passwords {
    pub async fn hash_new(&self, field: &str, password: String) -> Result<String> {
        if password.chars().count() < MIN_PASSWORD_CHARS || password.len() > MAX_PASSWORD_BYTES {
            let rule = format!("at least {MIN_PASSWORD_CHARS} characters, and at most {MAX_PASSWORD_BYTES} bytes");
            return Err(Error::invalid(format!("{field} must have {rule}.")));
        }
        self.enqueue(0, move || hash(&password)).await.map_err(Error::internal)?
    }

    /// Without a stored hash it takes just as long.
    pub async fn is_right(&self, guess: &Guess<'_>, password: String, stored: Option<String>) -> Result<bool> {
        if password.len() > MAX_PASSWORD_BYTES {
            return Ok(false);
        }
        let is_right = self.enqueue(guess.number, move || match stored.as_deref().map(PasswordHash::new) {
            Some(Ok(stored)) => Argon2::default().verify_password(password.as_bytes(), &stored).is_ok(),
            _ => hash(&password).is_ok_and(|_| false),
        });
        is_right.await.map_err(Error::internal)
    }

    /// The lowest rank goes first.
    fn enqueue<T: Send + 'static>(
        &self,
        rank: usize,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> oneshot::Receiver<T> {
        let (done, result) = oneshot::channel();
        let job = move || {
            if !done.is_closed() {
                let _ = done.send(work());
            }
        };
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        queue.arrivals += 1;
        let place = (rank, Reverse(queue.arrivals));
        queue.jobs.insert(place, Box::new(job));
        tokio::spawn(self.clone().run_next());
        result
    }

    /// Runs once for each job, though not always that job.
    async fn run_next(self) {
        let _permit = self.hashing.lock().await;
        let next = self.queue.lock().unwrap_or_else(PoisonError::into_inner).jobs.pop_first();
        if let Some((_, job)) = next {
            // If it panics, whoever waits for it is told.
            let _ = tokio::task::spawn_blocking(job).await;
        }
    }
}

fn hash(password: &str) -> Result<String> {
    let salt = SaltString::encode_b64(&rand::random::<[u8; 16]>()).map_err(Error::internal)?;
    Ok(Argon2::default().hash_password(password.as_bytes(), &salt).map_err(Error::internal)?.to_string())
}

#[cfg(test)]
mod tests {
    use futures_util::future::try_join_all;

    use super::*;

    #[tokio::test]
    async fn a_newcomer_goes_before_every_guess_that_is_waiting_and_an_abandoned_one_is_skipped() {
        let (passwords, order) = (Passwords::default(), Arc::new(Mutex::new(Vec::new())));
        let queue = |rank, name| {
            let order = order.clone();
            passwords.enqueue(rank, move || order.lock().unwrap().push(name))
        };
        let waiting = [queue(1, "stranger"), queue(2, "stranger again"), queue(1, "newcomer")];
        drop(queue(1, "abandoned"));
        try_join_all(waiting).await.unwrap();
        assert_eq!(*order.lock().unwrap(), ["newcomer", "stranger", "stranger again"]);
    }
}
