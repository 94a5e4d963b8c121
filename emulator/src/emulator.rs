//! A running account: its clock follows real time, each change is saved, and its webhooks are sent.

use std::{collections::HashSet, sync::Arc, time::Duration};

use chrono::{Datelike, TimeDelta};
use tokio::sync::{Mutex, RwLock};
use url::Url;

use crate::{
    Account, Destination, Error, Host, Result, Time,
    account::{Delivery, Webhook},
    time::{LAST_YEAR, real_now},
    webhooks::{Forwarder, Sender},
};

/// Ten years, with their leap days.
const MAX_ADVANCE_DAYS: f64 = 3653.0;
const MAX_RENEWALS_AN_ADVANCE: i64 = 50_000;
/// What falls due within this time of the first is done in one step, and its webhooks are sent together.
const STEP: TimeDelta = TimeDelta::hours(1);

#[derive(Default)]
pub struct Options {
    /// Gets every webhook until it accepts it. Without one, they wait for [`Account::take_webhooks`].
    pub receiver: Option<Destination>,
    /// A seller's own handler.
    pub forward: Option<Destination>,
    /// What the API lists as its notification settings.
    pub listed_destinations: Vec<Destination>,
    /// Where a buyer goes after paying.
    pub success_url: Option<Url>,
}

pub struct Emulator {
    pub(crate) options: Options,
    host: Box<dyn Host>,
    account: Mutex<Account>,
    receiver: Option<Sender>,
    forwarder: Option<Forwarder>,
    /// The receiver has refused them, or could not be reached.
    undelivered: Mutex<Vec<Webhook>>,
    /// Each operation holds it for reading until its webhooks are sent, so a writer waits for all of them.
    operations: RwLock<()>,
    /// One advance or reset at a time.
    clock: Mutex<()>,
}

impl Emulator {
    pub fn new(account: Account, host: impl Host + 'static, options: Options) -> reqwest::Result<Arc<Self>> {
        host.set_clock(account.ahead());
        Ok(Arc::new(Self {
            host: Box::new(host),
            account: Mutex::new(account),
            receiver: options.receiver.clone().map(Sender::to_receiver).transpose()?,
            forwarder: options.forward.clone().map(Forwarder::start).transpose()?,
            options,
            undelivered: Mutex::default(),
            operations: RwLock::default(),
            clock: Mutex::default(),
        }))
    }

    /// Works on the account as it is now, and returns once the receiver has been sent what that caused.
    pub async fn run<T: Send + 'static>(
        self: &Arc<Self>,
        operation: impl FnOnce(&mut Account) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let this = self.clone();
        to_its_end(async move { this.operate(false, operation).await }).await
    }

    /// Waits until no webhook is on its way, and fails if the receiver lacks one. Gives a sentence if the seller's own
    /// handler has failed since the last call.
    pub async fn flush(self: &Arc<Self>) -> Result<Option<String>> {
        drop(self.operations.write().await);
        if !self.undelivered.lock().await.is_empty() {
            self.run(|_| Ok(())).await?;
        }
        self.require_delivered().await?;
        Ok(match &self.forwarder {
            Some(forwarder) => forwarder.flush().await,
            None => None,
        })
    }

    /// Moves the clock on in steps, so that the host hears of each event at about its time. Gives the new time.
    pub async fn advance(self: &Arc<Self>, days: f64) -> Result<Time> {
        if !(0.0..=MAX_ADVANCE_DAYS).contains(&days) {
            return Err(Error::field(
                "advance_days",
                format!("must be from 0 to {MAX_ADVANCE_DAYS}, which is ten years"),
            ));
        }
        let (this, span) = (self.clone(), TimeDelta::microseconds((days * 86_400e6).round() as i64));
        to_its_end(async move {
            let _clock = this.clock.lock().await;
            let target = this.operate(false, |account| check_advance(account, span)).await?;
            loop {
                let wanted = this.host.before_step().await?;
                let step = |account: &mut Account| {
                    let due = account.next_due().into_iter().chain(wanted.filter(|at| *at > account.now())).min();
                    let next = due.map_or(target, |due| due + STEP - real_now());
                    account.set_ahead(next.clamp(account.ahead(), target));
                    account.run_until(real_now() + account.ahead())?;
                    Ok(account.ahead() == target)
                };
                if this.operate(true, step).await? {
                    return this.operate(false, |account| Ok(account.now())).await;
                }
                this.require_delivered().await?;
            }
        })
        .await
    }

    /// Forgets every buyer, and goes back to real time. What is for sale stays.
    pub async fn reset(self: &Arc<Self>) -> Result<()> {
        let this = self.clone();
        to_its_end(async move {
            let _alone = (this.clock.lock().await, this.operations.write().await);
            let mut account = this.account.lock().await;
            let mut emptied = account.emptied(real_now());
            this.host.reset(emptied.unsaved()).await?;
            emptied.mark_saved();
            *account = emptied;
            this.undelivered.lock().await.clear();
            this.host.set_clock(account.ahead());
            Ok(())
        })
        .await
    }

    /// Does what real time brings due, and sends again what was refused. It never returns.
    pub async fn keep_time(self: Arc<Self>) {
        loop {
            if let Err(error) = self.run(|_| Ok(())).await {
                tracing::warn!(%error, "the emulator could not catch up with the time");
            }
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }

    /// The steps of an advance keep back webhooks that are to be shuffled, so that the whole of it is.
    async fn operate<T>(&self, is_step: bool, operation: impl FnOnce(&mut Account) -> Result<T>) -> Result<T> {
        let _operation = self.operations.read().await;
        let listed = self.host.listed_prices().await?;
        let mut account = self.account.lock().await;
        account.list_prices(listed);
        let now = real_now() + account.ahead();
        // Even a refusal is saved and sent: a declined card leaves an event.
        let outcome = account.run_until(now).and_then(|()| operation(&mut account));
        let unsaved = account.unsaved();
        if !unsaved.is_empty() {
            self.host.save(unsaved).await?;
            account.mark_saved();
        }
        self.host.set_clock(account.ahead());

        let Some(receiver) = &self.receiver else { return outcome };
        let is_kept_back = is_step && account.delivery() == Delivery::Shuffled;
        let new = if is_kept_back { Vec::new() } else { account.take_webhooks() };
        if let Some(forwarder) = self.forwarder.as_ref().filter(|_| !new.is_empty()) {
            forwarder.send(new.clone());
        }
        drop(account);
        let mut webhooks = std::mem::take(&mut *self.undelivered.lock().await);
        webhooks.extend(new);
        self.deliver(receiver, webhooks).await;
        outcome
    }

    /// That they arrived is saved with the next change. After a crash they are sent again, as Paddle might.
    async fn deliver(&self, receiver: &Sender, webhooks: Vec<Webhook>) {
        let mut ids: HashSet<_> = webhooks.iter().map(|it| it.event_id.clone()).collect();
        let refused = receiver.send_all(webhooks).await;
        refused.iter().for_each(|it| drop(ids.take(&it.event_id)));
        self.undelivered.lock().await.extend(refused);
        let mut account = self.account.lock().await;
        ids.iter().for_each(|id| account.mark_delivered(id));
    }

    async fn require_delivered(&self) -> Result<()> {
        match self.undelivered.lock().await.len() {
            0 => Ok(()),
            count => Err(Error::unavailable(format!(
                "The emulator has made its change, or a part of it, but {count} of its webhooks could not be stored. It \
                 keeps sending them."
            ))),
        }
    }
}

/// Gives how far ahead the clock will be.
fn check_advance(account: &Account, span: TimeDelta) -> Result<TimeDelta> {
    if (account.now() + span).year() >= LAST_YEAR {
        return Err(Error::field("advance_days", format!("must not take the clock to the year {LAST_YEAR}")));
    }
    match account.renewals_within(span) {
        count if count > MAX_RENEWALS_AN_ADVANCE => Err(Error::field(
            "advance_days",
            format!("would cause about {count} renewals, and one call may cause {MAX_RENEWALS_AN_ADVANCE}"),
        )),
        _ => Ok(account.ahead() + span),
    }
}

/// In a task of its own, so that a caller who stops waiting leaves nothing half done.
async fn to_its_end<T: Send + 'static>(work: impl Future<Output = Result<T>> + Send + 'static) -> Result<T> {
    tokio::spawn(work).await.map_err(|_| Error::new(500, "internal_error", "The emulator failed."))?
}
