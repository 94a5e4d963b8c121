//! What a change to the catalog or a link would do to access, before it is saved.

use std::{collections::BTreeSet, sync::Arc};

use billing::{
    access::{Clock, Entitlement, Lookup, Rules},
    catalog::{App, Catalog},
};
use store::{ledger::hashes, off_thread};
use wire::{Impact, LinkEntry};

use super::{CatalogAdmin, checks, links::checked};
use crate::{
    Result,
    loader::{
        groups::{Answers, Group},
        walk::EveryAccount,
    },
};

const MAX_NAMED: usize = 200;

impl CatalogAdmin {
    /// Of making the catalog equal to `apps`. It reads every account.
    pub async fn impact(&self, mut apps: Vec<App>) -> Result<Impact> {
        checks::settle(&mut apps)?;
        let _permit = self.scans.acquire().await;
        let (apps, mut impact, mut every_account) =
            (Arc::new(apps), Impact::default(), EveryAccount::new(&self.loader).await?);
        while let Some(group) = every_account.next_group(&self.loader).await? {
            let changed = Catalog { apps: apps.clone(), links: group.found.catalog.links.clone() };
            compare(&group, &changed, |account| every_account.is_new(account), &mut impact);
        }
        Ok(impact)
    }

    /// `None` is the link's removal.
    pub async fn link_impact(&self, id: &str, entry: Option<LinkEntry>) -> Result<Impact> {
        let link = entry.map(|entry| checked(id, &entry)).transpose()?;
        let starts: Vec<_> = link.iter().map(|link| hashes::org(&link.org_id)).chain([hashes::id(id.trim())]).collect();
        let group = Group::load(&self.loader, self.loader.apps().await?, &starts).await?;
        let mut changed = group.found.catalog.clone();
        changed.links.remove(id.trim());
        changed.links.extend(link.map(|link| (link.id.clone(), link)));
        let mut impact = Impact::default();
        compare(&group, &changed, |_| true, &mut impact);
        Ok(impact)
    }
}

fn compare(group: &Group, changed: &Catalog, mut counts: impl FnMut(&Lookup) -> bool, impact: &mut Impact) {
    off_thread(group.found.facts.len(), || {
        let after = Rules { catalog: changed, ..group.rules() }.entitlements(&group.found.facts, Clock::Now(group.now));
        let mut accounts: BTreeSet<_> = group.entitlements.iter().chain(&after).map(Entitlement::account).collect();
        accounts.retain(|account| counts(account));
        let (old_answers, new_answers) = (group.answers(), Answers::new(&after, &changed.apps));
        for account in &accounts {
            let (old, new) = (old_answers.of(account), new_answers.of(account));
            for (applies, total, named) in [
                (old.exceeds(&new), &mut impact.accounts_losing, &mut impact.losing),
                (new.exceeds(&old), &mut impact.accounts_gaining, &mut impact.gaining),
            ] {
                *total += i64::from(applies);
                named.extend((applies && named.len() < MAX_NAMED).then(|| account.clone()));
            }
        }
        let active = |all: &[Entitlement]| -> BTreeSet<_> {
            let active = all.iter().filter(|it| it.active && accounts.contains(&it.account()));
            active.map(|it| (it.holding_id().to_owned(), it.org_id.clone(), it.app_key.clone())).collect()
        };
        let (before, after) = (active(&group.entitlements), active(&after));
        // Gaining an owner or an app where there was none takes nothing from anyone.
        let is_kept = |(id, org, app): &(String, Option<String>, Option<String>)| {
            let mut same_holding = after.range((id.clone(), None, None)..).take_while(|it| it.0 == *id);
            same_holding.any(|it| (org.is_none() || it.1 == *org) && (app.is_none() || it.2 == *app))
        };
        impact.would_end += before.iter().filter(|it| !is_kept(it)).count() as i64;
        impact.would_start += after.difference(&before).filter(|it| it.1.is_some() || it.2.is_some()).count() as i64;
    });
}
