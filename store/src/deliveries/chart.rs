//! Outcomes over time.

use billing::{DAY, HOUR, MINUTE, SECOND};
use wire::{Bar, SignatureStatus};

use super::Selection;
use crate::{Result, now};

const MAX_BARS: i64 = 58;
const STEPS: [i64; 10] = [SECOND, 10 * SECOND, MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 3 * HOUR, 6 * HOUR, DAY, 7 * DAY];

/// Without `from`, the day before `to` or now.
pub async fn bars(selection: &Selection<'_>) -> Result<Vec<Bar>> {
    let filter = &selection.filter;
    let to = filter.to.unwrap_or_else(|| now() + 1);
    let from = filter.from.unwrap_or((to - DAY).ceil(HOUR));
    if from >= to {
        return Ok(Vec::new());
    }
    let shortest = (to - from) / MAX_BARS;
    let step = STEPS.into_iter().find(|step| *step >= shortest).unwrap_or((shortest / DAY + 1) * DAY);
    let start = from.floor(step);
    let mut bars: Vec<_> = (0..=(to - 1 - start) / step)
        .map(|index| start + index * step)
        .map(|from| Bar { from, to: from + step, accepted: 0, failed: 0, rejected: 0 })
        .collect();

    let conn = &mut selection.db.read().await?;
    let end = filter.to.unwrap_or(to.ceil(step));
    // The totals can't leave out part of an hour, so a first bar that the filter cuts is counted by itself.
    let whole_from = filter.from.map_or(start, |from| from.ceil(step)).min(end);
    let cut = selection.count(conn, from, whole_from, i64::MAX).await?.into_iter().map(|count| (0, count));
    let whole = selection.count(conn, whole_from, end, step).await?;
    let whole = whole.into_iter().map(|count| (count.stretch + (whole_from - start) / step, count));
    for (index, count) in cut.chain(whole) {
        let Some(bar) = usize::try_from(index).ok().and_then(|index| bars.get_mut(index)) else { continue };
        match (count.signature_status, count.has_error) {
            (SignatureStatus::Valid, false) => bar.accepted += count.total,
            (SignatureStatus::Valid, true) => bar.failed += count.total,
            _ => bar.rejected += count.total,
        }
    }
    Ok(bars)
}
