//! The demo's past requests, which arrive dated in the past.

use std::net::Ipv4Addr;

use anyhow::{Context, Result};
use billing::{DAY, HOUR, MINUTE, SECOND, Time};
use emulator::account::Webhook;
use engine::{Answer, Body, Engine, Request};
use providers::{Provider, Providers, scenario::Scenario};

use super::{
    buyers::{Buyer, FIRST_LATER_BUYER},
    catalog::STUDIO,
};

/// From a range that is reserved for examples.
const SENDER: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 7);

/// A request, and when it arrived.
pub struct Post<'a> {
    pub provider: &'a Provider,
    at: Time,
    body: String,
}

/// The emulator's webhooks and the other provider's, oldest first.
pub fn all<'a>(providers: &'a Providers, webhooks: &[Webhook], now: Time) -> Vec<Post<'a>> {
    let (primary, other) = (providers.primary(), providers.all().last().unwrap_or(providers.primary()));
    let mut posts: Vec<_> = webhooks.iter().map(|webhook| Post::of(primary, webhook)).collect();
    for (number, scenario, age) in [(0, Scenario::Renewal, 2 * DAY), (1, Scenario::OneTime, 5 * HOUR)] {
        let buyer = Buyer::new(FIRST_LATER_BUYER + number, STUDIO).in_a_scenario();
        for body in other.webhooks.scenario(scenario, &buyer, now - age).iter().flatten().map(ToString::to_string) {
            let occurred = other.webhooks.read(&body, &[]).ok().and_then(|event| event.occurred_at);
            posts.push(Post { provider: other, at: occurred.unwrap_or(now - age) + SECOND, body });
        }
    }
    // A provider sends an event again when it missed the reply.
    let repeats = posts.iter().step_by(197).map(|post| Post { at: post.at + MINUTE, body: post.body.clone(), ..*post });
    posts.extend(repeats.collect::<Vec<_>>());
    posts.push(Post::unrelated(primary, now - 9 * DAY));
    posts.sort_by_key(|post| post.at);
    posts
}

impl<'a> Post<'a> {
    pub fn of(provider: &'a Provider, webhook: &Webhook) -> Self {
        let at = Time::from_micros(webhook.occurred_at.timestamp_micros()) + SECOND;
        Self { provider, at, body: webhook.body.clone() }
    }

    /// An event that is none of Paidup's business.
    pub fn unrelated(provider: &'a Provider, at: Time) -> Self {
        Self { provider, at, body: provider.webhooks.unrelated_event(at).to_string() }
    }

    pub async fn send(&self, engine: &Engine, signer: Option<&Provider>) -> Result<Answer> {
        let (provider, body) = (self.provider, self.body.as_bytes());
        let signature = signer.map(|it| it.webhooks.sign(body, self.at).context("An event could not be signed"));
        let signature = &signature.transpose()?.unwrap_or_default();
        let request =
            Request { provider, address: SENDER.into(), arrived_at: self.at, signature, body: Body::Whole(body) };
        Ok(engine.intake.receive(request).await)
    }
}
