//! `alert.accounts_flagged`. A finding must stand for a while first, as the next event often mends it.

use billing::{MINUTE, findings::FindingKind};
use wire::{Alert, paths};

use super::standing::flag;
use crate::{
    Result,
    context::Context,
    now,
    projections::alerts,
    stores::{
        channels::{Listeners, Outbox},
        standings, state,
    },
};

const STANDS_FOR: i64 = 5 * MINUTE;

pub(super) async fn alert(cx: &Context) -> Result<()> {
    let flagged = standings::flagged_before(&cx.db, now() - STANDS_FOR).await?;
    if flagged.is_empty() {
        return Ok(());
    }
    let (counts, has_owners) = standings::counts(&cx.db).await?;
    let hidden = if has_owners { 0 } else { flag(FindingKind::NoOwner) };
    let (mut tx, _) = state::begin_locked(&cx.db, 0).await?;
    let listeners = Listeners::load(&mut tx).await?;
    let mut outbox = Outbox::new(&listeners, now());
    if flagged.iter().any(|(_, flags)| flags & !hidden != 0) {
        let kinds: Vec<_> = counts.findings.iter().map(|(kind, count)| format!("{kind} {count}")).collect();
        let cause = format!("Accounts with a finding: {} ({}).", counts.flagged, kinds.join(", "));
        alerts::raise(&mut tx, &mut outbox, Alert::AccountsFlagged, "", &cause, &cx.config.link(paths::ATTENTION))
            .await?;
    }
    let queued = outbox.save(&mut tx).await?;
    standings::clear_flagged(&mut tx, flagged.into_iter().map(|(id, _)| id).collect()).await?;
    tx.commit().await?;
    queued.wake(&cx.signals);
    Ok(())
}
