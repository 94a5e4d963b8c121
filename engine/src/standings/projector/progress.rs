//! How far behind the standings are.

use std::time::{Duration, Instant};

use billing::{SECOND, Time};
use store::{Db, IdHash, changes, changes::ChangeKind, standings, state};

use super::checkpoint::{CHECKPOINT, Checkpoint, inputs};
use crate::{Result, loader::Loader, now};

/// A change is normally projected within a second.
const STALLED_AFTER: i64 = 30 * SECOND;

async fn current(db: &Db) -> Result<Option<Checkpoint>> {
    Ok(state::get(db, CHECKPOINT).await?.and_then(|stored| serde_json::from_str(&stored).ok()))
}

/// By the name of its queue, when the oldest change was made that is not projected yet.
pub(crate) async fn oldest_unprojected(db: &Db) -> Result<Vec<(&'static str, Option<Time>)>> {
    let mut oldest = Vec::new();
    for (name, kinds, done) in current(db).await?.unwrap_or_default().queues() {
        oldest.push((name, changes::oldest_after(db, done, kinds).await?));
    }
    Ok(oldest)
}

/// `None` unless a change has been waiting for long.
pub(crate) async fn behind_since(db: &Db) -> Result<Option<Time>> {
    let oldest = oldest_unprojected(db).await?.into_iter().filter_map(|(_, made_at)| made_at).min();
    Ok(oldest.filter(|made_at| now() - *made_at > STALLED_AFTER))
}

/// Whether some accounts may still get a standing of which no app is told.
pub(crate) async fn is_behind_history(db: &Db) -> Result<bool> {
    let Some(checkpoint) = current(db).await? else { return Ok(true) };
    let history = changes::after(db, checkpoint.bulk, &[ChangeKind::History], 1).await?;
    Ok(!history.is_empty() || checkpoint.sweep.is_some_and(|sweep| sweep.is_first))
}

/// `None` unless a sweep or a long backlog is being worked through.
pub(crate) async fn percent_projected(db: &Db) -> Result<Option<u8>> {
    let Some(checkpoint) = current(db).await? else { return Ok(Some(0)) };
    const LONG_BACKLOG: i64 = 5000;
    let last_seq = state::last_seq(db).await?;
    for (_, kinds, done) in checkpoint.queues() {
        if let Some(next) =
            changes::after(db, done, kinds, 1).await?.pop().filter(|next| last_seq - next.id.seq > LONG_BACKLOG)
        {
            return Ok(u8::try_from(next.id.seq * 100 / last_seq).ok());
        }
    }
    // Hashes are spread evenly, so the last one tells how far a walk is.
    let share = |after: IdHash| (after.0 as f64 - i64::MIN as f64) / u64::MAX as f64;
    Ok(checkpoint.sweep.map(|sweep| (95.0 * share(sweep.subjects_after) + 4.0 * share(sweep.standings_after)) as u8))
}

/// Waits a moment for the standings to show what has been committed so far, and what the clock has changed.
pub(crate) async fn settled(loader: &Loader) -> Result<()> {
    const TIMEOUT: Duration = Duration::from_secs(3);
    let (started, head) = (Instant::now(), changes::head(&loader.db).await?);
    let billing_now = loader.config.clock.now();
    let inputs = inputs(loader, &loader.apps_as_of(head).await?).await?;
    while started.elapsed() < TIMEOUT
        && let Some(checkpoint) = current(&loader.db).await?
    {
        let next = changes::after(&loader.db, checkpoint.live, &[ChangeKind::Live], 1).await?;
        if next.iter().all(|it| it.id.seq > head.last_change.seq)
            && checkpoint.inputs == inputs
            && checkpoint.sweep.is_none()
            && standings::due(&loader.db, billing_now, 1).await?.is_empty()
        {
            break;
        }
        tokio::time::sleep(Duration::from_millis(25)).await;
    }
    Ok(())
}
