//! Each entity's current state, stored as an event where it differs from what the ledger says.

use std::{collections::HashMap, sync::atomic::Ordering::Relaxed};

use billing::fact::{self, About, Fact};
use providers::{Api, Provider};
use store::{erasures, ledger, ledger::hashes};

use super::{Fetched, Recovery, sync::SyncJob};
use crate::Result;

impl Recovery {
    pub(super) async fn read_snapshots(&self, job: &SyncJob<'_>, provider: &Provider, api: &dyn Api) -> Result<()> {
        for list in api.snapshot_lists() {
            let (mut after, mut count) = (None, 0);
            loop {
                let page = api.snapshots(list, after.as_deref()).await?;
                count += page.events.len() as u64;
                job.examined.fetch_add(page.events.len() as i64, Relaxed);
                (job.options.progress)(&format!("Reading {list}"), count);
                self.recover(job, provider, self.differing(self.parse_all(provider, page.events)).await?, true).await?;
                after = page.next;
                if after.is_none() {
                    break;
                }
            }
        }
        Ok(())
    }

    pub(super) async fn differing(&self, mut snapshots: Vec<Fetched>) -> Result<Vec<Fetched>> {
        let subjects: Vec<_> =
            snapshots.iter().filter_map(|(event, _)| Some(hashes::id(event.fact.as_ref()?.subject()))).collect();
        let conn = &mut self.db.look_up().await?;
        let marks = erasures::among(&mut *conn, subjects.clone()).await?;
        let mut stored = HashMap::<String, Vec<(Fact, bool)>>::new();
        for (fact, is_erased) in ledger::facts_of(conn, &self.config.providers, subjects).await? {
            stored.entry(fact.subject().to_owned()).or_default().push((fact, is_erased));
        }
        snapshots.retain_mut(|(event, _)| {
            let Some(current) = &event.fact else { return true };
            let own = stored.get(current.subject()).into_iter().flatten().filter(|(fact, _)| {
                is_about_the_same(fact, current) && !fact.replay && (self.config.sandbox || !fact.test)
            });
            if !matches!(current.about, About::Customer { .. }) || !own.clone().any(|(_, is_erased)| *is_erased) {
                return differs(current, own.map(|(fact, _)| fact).collect());
            }
            // An erased customer is read again only once they have come back. Their erased copy may have this very id.
            let Some(lifted_at) = marks.get(&hashes::id(current.subject())).and_then(|mark| mark.lifted_at) else {
                return false;
            };
            event.key = format!("{}_{}", event.key, lifted_at.micros());
            differs(current, own.filter(|(_, is_erased)| !is_erased).map(|(fact, _)| fact).collect())
        });
        Ok(snapshots)
    }
}

fn is_about_the_same(a: &Fact, b: &Fact) -> bool {
    match (&a.about, &b.about) {
        (About::Adjustment(a), About::Adjustment(b)) => a.id == b.id,
        (one, other) => std::mem::discriminant(one) == std::mem::discriminant(other) && a.subject() == b.subject(),
    }
}

/// Whether storing `current` would tell the rules something that `stored` doesn't.
fn differs<'a>(current: &'a Fact, mut stored: Vec<&'a Fact>) -> bool {
    if matches!(current.about, About::Transaction(_)) {
        return !stored.iter().any(|it| matches!(&it.about, About::Transaction(it) if it.completed_at.is_some()));
    }
    stored.push(current);
    fact::sort(&mut stored);
    let [.., newest, last] = stored[..] else { return true };
    let same_state = match (&newest.about, &current.about) {
        (About::Subscription(old), About::Subscription(new)) => {
            (old.status, &old.items, old.period_end) == (new.status, &new.items, new.period_end)
                && (old.ending, old.resumes) == (new.ending, new.resumes)
                && (old.resumes_at, old.trial_ends_at()) == (new.resumes_at, new.trial_ends_at())
        }
        (About::Adjustment(old), About::Adjustment(new)) => {
            (old.approved, old.pending, old.reversed, old.full) == (new.approved, new.pending, new.reversed, new.full)
        }
        _ => (&newest.email, &newest.name) == (&current.email, &current.name),
    };
    let same_names = (&newest.claims, &newest.customer_id) == (&current.claims, &current.customer_id);
    // An event that came while the list was being read is newer than the list.
    !(same_state && same_names) && std::ptr::eq(last, current)
}
