//! The access check that an app makes on every request.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;
use std::time::Instant;

use billing::access::Lookup;
use http::HeaderMap;
use quick_cache::sync::Cache;

use crate::Engine;
use crate::Result;
use crate::operations::auth::Caller;
use crate::operations::auth::Right;
use crate::operations::auth::bearer_token;
use crate::projections::cache::CacheView;
use crate::projections::cache::CachedAnswer;
use store::auth::token_hash;

/// A revocation empties the cache at once. This bounds the harm of one that was made some other way.
const KEY_MAX_AGE: Duration = Duration::from_secs(1);

/// The hashes of keys that may ask, each with the cache's epoch and the time at which that was so.
pub(crate) struct KnownKeys(Cache<String, (u64, Instant)>);

impl Default for KnownKeys {
    fn default() -> Self {
        Self(Cache::new(1024))
    }
}

impl Engine {
    /// Refuses a caller who may not ask about access, and gives the view in which to answer one who may.
    pub async fn authorize_access_check(&self, headers: &HeaderMap, address: IpAddr) -> Result<CacheView> {
        let may_ask = |caller: &Caller| caller.require(Right::SupportRead).or_else(|_| caller.require(Right::Access));
        let Some(token) = bearer_token(headers) else {
            may_ask(&self.identify_api_caller(headers, address).await?)?;
            return self.answers.catch_up(self).await;
        };
        let (hash, view) = (token_hash(token), self.answers.catch_up(self).await?);
        if self.keys.0.get(&hash).is_none_or(|(epoch, at)| epoch < view.epoch || at.elapsed() >= KEY_MAX_AGE) {
            let (checked_at, caller) = (Instant::now(), self.identify(headers).await?);
            may_ask(&caller)?;
            // The end of a session is not recorded as a change.
            if caller.role().is_none() {
                self.keys.0.insert(hash, (view.epoch, checked_at));
            }
        }
        Ok(view)
    }

    /// As [`Self::access`] for the present, from memory where nothing has changed.
    pub async fn current_access(
        &self,
        view: &CacheView,
        account: Lookup,
        app_key: Option<String>,
    ) -> Result<Arc<CachedAnswer>> {
        self.answers.answer(self, view, &(account, app_key)).await
    }
}
