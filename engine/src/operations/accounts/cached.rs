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
        let moment = self.answers.catch_up(self).await?;
        self.answers.answer(self, &moment, (account, app_key)).await
    }

    /// The same, with one read for both the key and the answer. `None` unless `key` is an API key that may ask.
    pub async fn current_access_by_key(
        &self,
        key: &str,
        account: Lookup,
        app_key: Option<String>,
    ) -> Result<Option<Arc<CachedAnswer>>> {
        let (moment, hash) = (self.answers.catch_up(self).await?, token_hash(key));
        if !self.keys.0.get(&hash).is_some_and(|(epoch, at)| epoch >= moment.epoch && at.elapsed() < KEY_TRUSTED_FOR) {
            let (checked_at, holder) = (Instant::now(), holder_of(&self.db, key).await?);
            let may_ask = |it: &Caller| {
                it.email().is_none() && (it.require(Right::Access).is_ok() || it.require(Right::SupportRead).is_ok())
            };
            if !holder.as_ref().is_some_and(may_ask) {
                return Ok(None);
            }
            self.keys.0.insert(hash, (moment.epoch, checked_at));
        }
        self.answers.answer(self, &moment, (account, app_key)).await.map(Some)
    }
}
