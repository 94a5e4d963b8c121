//! Who did what, for a chat: "Ada Lovelace (acme) moved from Pro to Team, 5 seats".
//!
//! Names are read from the ledger when the message is sent, so that no message holds one past an erasure.

use billing::{
    Money,
    access::{Clock, Entitlement, Lookup},
    catalog::App,
    clip,
    event::Event,
    fact::{About, Fact, Item},
    offer::Cycle,
};
use providers::json;
use serde::Deserialize;
use store::{ledger, ledger::hashes, off_thread};
use wire::{ACCESS_CHANGED, TRIAL_ENDING, TrialEnding};

use super::phrases;
use crate::{
    Result,
    loader::{Loader, buyers::buyers},
};

/// Two of these and the rest of a sentence fit a title.
const NAME_CHARS: usize = 36;

pub(super) struct Story {
    pub headline: String,
    /// What the subscription costs, where the message is about no payment.
    pub price: Option<String>,
}

/// What a chat's `access.changed` holds.
#[derive(Deserialize)]
struct Changed {
    account: Lookup,
    entitlements: Vec<Entitlement>,
    /// A resync has none.
    before: Vec<Entitlement>,
}

/// `None` if the message is about nobody, or about nothing that a sentence would say better. `event` is `data`, read
/// as a provider's.
pub(super) async fn story(
    loader: &Loader,
    event_type: &str,
    data: &str,
    event: Option<Event>,
) -> Result<Option<Story>> {
    let apps = loader.apps().await?;
    let told = match event_type {
        ACCESS_CHANGED => serde_json::from_str(data).ok().and_then(|Changed { account, entitlements, before }| {
            let (phrase, about) = phrases::of_change(&before, &entitlements, &apps)?;
            Some((account, phrase, Some(about.clone())))
        }),
        TRIAL_ENDING => match serde_json::from_str::<TrialEnding>(data) {
            Ok(notice) => of_trial(loader, notice, &apps).await?,
            Err(_) => None,
        },
        _ => match event {
            Some(Event { fact: Some(fact), .. }) => of_fact(loader, &fact, &apps).await?,
            _ => None,
        },
    };
    let Some((account, phrase, about)) = told else { return Ok(None) };
    let who = who(loader, &account, about.as_ref()).await?;
    let price = match about.filter(|it| it.subscription_id.is_some()) {
        Some(subscription) => price(loader, &subscription).await?,
        None => None,
    };
    Ok(Some(Story { headline: format!("{who} {phrase}"), price }))
}

/// Whose it is, what they did, and to what.
type Told = Option<(Lookup, String, Option<Entitlement>)>;

async fn of_trial(loader: &Loader, notice: TrialEnding, apps: &[App]) -> Result<Told> {
    let access = loader.access(&Lookup::Subscription(notice.subscription_id), notice.app_key.as_deref(), None).await?;
    Ok(access.entitlements.into_iter().next().map(|it| {
        let phrase = format!("has a trial of {} {}", phrases::what(&it, apps), notice.ends_at.as_end());
        (notice.account, phrase, Some(it))
    }))
}

async fn of_fact(loader: &Loader, fact: &Fact, apps: &[App]) -> Result<Told> {
    let found = loader.load_from(&[hashes::id(fact.subject())], None).await?;
    let rules = found.rules(billing::access::Policy { test_traffic_counts: true, ..loader.config.policy });
    Ok(off_thread(found.facts.len(), || {
        let is_its = |it: &Entitlement| [Some(fact.subject()), fact.subscription_id()].contains(&Some(it.holding_id()));
        let own = rules.entitlements(&found.facts, loader.clock(None)).into_iter().find(is_its);
        let account = own.as_ref().map(Entitlement::account);
        let account = account.or_else(|| fact.claims.owners().next().map(|id| Lookup::Org(id.to_owned())));
        let account = account.or_else(|| fact.customer_id.clone().map(Lookup::Customer))?;
        let About::Subscription(_) = &fact.about else {
            return Some((account, phrases::of_payment(fact, own.as_ref(), apps)?, None));
        };
        // By its own events alone, and not by another record of this very change, such as the reply to it.
        let is_earlier = |it: &&Fact| {
            let is_same_state = it.updated_at.is_some() && it.updated_at == fact.updated_at;
            matches!(it.about, About::Subscription(_) | About::Keep { .. })
                && it.order() < fact.order()
                && !is_same_state
        };
        let (earlier, clock) = (found.facts.iter().filter(is_earlier), Clock::Now(fact.occurred_at));
        let [mut before, mut after] = [None, Some(fact)].map(|it| rules.entitlements(earlier.clone().chain(it), clock));
        before.retain(is_its);
        after.retain(is_its);
        let unchanged =
            || after.first().filter(|it| it.active).map(|it| (format!("is on {}", phrases::what(it, apps)), it));
        let (phrase, about) = phrases::of_change(&before, &after, apps).or_else(unchanged)?;
        Some((account, phrase, Some(about.clone())))
    }))
}

/// `Ada Lovelace (acme)`
async fn who(loader: &Loader, account: &Lookup, about: Option<&Entitlement>) -> Result<String> {
    let mut found = loader.load(account).await?;
    let buyers = off_thread(found.facts.len(), || {
        found.facts.sort_by(|a, b| a.order().cmp(&b.order()));
        buyers(&found.facts)
    });
    let customer = about.and_then(|it| it.customer_id.clone()).map(Lookup::Customer);
    // Of several, only the one who pays for this.
    let buyer = buyers.iter().find(|it| buyers.len() == 1 || Some(&it.id) == customer.as_ref());
    let name = buyer.and_then(|it| it.name.as_deref().or(it.email.as_deref())).map(|it| clip(it, NAME_CHARS));
    let id = clip(account.value(), NAME_CHARS);
    Ok(match (name, account) {
        (Some(name), Lookup::Org(_)) => format!("{name} ({id})"),
        (name, _) => name.unwrap_or(id).to_owned(),
    })
}

/// `60.00 USD a month`, by the prices in the event that decides.
async fn price(loader: &Loader, subscription: &Entitlement) -> Result<Option<String>> {
    let providers = &loader.config.providers;
    let stored = ledger::get(&loader.db, providers, &subscription.event_id).await?;
    let prices =
        stored.zip(providers.get(subscription.provider)).map(|(it, by)| by.webhooks.prices(&json::decode(&it.body)));
    let (prices, mut total, mut interval) = (prices.unwrap_or_default(), Money::default(), None);
    let add = |item: &Item| {
        let price = prices.iter().find(|price| price.is_of(item))?;
        let unit = price.amount.as_ref()?;
        let amount = total.amount.checked_add(unit.amount.checked_mul(item.quantity)?)?;
        (total, interval) = (Money { amount, currency: unit.currency.clone() }, price.interval);
        Some(())
    };
    let is_whole = subscription.items.iter().try_for_each(add).is_some();
    Ok(interval.filter(|_| is_whole).map(|it| format!("{total} {}, before tax and discounts", Cycle::from(it))))
}
