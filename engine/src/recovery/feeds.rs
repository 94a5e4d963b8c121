//! Reads a provider's feeds of events, each from where the last reading left it.

use std::sync::atomic::Ordering::Relaxed;

use billing::{DAY, MINUTE, Time, event::Event};
use providers::{Api, Feed, Provider};
use store::{Conn, state};
use wire::{Alert, paths};

use super::{Fetched, Recovery, SyncOptions, sync::SyncJob};
use crate::{Error, Result, alerts};

/// These names in the `state` table each have a provider's id after them, and then the feed's name if it has one.
const CURSOR: &str = "sync_cursor";
/// Set once the feed has been read to its end, to when that reading began.
const CAUGHT_UP: &str = "sync_caught_up";
/// Set until a reading from the start reaches the end. What occurred before this time is history, and is not announced.
const NEWS_FROM: &str = "sync_news_from";
/// When the newest warning of a key's expiry that has been passed on occurred. A provider gives a week's notice.
const KEY_NOTICE: &str = "key_notice";
const KEY_NOTICE_LASTS: i64 = 7 * DAY;
/// The webhook of a younger event may still be on its way.
const IN_FLIGHT: i64 = MINUTE;

impl Recovery {
    /// One feed's failure doesn't stop another.
    pub(super) async fn read_feeds(&self, job: &SyncJob<'_>, provider: &Provider, api: &dyn Api) -> Result<()> {
        let (mut outcomes, mut missed) = (Vec::new(), 0);
        for mut feed in api.feeds(self.config.clock.now(), job.options.full) {
            outcomes.push(self.read_feed(job, provider, &mut *feed, &mut missed).await);
        }
        if missed > 0 && !job.options.dry_run {
            let name = provider.profile.name;
            let cause =
                format!("Sync recovered events that no webhook had brought: {missed}. Check your webhook in {name}.");
            alerts::send(&self.db, &self.config, Alert::EventsMissed, name, &cause, paths::RECOVERY).await?;
        }
        Error::all_of(outcomes)
    }

    /// Adds to `missed` the events that a webhook should have brought.
    async fn read_feed(
        &self,
        job: &SyncJob<'_>,
        provider: &Provider,
        feed: &mut dyn Feed,
        missed: &mut usize,
    ) -> Result<()> {
        let SyncOptions { full, dry_run, progress, .. } = job.options;
        let [cursor_key, caught_up_key, news_key] = [CURSOR, CAUGHT_UP, NEWS_FROM].map(|name| {
            let key = state_key(name, provider);
            feed.name().map_or(key.clone(), |feed| format!("{key}:{feed}"))
        });
        let began = self.config.clock.now();
        let starts_afresh = state::get(&self.db, &cursor_key).await?.is_some_and(|cursor| !feed.resume(&cursor));
        let news_from = match (state::get(&self.db, &news_key).await?, state::get(&self.db, &caught_up_key).await?) {
            (Some(unfinished), _) => Time::parse(&unfinished),
            (None, None) => Some(Time::MAX),
            (None, Some(last_read)) => starts_afresh.then(|| Time::parse(&last_read).unwrap_or(began)),
        };
        if (news_from.is_some() || full) && !dry_run {
            self.begin_history().await?;
        }
        if let Some(time) = news_from.filter(|_| !dry_run) {
            state::set(&self.db, &news_key, &time.min(began).exact()).await?;
        }
        while let Some(page) = feed.next_page().await? {
            page.warnings.iter().for_each(|warning| (job.options.warn)(warning));
            let events = self.parse_all(provider, page.events);
            let examined = job.examined.fetch_add(events.len() as i64, Relaxed) as usize + events.len();
            progress("Reading events", examined as u64);
            if !dry_run {
                self.notice_key_expiry(provider, &events).await?;
            }
            let (history, news) = events.into_iter().partition(|(event, _)| event.occurred_at < news_from);
            self.recover(job, history, true).await?;
            *missed += self.recover(job, news, false).await?.iter().filter(|it| self.is_overdue(provider, it)).count();
            if !dry_run && news_from.is_none() && !page.warnings.is_empty() {
                self.alert_of(provider, &page.warnings.join(" ")).await?;
            }
            if let Some(cursor) = page.cursor.filter(|_| !dry_run) {
                state::set(&self.db, &cursor_key, &cursor).await?;
            }
        }
        if !dry_run {
            state::set(&self.db, &caught_up_key, &began.exact()).await?;
            state::remove(&self.db, &news_key).await?;
        }
        Ok(())
    }

    fn is_overdue(&self, provider: &Provider, event: &Event) -> bool {
        // A feed also has types that the destination need not subscribe to.
        let name = event.context.event_type.as_deref().unwrap_or_default();
        let was_due = provider.profile.needed_events.contains(&name) || provider.profile.import_events.contains(&name);
        was_due && event.occurred_at.is_some_and(|at| self.config.clock.now() - at > IN_FLIGHT)
    }

    /// The feed has the warning even if the destination doesn't subscribe to it. The overlap repeats it.
    async fn notice_key_expiry(&self, provider: &Provider, events: &[Fetched]) -> Result<()> {
        let warnings = events.iter().filter_map(|(event, body)| {
            Some((event.occurred_at?, provider.webhooks.key_warning(event.context.event_type.as_ref()?, body)?))
        });
        let Some((newest, warning)) = warnings.max() else { return Ok(()) };
        let noticed = state::get(&self.db, &state_key(KEY_NOTICE, provider)).await?.and_then(|at| Time::parse(&at));
        if newest > noticed.unwrap_or(Time::MIN).max(self.config.clock.now() - KEY_NOTICE_LASTS) {
            self.alert_of(provider, warning).await?;
            state::set(&self.db, &state_key(KEY_NOTICE, provider), &newest.exact()).await?;
        }
        Ok(())
    }
}

/// For a provider whose every event is known to be new, so that even the first sync announces what it finds.
pub(crate) async fn start_with_empty_feed(tx: &mut Conn, provider: &Provider) -> Result<()> {
    state::remove(&mut *tx, &state_key(CURSOR, provider)).await?;
    Ok(state::set(tx, &state_key(CAUGHT_UP, provider), "true").await?)
}

fn state_key(name: &str, provider: &Provider) -> String {
    format!("{name}:{}", provider.id())
}
