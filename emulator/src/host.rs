//! What the emulator needs from the program that it runs in.

use async_trait::async_trait;
use chrono::TimeDelta;

use crate::{
    Result, Time,
    account::{ListedPrice, Record},
};

/// The defaults are those of an emulator that keeps nothing, and has no program's catalog beside it.
#[async_trait]
pub trait Host: Send + Sync {
    /// Prices that exist even though nobody has defined them.
    async fn listed_prices(&self) -> Result<Vec<ListedPrice>> {
        Ok(Vec::new())
    }

    /// All or nothing. No webhook is sent before its event is saved.
    async fn save(&self, _changed: Vec<Record>) -> Result<()> {
        Ok(())
    }

    /// Forgets every buyer, and saves `records` in the place of all others.
    async fn reset(&self, _records: Vec<Record>) -> Result<()> {
        Ok(())
    }

    /// Before each step of the clock. The host may finish what the last step caused, and name a time to stop at.
    async fn before_step(&self) -> Result<Option<Time>> {
        Ok(None)
    }

    /// The emulator's clock is now this far ahead of real time.
    fn set_clock(&self, _ahead: TimeDelta) {}
}

impl Host for () {}
