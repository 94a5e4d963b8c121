//! What a change to the catalog or a link would do to access, before it is saved.

use std::collections::BTreeSet;

use billing::{
    access::{Clock, Entitlement, Rules},
    catalog::Catalog,
};
use wire::{AppEntry, Impact, LinkEntry};

use super::{apps, links};
use crate::{
    Engine, Result, now,
    projections::accounts,
    stores::{
        ledger,
        ledger::{Gathered, names},
    },
};

impl Engine {
    /// `None` is the app's removal. It reads every account.
    pub async fn app_impact(&self, app_key: &str, entry: Option<AppEntry>) -> Result<Impact> {
        let app = entry.map(|entry| apps::checked(app_key, &entry)).transpose()?;
        let _turn = self.scans.acquire().await;
        let (mut impact, mut after) = (Impact::default(), i64::MIN);
        loop {
            let subjects = ledger::subjects_after(&self.db, after, 500).await?;
            let Some(&last) = subjects.last() else { return Ok(impact) };
            after = last;
            let found = accounts::gather_from(self, &subjects, None).await?;
            let mut changed = found.catalog.clone();
            changed.apps.retain(|other| other.app_key != app_key.trim());
            changed.apps.extend(app.clone());
            // An account can be reached from several pages. Each entitlement counts on the page of its deciding event.
            let on_this_page =
                found.facts.iter().filter(|fact| subjects.binary_search(&names::id(fact.subject())).is_ok());
            let deciding: BTreeSet<_> = on_this_page.map(|fact| fact.event_id.as_str()).collect();
            self.compare(&found, &changed, |it| deciding.contains(it.event_id.as_str()), &mut impact);
        }
    }

    /// `None` is the link's removal.
    pub async fn link_impact(&self, id: &str, entry: Option<LinkEntry>) -> Result<Impact> {
        let found = accounts::gather_from(self, &[names::id(id.trim())], None).await?;
        let mut changed = found.catalog.clone();
        changed.links.retain(|other| other.id != id.trim());
        changed.links.extend(entry.map(|entry| links::checked(id, &entry)).transpose()?);
        let mut impact = Impact::default();
        self.compare(&found, &changed, |_| true, &mut impact);
        Ok(impact)
    }

    fn compare(&self, found: &Gathered, changed: &Catalog, counts: impl Fn(&Entitlement) -> bool, impact: &mut Impact) {
        let clock = Clock::Now(now());
        let active = |catalog| -> BTreeSet<_> {
            let all = Rules { catalog, policy: self.config.policy }.entitlements(&found.facts, clock);
            let active = all.into_iter().filter(|it| it.active && counts(it));
            active.map(|it| (it.holding_id().to_owned(), it.org_id, it.app_key)).collect()
        };
        let (before, after) = (active(&found.catalog), active(changed));
        // Gaining an owner or an app where there was none takes nothing from anyone.
        let is_kept = |(id, org, app): &(String, Option<String>, Option<String>)| {
            let same_holding = after.range((id.clone(), None, None)..).take_while(|it| it.0 == *id);
            same_holding.into_iter().any(|it| (org.is_none() || it.1 == *org) && (app.is_none() || it.2 == *app))
        };
        impact.would_end += before.iter().filter(|it| !is_kept(it)).count() as i64;
        impact.would_start += after.difference(&before).filter(|it| it.1.is_some() || it.2.is_some()).count() as i64;
    }
}
