//! An app's plans with their prices, for a pricing page.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use billing::{
    catalog::App,
    offer::{Listing, Offer},
    plan::PlanKind,
};
use providers::{ApiError, Capability};
use wire::{PlanPrice, PricedPlan, PricingPlans};

use super::{Lifecycle, target::named_app};
use crate::{CacheView, Error, Result, alerts};

const MAX_AGE: Duration = Duration::from_secs(300);
/// After a failure, so that an outage doesn't make every visitor wait for it.
const RETRY_INTERVAL: Duration = Duration::from_secs(10);

/// By the app's key.
#[derive(Default)]
pub(super) struct PriceCache(Mutex<HashMap<String, Arc<Cached>>>);

#[derive(Default)]
struct Cached {
    last: Mutex<Option<Read>>,
    /// Held while the provider is being asked.
    asking: tokio::sync::Mutex<()>,
}

#[derive(Clone)]
struct Read {
    /// The ids that were asked about.
    ids: Vec<String>,
    /// The last list that came, or else why none has.
    offers: Result<Arc<[Offer]>, ApiError>,
    at: Instant,
    lasts: Duration,
}

impl Cached {
    fn last(&self) -> Option<Read> {
        self.last.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Lifecycle {
    pub async fn plans(&self, view: &CacheView, app: &str) -> Result<PricingPlans> {
        let app = named_app(&view.apps, app)?;
        let offers = self.offers_of(app).await?;
        let priced = app.plans.iter().map(|plan| {
            let for_sale = Listing::of(app, Some(plan)).for_sale(&offers);
            PricedPlan { plan: plan.clone(), prices: for_sale.into_iter().filter_map(price).collect() }
        });
        let mut plans: Vec<_> = priced.collect();
        plans.sort_by_key(|it| (it.plan.rank, it.plan.kind != PlanKind::Free, it.plan.kind));
        Ok(PricingPlans { plans })
    }

    async fn offers_of(&self, app: &App) -> Result<Arc<[Offer]>> {
        let (_, api) = self.config.providers.api(Capability::Checkout)?;
        let (price_ids, product_ids) = Listing::ids(app);
        let ids: Vec<_> = price_ids.iter().chain(&product_ids).map(|id| (*id).to_owned()).collect();
        let cached = {
            let mut all = self.prices.0.lock().unwrap_or_else(PoisonError::into_inner);
            all.entry(app.app_key.clone()).or_default().clone()
        };
        // A test that defines a price on the emulator must see it at once.
        let usable = |read: &Read| read.ids == ids && !self.config.emulator;
        let is_fresh = |read: &Read| usable(read) && read.at.elapsed() < read.lasts;
        let started = Instant::now();
        let _asking = match (cached.last(), cached.asking.try_lock()) {
            (Some(read), _) if is_fresh(&read) => return Ok(read.offers?),
            (_, Ok(guard)) => guard,
            (Some(read), Err(_)) if usable(&read) && read.offers.is_ok() => return Ok(read.offers?),
            (_, Err(_)) => cached.asking.lock().await,
        };
        let last = cached.last();
        // Those who waited for a read share what came of it, so that failures don't queue up.
        if let Some(read) = last.clone().filter(|read| is_fresh(read) || usable(read) && read.at > started) {
            return Ok(read.offers?);
        }
        let (offers, lasts) = match api.offers(&price_ids, &product_ids).await {
            Ok(offers) => (Ok(offers.into()), MAX_AGE),
            Err(error) => {
                // The list that stands would hide a key that has expired.
                drop(alerts::if_key_refused::<()>(&self.db, &self.config, Err(Error::from(error.clone()))).await);
                let stands = last.and_then(|read| read.offers.ok());
                let lasts = if stands.is_some() { RETRY_INTERVAL } else { Duration::ZERO };
                (stands.ok_or(error), lasts)
            }
        };
        let read = Read { ids: ids.clone(), offers: offers.clone(), at: Instant::now(), lasts };
        *cached.last.lock().unwrap_or_else(PoisonError::into_inner) = Some(read);
        Ok(offers?)
    }
}

/// `None` if checkout couldn't sell it.
fn price(offer: &Offer) -> Option<PlanPrice> {
    let (cycle, amount) = (offer.cycle?, offer.amount.as_ref().filter(|_| !offer.is_cardless)?);
    Some(PlanPrice {
        price_id: offer.price_id.clone(),
        interval: cycle.interval,
        frequency: cycle.frequency,
        amount: amount.amount.to_string(),
        currency_code: amount.currency.clone(),
        trial_days: offer.trial.and_then(|trial| trial.days()),
    })
}
