//! Whether an org may be sold a price: never the same thing twice, and no real sale refused.

use crate::{
    Provider,
    access::{Entitlement, Reason},
    fact::Status,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    AlreadyActive,
    /// It gives no access now, and will be billed again.
    SubscriptionExists,
}

/// What stands in the way of a price, if it is one-time and if it recurs. Where they agree, nobody need ask which it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Obstacles {
    pub if_one_time: Option<Refusal>,
    pub if_recurring: Option<Refusal>,
}

/// `held` is what the org has of the price's app.
pub fn obstacles(held: &[Entitlement], price_id: Option<&str>) -> Obstacles {
    let owns_it = held.iter().any(|it| it.reason == Reason::Purchased);
    let if_recurring = if held.iter().any(|it| it.active) {
        Some(Refusal::AlreadyActive)
    } else {
        held.iter().any(will_be_billed).then_some(Refusal::SubscriptionExists)
    };
    let mut subscribed = held.iter().filter(|it| it.subscription_id.is_some()).flat_map(|it| &it.items);
    let recurs = price_id.is_none() || subscribed.any(|item| item.price_id.as_deref() == price_id);
    Obstacles {
        if_one_time: if recurs { if_recurring } else { owns_it.then_some(Refusal::AlreadyActive) },
        if_recurring,
    }
}

fn will_be_billed(it: &Entitlement) -> bool {
    let is_suspended = matches!(it.reason, Reason::PastDue | Reason::Paused | Reason::Refunded | Reason::Chargeback);
    let is_a_subscription = it.provider == Provider::Paddle && it.subscription_id.is_some();
    is_a_subscription && is_suspended && it.terms.scheduled != Some(Status::Canceled)
}
