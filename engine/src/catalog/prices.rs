//! The prices to choose from, with their names, so that nobody has to type an id.

use std::{collections::BTreeMap, time::Duration};

use billing::{access::Entitlement, findings::FindingKind, price::Price};
use providers::{Capability, json};
use store::{
    IdHash,
    deliveries::row,
    ledger::{
        bodies, hashes, {self},
    },
};
use tokio::{
    sync::Mutex,
    time::{Instant, timeout},
};
use wire::{FindingFilter, StandingFilter};

use super::CatalogAdmin;
use crate::Result;

/// It keeps prices from using up support's share of the provider's rate limit.
const FRESH_FOR: Duration = Duration::from_secs(30);
/// A page is waiting.
const TIMEOUT: Duration = Duration::from_secs(4);
/// How many events, subscriptions or accounts each source in the ledger gives.
const SAMPLE: usize = 200;

pub struct PriceList {
    /// By name.
    pub prices: Vec<Price>,
    /// Why the provider's own list is not among them.
    pub why_incomplete: Option<String>,
}

/// The provider's last answer, or why there was none.
#[derive(Default)]
pub(crate) struct ListedPrices(Mutex<Option<(Instant, Listed)>>);

type Listed = Result<Vec<Price>, String>;

impl CatalogAdmin {
    /// The provider's active prices, and those of the newest events, of accounts whose price is not listed, and of a sample of
    /// the rest. Archived prices and the products of a provider without an API are known only from events.
    pub async fn prices(&self) -> Result<PriceList> {
        let mut keys = row::newest_event_keys(&self.db, SAMPLE).await?;
        let mut subjects = ledger::subjects_after(&self.db, IdHash::MIN, SAMPLE).await?;
        for kind in [FindingKind::Unlisted, FindingKind::BilledWithoutAccess] {
            let flagged = StandingFilter { finding: vec![FindingFilter::Kind(kind)], ..StandingFilter::default() };
            let accounts = store::standings::page(&self.db, &flagged).await?.accounts;
            for entitlement in accounts.iter().flat_map(|it| &it.access.entitlements).take(SAMPLE) {
                keys.push(entitlement.event_id.clone());
                subjects.push(hashes::id(entitlement.holding_id()));
            }
        }
        let (seen, listed) = (self.prices_seen(keys, subjects).await?, self.listed_prices().await);
        let why_incomplete = listed.as_ref().err().cloned();
        Ok(PriceList { prices: merged(listed.unwrap_or_default().into_iter().chain(seen)), why_incomplete })
    }

    /// Those that the entitlements' items were bought at. The provider is asked only for names that their events lack.
    pub async fn prices_of(&self, entitlements: &[&Entitlement]) -> Result<Vec<Price>> {
        let bought: Vec<_> = entitlements.iter().filter(|it| !it.items.is_empty()).take(SAMPLE).collect();
        let keys = bought.iter().map(|it| it.event_id.clone()).collect();
        let subjects = bought.iter().map(|it| hashes::id(it.holding_id())).collect();
        let seen = self.prices_seen(keys, subjects).await?;
        let is_named = |item| seen.iter().any(|price| price.is_of(item) && price.title().is_some());
        if bought.iter().flat_map(|it| &it.items).all(|item| item.price_id.is_none() || is_named(item)) {
            return Ok(seen);
        }
        let listed = self.listed_prices().await.unwrap_or_default();
        Ok(merged(seen.into_iter().chain(listed)))
    }

    async fn prices_seen(&self, mut keys: Vec<String>, subjects: Vec<IdHash>) -> Result<Vec<Price>> {
        keys.extend(bodies::newest_keys(&self.db, subjects).await?);
        let mut seen = Vec::new();
        let take = |provider, body: &[u8]| {
            seen.extend(
                self.config.providers.get(provider).into_iter().flat_map(|it| it.webhooks.prices(&json::decode(body))),
            );
        };
        bodies::each(&self.db, keys, self.config.policy.test_traffic_counts, take).await?;
        Ok(merged(seen))
    }

    async fn listed_prices(&self) -> Listed {
        let (provider, api) =
            self.config.api_for_events(Capability::Prices).map_err(|unusable| unusable.to_string())?;
        // Held while the provider is asked, so that pages that load together share one request.
        let mut last = self.listed_prices.0.lock().await;
        if let Some((_, listed)) = last.as_ref().filter(|(at, _)| at.elapsed() < FRESH_FOR) {
            return listed.clone();
        }
        let listed = match timeout(TIMEOUT, api.prices()).await {
            Ok(fetched) => fetched.map_err(|failure| failure.to_string()),
            Err(_) => Err(format!("{} did not answer in time.", provider.profile.name)),
        };
        *last = Some((Instant::now(), listed.clone()));
        listed
    }
}

/// Each price once, as it was first described. Later descriptions fill its gaps.
fn merged(prices: impl IntoIterator<Item = Price>) -> Vec<Price> {
    let mut by_id = BTreeMap::new();
    for price in prices {
        let id = (price.price_id.clone(), price.product_id.clone().filter(|_| price.price_id.is_none()));
        let known = by_id.entry(id).or_insert_with(|| price.clone());
        known.product_name = known.product_name.take().or(price.product_name);
        known.name = known.name.take().or(price.name);
        known.amount = known.amount.take().or(price.amount);
    }
    let mut prices: Vec<Price> = by_id.into_values().collect();
    prices.sort_by_cached_key(|it| {
        let name = it.product_name.clone().or_else(|| it.title()).map(|name| name.to_lowercase());
        (name.is_none(), name, it.amount.as_ref().map(|money| money.amount))
    });
    prices
}
