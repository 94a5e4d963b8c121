//! The access check that an app makes on every request.

mod cache;
mod recent_changes;

use std::{
    net::IpAddr,
    sync::Arc,
    time::{Duration, Instant},
};

use billing::{
    Time,
    access::{Access, Lookup},
};
use cache::AccessCache;
pub use cache::CachedAnswer;
use http::HeaderMap;
use quick_cache::sync::Cache;
pub use recent_changes::CacheView;
use store::auth::token_hash;

use crate::{
    Result,
    auth::{Auth, Caller, Right, bearer_token},
    loader::Loader,
};

/// A revocation empties the cache at once. This bounds the harm of one that was made some other way.
const KEY_MAX_AGE: Duration = Duration::from_secs(1);

/// By their hashes, each with the cache's epoch and the time at which it was valid.
struct KnownKeys(Cache<String, (Arc<Caller>, u64, Instant)>);

impl Default for KnownKeys {
    fn default() -> Self {
        Self(Cache::new(1024))
    }
}

pub struct AccessChecks {
    loader: Arc<Loader>,
    auth: Arc<Auth>,
    answers: AccessCache,
    keys: KnownKeys,
}

impl AccessChecks {
    pub(crate) fn new(loader: Arc<Loader>, auth: Arc<Auth>) -> Result<Self> {
        Ok(Self { loader, auth, answers: AccessCache::new()?, keys: KnownKeys::default() })
    }

    /// Worked out from the ledger, for that time or for the present.
    pub async fn at(&self, lookup: &Lookup, at: Option<Time>) -> Result<Access> {
        self.loader.access(lookup, None, at).await
    }

    /// Refuses a caller who has none of `rights`, and gives the view in which to answer one who has.
    pub async fn authorize(&self, headers: &HeaderMap, address: IpAddr, rights: [Right; 2]) -> Result<CacheView> {
        let may_ask = |caller: &Caller| caller.require(rights[0]).or_else(|_| caller.require(rights[1]));
        let Some(token) = bearer_token(headers) else {
            may_ask(&self.auth.identify_api_caller(headers, address).await?)?;
            return self.answers.catch_up(&self.loader).await;
        };
        let (hash, view) = (token_hash(token), self.answers.catch_up(&self.loader).await?);
        match self.keys.0.get(&hash).filter(|(_, epoch, at)| *epoch >= view.epoch && at.elapsed() < KEY_MAX_AGE) {
            Some((caller, ..)) => may_ask(&caller)?,
            None => {
                let (checked_at, caller) = (Instant::now(), self.auth.identify(headers).await?);
                may_ask(&caller)?;
                // The end of a session is not recorded as a change.
                if caller.role().is_none() {
                    self.keys.0.insert(hash, (Arc::new(caller), view.epoch, checked_at));
                }
            }
        }
        Ok(view)
    }

    /// As [`Self::at`] for the present, from memory where nothing has changed.
    pub async fn current(
        &self,
        view: &CacheView,
        account: Lookup,
        app_key: Option<String>,
    ) -> Result<Arc<CachedAnswer>> {
        self.answers.answer(&self.loader, view, &(account, app_key)).await
    }
}
