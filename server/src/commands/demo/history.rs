//! A month in the life of a small shop: mostly sales and renewals, and one account with each kind of trouble. It is
//! lived through on the emulator, so that Paddle's side of it is there to be asked.

use anyhow::Result;
use chrono::{Datelike, DurationRound, Months, TimeDelta, Weekday};
use emulator::{
    Account, Time,
    account::{Cancel, EffectiveFrom, Pause, Purchase, Webhook},
};
use rand::{Rng, SeedableRng, rngs::StdRng};

use super::{
    buyers::Buyer,
    catalog::{self, FORGOTTEN, INSIGHTS, PRO, PRO_TRIAL, STARTER, STUDIO},
};

/// Before the first sale.
pub const LENGTH: TimeDelta = TimeDelta::days(70);

/// The webhooks of the month, oldest first.
pub struct History {
    pub accepted: Vec<Webhook>,
    /// They came while Paidup had an outdated secret.
    pub rejected: Vec<Webhook>,
}

#[derive(Clone, Copy)]
enum Step {
    FailCard,
    MendCard,
    Cancel,
    Pause,
    Refund,
    Chargeback,
    /// No later webhook of this buyer arrives.
    LoseWebhooks,
}

struct Story {
    buyer: Buyer,
    bought_at: Time,
    steps: Vec<(Time, Step)>,
    is_rejected: bool,
}

/// `account` must be [`LENGTH`] behind `now`. It has nothing left to send afterwards.
pub fn live_through(account: &mut Account, now: Time) -> Result<History> {
    catalog::define_prices(account)?;
    let mut stories = usual_stories(now)?;
    stories.extend(troubles(stories.len(), now));
    let mut timeline: Vec<_> = (stories.iter().enumerate())
        .flat_map(|(number, story)| {
            let steps = story.steps.iter().map(move |(at, step)| (*at, number, Some(*step)));
            steps.chain([(story.bought_at, number, None)])
        })
        .collect();
    timeline.sort_by_key(|(at, ..)| *at);

    let mut history = History { accepted: Vec::new(), rejected: Vec::new() };
    let mut purchases: Vec<Option<Purchase>> = stories.iter().map(|_| None).collect();
    let mut silent = Vec::new();
    for (at, number, step) in timeline {
        account.run_until(at)?;
        history.accepted.extend(sent(account, &silent));
        match (step, &purchases[number]) {
            (Some(Step::LoseWebhooks), Some(purchase)) => silent.push(purchase.customer_id.clone()),
            (Some(step), Some(purchase)) => take(account, step, purchase)?,
            _ => purchases[number] = Some(stories[number].buyer.buy(account)?),
        }
        let list = if stories[number].is_rejected { &mut history.rejected } else { &mut history.accepted };
        list.extend(sent(account, &silent));
    }
    account.run_until(now)?;
    history.accepted.extend(sent(account, &silent));
    Ok(history)
}

/// Those of the types that Paidup reads, as a real destination would subscribe to.
fn sent(account: &mut Account, silent: &[String]) -> Vec<Webhook> {
    let mut webhooks = account.take_webhooks();
    webhooks.iter().for_each(|it| account.mark_delivered(&it.event_id));
    webhooks.retain(|it| {
        let is_read =
            |family: &&str| account.events.get(&it.event_id).is_ok_and(|it| it.event_type.starts_with(family));
        providers::paddle::PROFILE.event_families.iter().chain(&["business"]).any(is_read)
            && !it.customer_id.iter().any(|id| silent.contains(id))
    });
    webhooks
}

fn take(account: &mut Account, step: Step, purchase: &Purchase) -> emulator::Result<()> {
    let (subscription, effective_from) =
        (purchase.subscription_id.as_deref().unwrap_or_default(), Some(EffectiveFrom::Immediately));
    match step {
        Step::FailCard => account.set_card(&purchase.customer_id, true),
        Step::MendCard => account.set_card(&purchase.customer_id, false),
        Step::Cancel => account.cancel(subscription, Cancel { effective_from }),
        Step::Pause => account.pause(subscription, Pause { effective_from, ..Pause::default() }),
        Step::Refund => account.refund(&purchase.transaction_id).map(drop),
        Step::Chargeback => account.charge_back(&purchase.transaction_id).map(drop),
        Step::LoseWebhooks => Ok(()),
    }
}

/// Busier on weekdays, and growing. The same each time, but for the dates.
fn usual_stories(now: Time) -> Result<Vec<Story>> {
    let (mut random, mut stories) = (StdRng::seed_from_u64(1), Vec::new());
    let days = TimeDelta::days;
    for age in (0..30).rev() {
        let day = (now - days(age)).duration_trunc(days(1))?;
        let is_weekend = matches!(day.weekday(), Weekday::Sat | Weekday::Sun);
        for _ in 0..(random.random_range(7..=10) - age / 8) / if is_weekend { 2 } else { 1 } {
            let end = day + TimeDelta::seconds(random.random_range(6 * 3600..22 * 3600));
            let (plan, month_before) =
                ([STARTER, STARTER, PRO, PRO, INSIGHTS][random.random_range(0..5)], end - Months::new(1));
            let (offer, bought_at, steps) = match random.random_range(0..20) {
                0..6 => (plan, end, vec![]),
                6..13 => (plan, month_before, vec![]),
                13..15 => (PRO_TRIAL, end, vec![]),
                15..17 => (STUDIO, end, vec![]),
                17 => (plan, end - days(10), vec![(end, Step::Cancel)]),
                18 => (plan, month_before - days(3), vec![(month_before, Step::FailCard), (end, Step::MendCard)]),
                _ => (plan, end - days(9), vec![(end, Step::Pause)]),
            };
            if end < now - TimeDelta::hours(1) {
                stories.push(Story { buyer: Buyer::new(stories.len(), offer), bought_at, steps, is_rejected: false });
            }
        }
    }
    Ok(stories)
}

/// `first` is the number of the first buyer.
fn troubles(first: usize, now: Time) -> Vec<Story> {
    let [days, hours, minutes] = [TimeDelta::days, TimeDelta::hours, TimeDelta::minutes];
    let story = |number, offer, age: TimeDelta, steps: &[(TimeDelta, Step)]| Story {
        buyer: Buyer::new(first + number, offer),
        bought_at: now - age,
        steps: steps.iter().map(|(age, step)| (now - *age, *step)).collect(),
        is_rejected: false,
    };
    let mut nameless = story(4, STARTER, hours(26), &[]);
    nameless.buyer.org_id = None;
    vec![
        story(0, PRO, days(11), &[]),
        story(0, PRO, days(4), &[]),
        story(1, FORGOTTEN, days(6), &[]),
        story(2, STARTER, days(41), &[(days(40), Step::LoseWebhooks)]),
        story(3, INSIGHTS, days(8), &[(days(3), Step::Chargeback)]),
        nameless,
        story(5, PRO, days(2), &[(minutes(25), Step::Refund)]),
        story(6, PRO, minutes(3), &[]),
        Story { buyer: Buyer::invoiced(first + 8), ..story(8, PRO, days(50), &[]) },
        Story { is_rejected: true, ..story(7, PRO, minutes(200), &[]) },
    ]
}
