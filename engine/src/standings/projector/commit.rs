//! Writes standings, their versions and their messages together, in transactions short enough that no delivery waits long.

use std::collections::HashMap;

use serde_json::json;
use store::{
    Conn, changes,
    channels::{Listeners, Outbox},
    standings,
    standings::versions,
    state,
};
use wire::ChannelKind;

use super::{Batch, checkpoint, checkpoint::CHECKPOINT, digest::digest, standing::Update, task::Position, trials};
use crate::{Result, loader::Loader, now, standings::message};

const BATCH_SIZE: usize = 250;

/// The last of them move the checkpoint to `reaches`. Says whether all were written: none is after another node's commit.
pub(super) async fn commit(
    loader: &Loader,
    batch: &mut Batch,
    mut updates: Vec<Update>,
    reaches: Option<Position>,
) -> Result<bool> {
    while updates.len() > BATCH_SIZE {
        let some = updates.split_off(updates.len() - BATCH_SIZE);
        if !commit_some(loader, batch, some, false).await? {
            return Ok(false);
        }
    }
    let was_sweeping = batch.checkpoint.sweep.is_some();
    if let Some(position) = reaches {
        position.move_checkpoint(&mut batch.checkpoint);
    }
    let ends_sweep = was_sweeping && batch.checkpoint.sweep.is_none();
    commit_some(loader, batch, updates, ends_sweep).await
}

async fn commit_some(loader: &Loader, batch: &mut Batch, mut updates: Vec<Update>, ends_sweep: bool) -> Result<bool> {
    let mut tx = loader.db.lock().await?;
    // What was read before an erasure may hold what it erased.
    if state::get(&mut tx, CHECKPOINT).await? != batch.stored || tx.counters().erasures != batch.counters.erasures {
        return Ok(false);
    }
    // A failover has lost a commit that was read, and another may have taken its log number.
    if !changes::contains(&mut tx, batch.head.last_change).await? {
        return Ok(false);
    }
    // A resync may have raised them since they were read.
    let known = updates.iter().filter(|it| it.record.old_class.is_some()).map(|it| it.record.row.id);
    let stored = versions::current(&mut tx, known.collect()).await?;
    for Update { record, .. } in &mut updates {
        record.row.version = stored.get(&record.row.id).copied().unwrap_or(0);
    }
    let changed = updates.iter_mut().filter(|it| it.has_changed);
    versions::raise(&mut tx, changed.map(|it| &mut it.record.row.version).collect()).await?;
    let mut ending_trials: Vec<_> = updates.iter().flat_map(|it| &it.ending_trials).collect();
    ending_trials.sort_by_key(|it| &it.subscription_id);
    let has_announcements = !ending_trials.is_empty() || updates.iter().any(|it| it.announcement.is_some());
    let listeners = if has_announcements { Listeners::load(&mut tx).await? } else { Listeners::default() };
    let mut outbox = Outbox::new(&listeners, now());
    queue_messages(loader, &mut tx, &listeners, &mut outbox, &updates).await?;
    trials::queue(&loader.config, &mut tx, &listeners, &mut outbox, &ending_trials).await?;
    outbox.save(&mut tx).await?;
    standings::save(&mut tx, updates.into_iter().map(|it| it.record).collect()).await?;

    batch.checkpoint.commits += 1;
    let stored = json!(batch.checkpoint).to_string();
    state::set(&mut tx, CHECKPOINT, &stored).await?;
    changes::prune(&mut tx, batch.checkpoint.live.min(batch.checkpoint.bulk)).await?;
    if ends_sweep {
        checkpoint::set_swept_apps(&mut tx, &batch.apps).await?;
    }
    tx.commit().await?;
    batch.stored = Some(stored);
    Ok(true)
}

async fn queue_messages(
    loader: &Loader,
    tx: &mut Conn,
    listeners: &Listeners,
    outbox: &mut Outbox<'_>,
    updates: &[Update],
) -> Result<()> {
    let channels: Vec<_> = listeners.of_access(loader.config.environment()).collect();
    let announcements = || updates.iter().filter_map(|it| Some((&it.record.row, it.announcement.as_ref()?)));
    let mut before = HashMap::new();
    if channels.iter().any(|it| it.app_key.is_some() || it.kind != ChannelKind::Http) {
        before = standings::documents(tx, announcements().map(|(row, _)| row.id).collect()).await?;
    }
    for (row, (access, priority)) in announcements() {
        for channel in &channels {
            let app_key = channel.app_key.as_deref();
            let narrowed = app_key.map(|key| access.clone().narrowed(Some(key)));
            // One app's channel hears only of what changes that app's answer.
            let is_unchanged = narrowed.as_ref().is_some_and(|new| match before.get(&row.id) {
                Some(old) => digest(&old.access.clone().narrowed(app_key)) == digest(new),
                None => new.entitlements.is_empty(),
            });
            if !is_unchanged {
                let had = || before.get(&row.id).map(|old| old.access.clone().narrowed(app_key).entitlements);
                let had = (channel.kind != ChannelKind::Http).then(|| had().unwrap_or_default());
                let now = narrowed.as_ref().unwrap_or(access);
                let data = message::data(&row.account, row.version, now, had.as_deref())?;
                outbox.access_changed(channel, &data, *priority);
            }
        }
    }
    Ok(())
}
