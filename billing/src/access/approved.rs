//! Adjustments that count, and which of them a reversal undoes.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    Time,
    fact::{Action, Adjustment, Fact},
};

/// An adjustment whose newest event says `approved`, or `reversed`.
#[derive(Clone, Copy)]
pub(super) struct Approved<'a> {
    pub fact: &'a Fact,
    pub adjustment: &'a Adjustment,
    pub since: Time,
}

/// Those of one kind that are approved and not undone, oldest first. A reversal undoes one that came before it.
pub(super) fn in_force<'a>(adjustments: &[Approved<'a>], action: Action) -> Vec<Approved<'a>> {
    let mut by_transaction = BTreeMap::<_, Vec<_>>::new();
    for it in adjustments.iter().filter(|it| it.adjustment.action == action) {
        by_transaction.entry(&it.adjustment.transaction_id).or_default().push(it);
    }
    let mut undone = BTreeSet::new();
    for reversal in
        adjustments.iter().filter(|it| it.adjustment.approved && it.adjustment.action.undoes() == Some(action))
    {
        let alike = by_transaction.get(&reversal.adjustment.transaction_id).into_iter().flatten();
        let earlier = alike.filter(|it| it.since <= reversal.since && !undone.contains(&it.adjustment.id));
        // A reversal doesn't say which it means. In doubt it is the newest, as that is the one that would lock out.
        let meant = earlier.max_by_key(|it| (it.adjustment.reversed, it.adjustment.total == reversal.adjustment.total));
        undone.extend(meant.map(|it| &it.adjustment.id));
    }
    let stands = |it: &Adjustment| it.action == action && it.approved && !undone.contains(&it.id);
    adjustments.iter().filter(|it| stands(it.adjustment)).copied().collect()
}
