//! Each entity's current state, stored as an event where it differs from what the ledger says.

use std::{
    collections::{BTreeSet, HashMap},
    sync::atomic::Ordering::Relaxed,
};

use billing::fact::{self, About, Fact, Transaction, TransactionStatus};
use providers::{
    Api, Provider,
    api::{EventBody, Purpose},
};
use store::{erasures, ledger, ledger::hashes};

use super::{Fetched, Recovery, sync::SyncJob};
use crate::Result;

impl Recovery {
    pub(super) async fn read_snapshots(&self, job: &SyncJob<'_>, provider: &Provider, api: &dyn Api) -> Result<()> {
        let mut with_businesses = BTreeSet::new();
        for list in api.snapshot_lists() {
            let (mut after, mut count) = (None, 0);
            loop {
                let page = api.snapshots(list, after.as_deref()).await?;
                count += page.events.len() as u64;
                job.examined.fetch_add(page.events.len() as i64, Relaxed);
                (job.options.progress)(&format!("Reading {list}"), count);
                let snapshots = self.parse_all(provider, page.events);
                with_businesses.extend(customers_with_businesses(&snapshots));
                self.recover(job, self.differing(snapshots).await?, true).await?;
                after = page.next;
                if after.is_none() {
                    break;
                }
            }
        }
        for (customer_id, count) in with_businesses.iter().zip(1..) {
            let read = read_businesses(api, customer_id, Purpose::Sync).await;
            let Ok(businesses) = read.inspect_err(|warning| (job.options.warn)(warning)) else { break };
            job.examined.fetch_add(businesses.len() as i64, Relaxed);
            (job.options.progress)("Reading businesses", count);
            self.recover(job, self.differing(self.parse_all(provider, businesses)).await?, true).await?;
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

/// Businesses can be listed only a customer at a time, so only those are asked about who are known to have one.
pub(super) fn customers_with_businesses(snapshots: &[Fetched]) -> impl Iterator<Item = String> {
    let has_one = |fact: &&Fact| match &fact.about {
        About::Subscription(it) => it.business_id.is_some(),
        About::Transaction(it) => it.business_id.is_some(),
        _ => false,
    };
    snapshots.iter().filter_map(move |(event, _)| event.fact.as_ref().filter(has_one)?.customer_id.clone())
}

/// Its error is a mere warning: a key may lack the permission, and a company's name must not hold up access.
pub(super) async fn read_businesses(
    api: &dyn Api,
    customer_id: &str,
    purpose: Purpose,
) -> Result<Vec<EventBody>, String> {
    let read = api.read_businesses(customer_id, purpose).await;
    read.map_err(|error| format!("Businesses could not be read, so companies may lack their names. {error}"))
}

fn is_about_the_same(a: &Fact, b: &Fact) -> bool {
    std::mem::discriminant(&a.about) == std::mem::discriminant(&b.about) && a.entity() == b.entity()
}

/// Whether storing `current` would tell the rules something that `stored` doesn't.
fn differs<'a>(current: &'a Fact, mut stored: Vec<&'a Fact>) -> bool {
    if let About::Transaction(it) = &current.about {
        let is_known = |test: fn(&Transaction) -> bool| {
            stored.iter().any(|it| matches!(&it.about, About::Transaction(it) if test(it)))
        };
        let is_void = it.is_invoice && it.status == Some(TransactionStatus::Canceled);
        if is_known(|it| it.completed_at.is_some()) || is_void && stored.is_empty() {
            return false;
        }
        if !it.is_invoice || it.completed_at.is_some() {
            return true;
        }
    }
    stored.push(current);
    fact::sort(&mut stored);
    let [.., newest, last] = stored[..] else { return true };
    let same_state = match (&newest.about, &current.about) {
        (About::Subscription(old), About::Subscription(new)) => {
            (old.status, &old.items, old.period_end) == (new.status, &new.items, new.period_end)
                && (old.ending, old.resumes) == (new.ending, new.resumes)
                && (old.resumes_at, old.trial_ends_at()) == (new.resumes_at, new.trial_ends_at())
                && (old.is_invoiced, &old.business_id) == (new.is_invoiced, &new.business_id)
                && old.purchase_order == new.purchase_order
        }
        (About::Transaction(old), About::Transaction(new)) => {
            (old.status, old.is_invoice, old.due, old.due_at) == (new.status, new.is_invoice, new.due, new.due_at)
                && (&old.invoice_number, &old.business_id) == (&new.invoice_number, &new.business_id)
        }
        (About::Business(old), About::Business(new)) => old.name == new.name,
        (About::Adjustment(old), About::Adjustment(new)) => {
            (old.approved, old.pending, old.reversed, old.full) == (new.approved, new.pending, new.reversed, new.full)
        }
        _ => (&newest.email, &newest.name) == (&current.email, &current.name),
    };
    let same_names = (&newest.claims, &newest.customer_id) == (&current.claims, &current.customer_id);
    // An event that came while the list was being read is newer than the list.
    !(same_state && same_names) && std::ptr::eq(last, current)
}
