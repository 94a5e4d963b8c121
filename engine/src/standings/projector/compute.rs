//! From a group of accounts to the standings that must be written.

use std::collections::{HashMap, HashSet};

use store::{
    IdHash,
    ledger::hashes,
    standings,
    standings::{StandingRow, format_1},
};

use super::{
    Batch,
    announce::{Announcer, Cause},
    standing::{self, Update},
};
use crate::{
    Result,
    loader::{Loader, groups::Group},
};

pub(super) struct Computed {
    pub group: Group,
    pub covered: HashSet<IdHash>,
    pub updates: Vec<Update>,
}

pub(super) async fn compute(
    loader: &Loader,
    batch: &Batch,
    cause: Cause,
    mut group: Group,
    swept: &HashSet<IdHash>,
) -> Result<Computed> {
    let (mut rows, mut asked) = (HashMap::<IdHash, StandingRow>::new(), HashSet::new());
    let mut announced = HashMap::new();
    // An account that has lost something is named only by what it had. Each one that is added may name others.
    loop {
        let emails: HashSet<_> = group.found.facts.iter().filter_map(|fact| fact.email.as_deref()).collect();
        let names = group.found.subjects.iter().copied().chain(emails.into_iter().map(hashes::email));
        let names: Vec<_> = names.filter(|name| asked.insert(*name)).collect();
        if names.is_empty() {
            break;
        }
        if batch.checkpoint.sweep.as_ref().is_some_and(|sweep| sweep.follows_format_1) {
            announced.extend(format_1::among(&loader.db, names.clone()).await?);
        }
        rows.extend(standings::among(&loader.db, names).await?.into_iter().map(|it| (it.id, it)));
        let accounts = announced.values().map(|it| &it.account).chain(rows.values().map(|it| &it.account));
        group.include(loader, accounts.cloned().collect::<Vec<_>>()).await?;
    }
    if group.is_large() {
        metrics::counter!("paidup_large_accounts_projected_total").increment(1);
    }
    let announcer = Announcer::new(loader, batch, cause, &group, &announced, swept).await?;
    let updates = standing::updates(loader, &group, &rows, &announcer).await?;
    Ok(Computed { covered: group.covered(), group, updates })
}
