//! `alert.accounts_flagged`. A finding must stand for a while first, as the next event often repairs it.

use billing::{MINUTE, findings::FindingKind};
use store::{
    channels::{Listeners, Outbox},
    standings,
};
use wire::{Alert, paths};

use super::standing::flag;
use crate::{Result, alerts, loader::Loader, now};

const STANDS_FOR: i64 = 5 * MINUTE;

pub(super) async fn alert(loader: &Loader) -> Result<()> {
    let flagged = standings::flagged_before(&loader.db, loader.config.clock.now() - STANDS_FOR).await?;
    if flagged.is_empty() {
        return Ok(());
    }
    let (counts, has_owners) = standings::counts(&loader.db).await?;
    let hidden = if has_owners { 0 } else { flag(FindingKind::NoOwner) };
    let mut tx = loader.db.lock().await?;
    let listeners = Listeners::load(&mut tx).await?;
    let mut outbox = Outbox::new(&listeners, now());
    if flagged.iter().any(|(_, flags)| flags & !hidden != 0) {
        let kinds: Vec<_> = counts.findings.iter().map(|(kind, count)| format!("{kind} {count}")).collect();
        let cause = format!("Accounts with a finding: {} ({}).", counts.flagged, kinds.join(", "));
        alerts::raise(&mut tx, &mut outbox, Alert::AccountsFlagged, "", &cause, &loader.config.link(paths::ATTENTION))
            .await?;
    }
    outbox.save(&mut tx).await?;
    standings::clear_flagged(&mut tx, flagged.into_iter().map(|(id, _)| id).collect()).await?;
    tx.commit().await?;
    Ok(())
}
