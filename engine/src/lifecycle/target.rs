//! The subscription that a request is about, as the ledger and its provider have it.

use std::sync::Arc;

use billing::{
    ProviderId,
    access::{Lookup, Statement, SubscriptionRecord},
    catalog::{self, App, find_app},
    fact::{About, Fact, Subscription},
    lifecycle::{Refusal, Request, Situation},
    offer::Offer,
};
use providers::{Api, ApiError, Capability, api::EventBody};

use super::Lifecycle;
use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Target {
    pub subscription_id: String,
    pub provider: ProviderId,
    /// Whose it is.
    pub account: Lookup,
    /// The app that asks. Support speaks for none.
    pub app_key: Option<String>,
}

/// An account as the ledger has it, with the catalog that it was worked out by.
pub(super) struct Ledger {
    pub apps: Arc<Vec<App>>,
    pub statement: Statement,
}

/// A subscription as its provider has it.
pub(super) struct Live {
    pub subscription: Subscription,
    pub snapshot: EventBody,
    held: Vec<Offer>,
    offers: Vec<Offer>,
}

impl Target {
    pub fn new(record: &SubscriptionRecord, account: Lookup, app_key: Option<&str>) -> Self {
        let app_key = app_key.map(str::to_owned);
        Self { subscription_id: record.state.id.clone(), provider: record.provider, account, app_key }
    }
}

impl Ledger {
    /// By the ledger alone.
    pub fn situation<'a>(&'a self, record: &'a SubscriptionRecord, app: Option<&'a App>) -> Situation<'a> {
        Situation {
            subscription: &record.state,
            previous: record.previous.as_ref(),
            kept: &record.kept,
            app,
            apps: &self.apps,
            entitlements: &self.statement.access.entitlements,
            offers: &[],
            held: &[],
        }
    }

    /// It may have gone to another owner or app since `target` was made.
    pub fn live_situation<'a>(&'a self, target: &Target, live: &'a Live) -> Result<Situation<'a>> {
        let is_the_apps =
            |it: &&SubscriptionRecord| target.app_key.as_ref().is_none_or(|key| it.entitlement_to(key).is_some());
        let record = self
            .statement
            .subscription(&target.subscription_id)
            .filter(is_the_apps)
            .ok_or_else(no_such_subscription)?;
        let app = target.app_key.as_deref().map(|key| find_app(&self.apps, key).ok_or(Error::AppNotFound));
        let Live { subscription, held, offers, .. } = live;
        Ok(Situation { subscription, held, offers, ..self.situation(record, app.transpose()?) })
    }
}

pub(super) fn named_app<'a>(apps: &'a [App], name: &str) -> Result<&'a App> {
    catalog::named_app(apps, name).ok_or(Error::AppNotFound)
}

pub(super) fn no_such_subscription() -> Error {
    Error::NoSubscription("The org has no subscription to this app with that subscription_id.")
}

impl Lifecycle {
    pub(super) async fn ledger(&self, account: &Lookup) -> Result<Ledger> {
        self.ledger_by(self.loader.apps().await?, account).await
    }

    pub(super) async fn ledger_by(&self, apps: Arc<Vec<App>>, account: &Lookup) -> Result<Ledger> {
        Ok(Ledger { statement: self.loader.statement(apps.clone(), account).await?, apps })
    }

    /// Refuses before anything is sent, if the provider's replies could not be stored.
    pub(super) fn api_of(&self, id: ProviderId) -> Result<&dyn Api> {
        let provider = self.config.providers.get(id).ok_or_else(|| Error::no_such("provider"))?;
        let name = provider.profile.name;
        if !provider.profile.capabilities.contains(&Capability::Change) {
            return Err(not_changeable(format!("What was bought through {name} can only be changed at {name}.")));
        }
        let unset = || Error::NotConfigured(format!("{} is not set.", provider.profile.api_setting.unwrap_or(name)));
        let api = provider.api_for(Capability::Change).ok_or_else(unset)?;
        api.why_untrusted().map_or(Ok(api), |why| Err(Error::Conflict(why.into())))
    }

    /// With the app's prices, if `request` needs them.
    pub(super) async fn read_for(&self, target: &Target, request: &Request) -> Result<Live> {
        let mut offers = Vec::new();
        if let (Request::Change(change), Some(key)) = (request, &target.app_key)
            && change.needs_prices()
        {
            let apps = self.loader.apps().await?;
            let app = find_app(&apps, key).ok_or(Error::AppNotFound)?;
            let (price_ids, product_ids): (Vec<_>, Vec<_>) =
                (app.prices().map(String::as_str).collect(), app.products().map(String::as_str).collect());
            offers = self.api_of(target.provider)?.offers(&price_ids, &product_ids).await?;
        }
        // Last, so that the least time passes between this and the write.
        Ok(Live { offers, ..self.read(target).await? })
    }

    pub(super) async fn read(&self, target: &Target) -> Result<Live> {
        let found = self.api_of(target.provider)?.read_subscription(&target.subscription_id).await?;
        let found = found.ok_or_else(|| not_changeable("The provider has no such subscription for this API key."))?;
        match self.fact_of(target.provider, &found.snapshot).map(|fact| fact.about) {
            Some(About::Subscription(subscription)) if subscription.status.is_some() => {
                Ok(Live { subscription, snapshot: found.snapshot, held: found.prices, offers: Vec::new() })
            }
            _ => Err(ApiError::BadReply("The provider's record of the subscription can't be read.".into()).into()),
        }
    }

    pub(super) fn fact_of(&self, provider: ProviderId, snapshot: &[u8]) -> Option<Fact> {
        self.config.providers.read(provider, snapshot).ok()?.fact
    }
}

pub(super) fn not_changeable(sentence: impl Into<String>) -> Error {
    Refusal::NotChangeable(sentence.into()).into()
}

/// For a request that would change something. Any refusal that has no code of its own is `NOT_CHANGEABLE`.
pub(super) fn refused(error: ApiError) -> Error {
    match error {
        ApiError::Refused { message, .. } | ApiError::ChargeTooSmall(message) => not_changeable(message),
        ApiError::Declined(_) => Error::PaymentFailed,
        ApiError::PastDue(_) => Error::PastDue,
        ApiError::Locked { retry_after, message } => {
            let message =
                format!("Nothing was changed, as the subscription is locked for now. Try again later. {message}");
            Error::Busy { retry_after, message }
        }
        error => error.into(),
    }
}
