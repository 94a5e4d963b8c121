//! `alert.accounts_flagged`. A finding must stand for a while first, as the next event often mends it.

use billing::MINUTE;
use billing::findings::FindingKind;
use wire::Alert;
use wire::paths;

use super::standing::flag;
use crate::Result;
use crate::context::Context;
use crate::now;
use crate::projections::alerts;
use store::channels::Listeners;
use store::channels::Outbox;
use store::standings;

const STANDS_FOR: i64 = 5 * MINUTE;

pub(super) async fn alert(cx: &Context) -> Result<()> {
    let flagged = standings::flagged_before(&cx.db, now() - STANDS_FOR).await?;
    if flagged.is_empty() {
        return Ok(());
    }
    let (counts, has_owners) = standings::counts(&cx.db).await?;
    let hidden = if has_owners { 0 } else { flag(FindingKind::NoOwner) };
    let mut tx = cx.db.lock().await?;
    let listeners = Listeners::load(&mut tx).await?;
    let mut outbox = Outbox::new(&listeners, now());
    if flagged.iter().any(|(_, flags)| flags & !hidden != 0) {
        let kinds: Vec<_> = counts.findings.iter().map(|(kind, count)| format!("{kind} {count}")).collect();
        let cause = format!("Accounts with a finding: {} ({}).", counts.flagged, kinds.join(", "));
        alerts::raise(&mut tx, &mut outbox, Alert::AccountsFlagged, "", &cause, &cx.config.link(paths::ATTENTION))
            .await?;
    }
    outbox.save(&mut tx).await?;
    standings::clear_flagged(&mut tx, flagged.into_iter().map(|(id, _)| id).collect()).await?;
    tx.commit().await?;
    Ok(())
}
