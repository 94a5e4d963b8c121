//! `trial.ending`: sent once for each trial's end, three days before it.

use billing::{
    DAY, SECOND, Time,
    access::{Entitlement, Lookup},
    catalog::App,
    selection::Selection,
};
use serde_json::json;
use store::{
    Conn,
    channels::{Listener, Listeners, Outbox, trial_notices},
    ledger::hashes,
};
use wire::{TRIAL_ENDING, TrialEnding};

use crate::{Config, Result};

const NOTICE: i64 = 3 * DAY;

fn ends_at(entitlement: &Entitlement) -> Option<Time> {
    entitlement.terms.trial_ends_at.filter(|_| entitlement.active)
}

/// When the next of these trials is to be announced.
pub(super) fn next_due(own: &[&Entitlement], now: Time) -> Option<Time> {
    own.iter().filter_map(|it| ends_at(it)).map(|end| end - NOTICE).filter(|at| *at > now).min()
}

/// One for each app of each trial that is about to end, whether or not it has been sent.
pub(super) fn due(account: &Lookup, own: &[&Entitlement], apps: &[App], now: Time) -> Vec<TrialEnding> {
    let notice = |it: &&Entitlement| {
        let app = apps.iter().find(|app| it.app_key.as_ref() == Some(&app.app_key));
        let selection = app.map(|app| Selection::new(app, &it.items));
        Some(TrialEnding {
            account: account.clone(),
            ends_at: ends_at(it).filter(|end| *end - NOTICE <= now && now < *end)?,
            subscription_id: it.subscription_id.clone()?,
            app_key: it.app_key.clone(),
            plan: selection.and_then(|it| Some(it.plan?.plan_key.clone())),
            will_be_billed: it.terms.scheduled.is_none(),
        })
    };
    own.iter().filter_map(notice).collect()
}

/// Queues those of `due` that have not been sent. One that no channel would hear is not counted as sent.
pub(super) async fn queue(
    config: &Config,
    tx: &mut Conn,
    listeners: &Listeners,
    outbox: &mut Outbox<'_>,
    due: &[&TrialEnding],
) -> Result<()> {
    let channels: Vec<_> = listeners.of(TRIAL_ENDING, Some(config.environment())).collect();
    let is_for = |channel: &Listener, it: &TrialEnding| channel.app_key.is_none() || channel.app_key == it.app_key;
    let trials = due.chunk_by(|a, b| a.subscription_id == b.subscription_id);
    let heard: Vec<_> = trials.filter(|apps| apps.iter().any(|it| channels.iter().any(|to| is_for(to, it)))).collect();
    if heard.is_empty() {
        return Ok(());
    }
    let names = heard.iter().map(|apps| (name(apps[0]), apps[0].ends_at)).collect();
    let new = trial_notices::claim(tx, names, config.clock.now()).await?;
    for apps in heard.into_iter().filter(|apps| new.contains(&name(apps[0]))) {
        for channel in &channels {
            if let Some(notice) = apps.iter().find(|it| is_for(channel, it)) {
                outbox.trial_ending(channel, &store::ascii_json(json!(notice).to_string()));
            }
        }
    }
    Ok(())
}

/// Events of one trial can give its end with more or fewer decimals.
fn name(notice: &TrialEnding) -> String {
    format!("{:016x} {}", hashes::id(&notice.subscription_id).0, notice.ends_at.floor(SECOND).seconds())
}
