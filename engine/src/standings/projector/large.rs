//! A large account is worked out in a task of its own, while the live changes of small ones go on being projected.

use std::{collections::HashSet, sync::Arc, time::Duration};

use store::{IdHash, changes, changes::ChangeKind, ledger};
use tokio::time::{sleep, timeout};
use tokio_util::task::AbortOnDropHandle;

use super::{
    BATCH_CHANGES, Batch, DEBOUNCE, Outcome, Projector, announce::Cause, commit::commit, compute::compute, retry_later,
    standing::Update, task::Task,
};
use crate::{
    Error, Result,
    loader::{Loader, groups::Group, parts::Parts},
};

/// How soon another node's change, or the end of the large account, is noticed.
const POLL: Duration = Duration::from_millis(50);

impl Projector {
    /// `subject` is the large account's. `None` if the batch must be done again.
    pub(super) async fn compute_large(
        &mut self,
        loader: &Arc<Loader>,
        batch: &mut Batch,
        task: &mut Task,
        subject: IdHash,
    ) -> Result<Option<Vec<Update>>> {
        let (own_loader, own_batch, cause) = (loader.clone(), batch.clone(), task.cause);
        let job = AbortOnDropHandle::new(tokio::spawn(async move {
            let group = Group::load_large(&own_loader, own_batch.apps.clone(), &[subject]).await?;
            compute(&own_loader, &own_batch, cause, group, &HashSet::new()).await
        }));
        let head = batch.head;
        let newer = self.project_meanwhile(loader, batch, &mut task.large_ids, &|| job.is_finished()).await?;
        let Some(newer) = newer else { return Ok(None) };
        batch.head = head;
        // The worker must not sleep through the changes that were left for it.
        loader.db.signals().changes.notify_one();

        match job.await.map_err(Error::internal)? {
            Ok(computed) => {
                let (mut updates, _) = self.note(batch, cause, &mut task.parts, computed);
                updates.retain(|update| !newer.contains(&update.record.row.id));
                Ok(Some(updates))
            }
            Err(Error::Corrupt(_)) => {
                retry_later(loader, &mut batch.checkpoint, subject).await.map(|()| Some(Vec::new()))
            }
            Err(error) => Err(error),
        }
    }

    /// Gives the accounts that it has projected, or `None` if the batch must be done again. It leaves the checkpoint
    /// where it is, so whatever it passes over is projected in its turn.
    async fn project_meanwhile(
        &mut self,
        loader: &Loader,
        batch: &mut Batch,
        large_ids: &mut HashSet<IdHash>,
        is_over: &(dyn Fn() -> bool + Sync),
    ) -> Result<Option<HashSet<IdHash>>> {
        let (mut read_to, mut accounts) = (batch.checkpoint.live, HashSet::new());
        loop {
            let head = changes::head(&loader.db).await?;
            if head.catalog_seq != batch.head.catalog_seq {
                return Ok(None);
            }
            batch.head = head;
            let rows = changes::after(&loader.db, read_to, &[ChangeKind::Live], BATCH_CHANGES).await?;
            read_to = rows.last().map_or(read_to, |row| row.id.seq);
            let mut parts = Parts::of(self.backlog.unprojected(&rows).collect());
            pass_over(loader, &mut parts, large_ids).await?;
            while let Some(subjects) = parts.pop() {
                match self.compute_small(loader, batch, Cause::Live, &mut parts, subjects).await? {
                    Outcome::Computed(updates, some) => {
                        accounts.extend(some);
                        if !updates.is_empty() && !commit(loader, batch, updates, None).await? {
                            return Ok(None);
                        }
                    }
                    Outcome::LargeAccount(..) if is_over() => break,
                    Outcome::LargeAccount(_, ids) => {
                        pass_over(loader, &mut parts, &ids).await?;
                        large_ids.extend(ids);
                    }
                }
            }
            if is_over() {
                return Ok(Some(accounts));
            }
            if rows.len() < BATCH_CHANGES && timeout(POLL, loader.db.signals().changes.notified()).await.is_ok() {
                sleep(DEBOUNCE).await;
            }
        }
    }
}

/// Takes out the subjects that are plainly a large account's, which is quicker than loading them to see.
async fn pass_over(loader: &Loader, parts: &mut Parts, large_ids: &HashSet<IdHash>) -> Result<()> {
    parts.remove(large_ids);
    if !parts.is_empty() {
        let theirs = ledger::subjects_of(&loader.db, large_ids.iter().copied().collect(), parts.subjects()).await?;
        parts.remove(&theirs.into_iter().collect());
    }
    Ok(())
}
