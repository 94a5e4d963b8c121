//! Limits on wrong guesses. Every limit is one sender's own, so that no stranger can use up anyone else's.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
    sync::{Mutex, MutexGuard, PoisonError},
};

use billing::{MINUTE, Time};

use crate::{Error, Result};

pub(super) const WINDOW: i64 = 5 * MINUTE;
const PER_SENDER: usize = 50;
const MAX_SENDERS: usize = 10_000;

pub(super) struct Guesses {
    /// How many of a sender's guesses may be at one target, such as an email.
    per_target: usize,
    hasher: RandomState,
    windows: Mutex<HashMap<String, Window>>,
}

/// Opens at a sender's first guess.
struct Window {
    opened_at: Time,
    /// The hash of each guess's target.
    targets: Vec<u64>,
}

/// It counts as wrong until it is forgiven, so that guesses made at once are limited too.
pub(super) struct Guess<'a> {
    /// Among its sender's, from 1.
    pub number: usize,
    guesses: &'a Guesses,
    sender: &'a str,
    target: u64,
}

impl Guesses {
    pub fn new(per_target: usize) -> Self {
        Self { per_target, hasher: RandomState::new(), windows: Mutex::default() }
    }

    pub fn count<'a>(&'a self, sender: &'a str, target: &str, now: Time) -> Result<Guess<'a>> {
        let (target, mut windows) = (self.hasher.hash_one(target), self.lock());
        if windows.len() >= MAX_SENDERS && !windows.contains_key(sender) {
            // Whoever can fill the table has addresses to spare, and gains little when one is forgotten.
            let oldest = windows.iter().min_by_key(|(_, window)| window.opened_at).map(|(sender, _)| sender.clone());
            windows.remove(&oldest.unwrap_or_default());
        }
        let fresh = || Window { opened_at: now, targets: Vec::new() };
        let window = windows.entry(sender.to_owned()).or_insert_with(fresh);
        if now - window.opened_at >= WINDOW || window.targets.is_empty() {
            *window = fresh();
        }
        let at_this_target = window.targets.iter().filter(|it| **it == target).count();
        if window.targets.len() >= PER_SENDER || at_this_target >= self.per_target {
            return Err(Error::Throttled);
        }
        window.targets.push(target);
        Ok(Guess { number: window.targets.len(), guesses: self, sender, target })
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<String, Window>> {
        self.windows.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Guess<'_> {
    pub fn forgive(self) {
        if let Some(window) = self.guesses.lock().get_mut(self.sender)
            && let Some(position) = window.targets.iter().position(|it| *it == self.target)
        {
            window.targets.swap_remove(position);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_table_locks_out_nobody_new_and_stays_bounded() {
        let (guesses, start) = (Guesses::new(1), Time::from_micros(WINDOW));
        for sender in 0..MAX_SENDERS + 60 {
            assert!(guesses.count(&sender.to_string(), "ada", start + sender as i64).is_ok());
        }
        assert_eq!(guesses.lock().len(), MAX_SENDERS);
        assert!(guesses.count(&MAX_SENDERS.to_string(), "ada", start + MINUTE).is_err());
    }

    #[test]
    fn a_right_guess_costs_nothing_and_a_wrong_one_five_minutes() {
        let (guesses, start) = (Guesses::new(1), Time::from_micros(WINDOW));
        guesses.count("sender", "ada", start).unwrap().forgive();
        assert!(guesses.count("sender", "ada", start).is_ok());
        guesses.count("sender", "bob", start).unwrap().forgive();
        assert!(guesses.count("sender", "ada", start + (WINDOW - 1)).is_err());
        assert!(guesses.count("sender", "ada", start + WINDOW).is_ok());
    }
}
