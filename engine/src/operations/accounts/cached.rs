//! The access check that an app makes on every request.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use billing::access::Lookup;
use quick_cache::sync::Cache;

use crate::{
    Engine, Result,
    projections::cache::CachedAnswer,
    stores::auth::{Caller, Right, holder_of, token_hash},
};

/// A node of format 1 revokes a key without saying so.
const KEY_TRUSTED_FOR: Duration = Duration::from_secs(1);

/// The hashes of keys that may ask, each with the cache's epoch and the time at which that was so.
pub(crate) struct KnownKeys(Cache<String, (u64, Instant)>);

impl Default for KnownKeys {
    fn default() -> Self {
        Self(Cache::new(1024))
    }
}

impl Engine {
    /// As [`Self::access`] for the present, from memory where nothing has changed.
    pub async fn current_access(&self, account: Lookup, app_key: Option<String>) -> Result<Arc<CachedAnswer>> {
        Ok(self.answers.current(self, &(account, app_key)).await?.0)
    }

    /// The same, with one read for both the key and the answer. `None` unless `key` is an API key that may ask.
    pub async fn current_access_by_key(
        &self,
        key: &str,
        account: Lookup,
        app_key: Option<String>,
    ) -> Result<Option<Arc<CachedAnswer>>> {
        let (hash, question) = (token_hash(key), (account, app_key));
        if let Some((checked_in, _)) = self.keys.0.get(&hash).filter(|(_, at)| at.elapsed() < KEY_TRUSTED_FOR) {
            let (answer, epoch) = self.answers.current(self, &question).await?;
            if checked_in >= epoch {
                return Ok(Some(answer));
            }
        }
        let moment = self.answers.catch_up(self).await?;
        let (checked_at, holder) = (Instant::now(), holder_of(&self.db, key).await?);
        let may_ask = |it: &Caller| {
            it.email().is_none() && (it.require(Right::Access).is_ok() || it.require(Right::SupportRead).is_ok())
        };
        if !holder.as_ref().is_some_and(may_ask) {
            return Ok(None);
        }
        self.keys.0.insert(hash, (moment.epoch, checked_at));
        self.answers.answer(self, &moment, &question).await.map(Some)
    }
}
