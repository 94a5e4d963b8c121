//! Which of an org's subscriptions to an app is meant when none is named.

use crate::{
    access::{Reason, SubscriptionRecord},
    fact::Status,
};

#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub subscription: &'a SubscriptionRecord,
    /// Another ranks alike, so to change this one would be a guess.
    pub is_tied: bool,
}

/// Of those that are not canceled, one with a paid plan comes first, and then one that is not paused.
pub fn choose<'a>(subscriptions: &'a [SubscriptionRecord], app_key: &str) -> Option<Choice<'a>> {
    let ranked = subscriptions.iter().filter(|it| !it.is_canceled()).filter_map(|it| {
        let entitlement = it.entitlement_to(app_key)?;
        // One that has run out without a word is as little use as a paused one.
        let is_idle = it.state.status == Some(Status::Paused) || entitlement.reason == Reason::Expired;
        Some(((entitlement.is_add_on(), is_idle), it))
    });
    // Of two alike, a billing page had better show the one that goes on.
    let (best, subscription) = ranked.clone().min_by_key(|(rank, it)| (*rank, it.state.ending.is_some()))?;
    Some(Choice { subscription, is_tied: ranked.filter(|(rank, _)| *rank == best).count() > 1 })
}
