//! Loads the facts of one account, or of several, through indexes alone.

use std::{
    collections::{BTreeMap, HashSet},
    mem::take,
    sync::Arc,
};

use billing::{
    access::{Policy, Rules},
    catalog::{App, Catalog, Link},
    fact::{About, Fact},
};
use providers::Providers;
use tokio::sync::OwnedSemaphorePermit;

use super::{decode_fact, stored};
use crate::{
    IdHash, Result,
    blocking::off_thread,
    db::{Conn, Db, FromRow, Row, sql},
    ledger::hashes,
};

/// Everything that decides about the subscriptions, purchases and grants that were reached.
pub struct LoadedFacts {
    pub facts: Vec<Fact>,
    pub catalog: Catalog,
    /// Every name whose events and link were looked for.
    pub subjects: HashSet<IdHash>,
    /// Those of them whose edges were followed.
    pub followed: HashSet<IdHash>,
    /// Loading stops once it has read more events and links than this.
    max_rows: Option<usize>,
    rows_read: usize,
    /// Last, so that it is given up once the facts are freed.
    _permit: Option<OwnedSemaphorePermit>,
}

/// What the next step must fetch.
#[derive(Default)]
struct Frontier {
    /// To be followed as if they had been asked for.
    starts: Vec<IdHash>,
    follow: Vec<IdHash>,
    load: Vec<IdHash>,
}

enum Found {
    Link { subject: IdHash, link: Link },
    Event { subject: IdHash, fact: Option<Vec<u8>>, is_stale: bool },
}

impl FromRow for Found {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (subject, fact, is_stale, id, org_id, app_key) = row.take()?;
        Ok(match (id, org_id) {
            (Some(id), Some(org_id)) => Self::Link { subject, link: Link { id, org_id, app_key } },
            _ => Self::Event { subject, fact, is_stale },
        })
    }
}

impl LoadedFacts {
    pub fn new(apps: Arc<Vec<App>>) -> Self {
        Self {
            facts: Vec::new(),
            catalog: Catalog { apps, links: BTreeMap::new() },
            subjects: HashSet::new(),
            followed: HashSet::new(),
            max_rows: None,
            rows_read: 0,
            _permit: None,
        }
    }

    /// What it loads decides nothing if it [is cut short](Self::is_cut_short).
    pub fn at_most(rows: usize, apps: Arc<Vec<App>>) -> Self {
        Self { max_rows: Some(rows), ..Self::new(apps) }
    }

    /// It keeps `permit` for as long as it lives.
    pub fn with_permit(permit: OwnedSemaphorePermit, apps: Arc<Vec<App>>) -> Self {
        Self { _permit: Some(permit), ..Self::new(apps) }
    }

    pub fn lift_limit(&mut self) {
        self.max_rows = None;
    }

    pub fn rules(&self, policy: Policy) -> Rules<'_> {
        Rules { catalog: &self.catalog, policy }
    }

    pub fn is_cut_short(&self) -> bool {
        self.max_rows.is_some_and(|limit| self.rows_read > limit)
    }

    /// Adds whatever `starts` name. `unstored` is loaded around as if it were in the ledger already.
    pub async fn follow(
        &mut self,
        db: &Db,
        providers: &Providers,
        starts: &[IdHash],
        unstored: Option<&Fact>,
    ) -> Result<()> {
        let (mut frontier, mut starts) = (Frontier { starts: starts.to_vec(), ..Frontier::default() }, HashSet::new());
        if let Some(fact) = unstored {
            frontier.extend(fact, &starts);
            self.facts.push(fact.clone());
        }
        let mut conn = None;
        loop {
            frontier.starts.retain(|name| starts.insert(*name));
            if !frontier.starts.is_empty() {
                frontier.follow.append(&mut frontier.starts);
                for customer in self.facts.iter().filter(|fact| matches!(fact.about, About::Customer { .. })) {
                    frontier.extend(customer, &starts);
                }
            }
            frontier.follow.retain(|name| self.followed.insert(*name));
            frontier.load.extend(&frontier.follow);
            frontier.load.retain(|name| !self.subjects.contains(name));
            if frontier.follow.is_empty() && frontier.load.is_empty() || self.is_cut_short() {
                return Ok(());
            }
            let conn = match &mut conn {
                Some(conn) => conn,
                none => none.insert(db.look_up().await?),
            };
            let known = self.facts.len();
            let step = take(&mut frontier);
            let linked = self.step(conn, providers, step).await?;
            frontier.follow = linked;
            off_thread(self.facts.len() - known, || {
                self.facts[known..].iter().for_each(|fact| frontier.extend(fact, &starts))
            });
        }
    }

    /// Adds the facts and links of `load`, of `follow` and of what `follow` leads to, and goes no further.
    pub async fn look_around(
        &mut self,
        db: &Db,
        providers: &Providers,
        follow: Vec<IdHash>,
        mut load: Vec<IdHash>,
    ) -> Result<()> {
        load.extend(&follow);
        load.retain(|name| !self.subjects.contains(name));
        self.step(&mut db.read().await?, providers, Frontier { follow, load, starts: Vec::new() }).await.map(drop)
    }

    /// One step outward: the facts and links of `load`, and of whatever `follow` leads to. Gives the linked subjects.
    async fn step(
        &mut self,
        conn: &mut Conn,
        providers: &Providers,
        Frontier { follow, load, .. }: Frontier,
    ) -> Result<Vec<IdHash>> {
        const WANTED: &str = "select subject from wanted";
        // `load` has none of them, and they may be very many.
        let loaded: Vec<_> = if follow.is_empty() { Vec::new() } else { self.subjects.iter().copied().collect() };
        let rows: Vec<Found> = sql("with wanted (subject) as (select target from edges where source")
            .among(follow)
            .then(" union all")
            .select_each(load.clone())
            .then(" except")
            .select_each(loaded)
            .then(") select subject, null, cast(0 as bigint), id, org_id, app_key from links where subject")
            .among_rows(WANTED)
            .then(" union all select subject, fact, stale, null, null, null from paddle_webhook_events where subject")
            .among_rows(WANTED)
            .then_if(" limit ?", self.max_rows.map(|limit| limit + 1))
            .all(&mut *conn)
            .await?;
        self.rows_read += rows.len();
        if self.is_cut_short() {
            return Ok(Vec::new());
        }
        self.subjects.extend(load);
        let (mut linked, mut facts, mut unread) = (Vec::new(), Vec::with_capacity(rows.len()), HashSet::new());
        off_thread(rows.len(), || {
            for row in rows {
                match row {
                    Found::Link { subject, link } => {
                        self.subjects.insert(subject);
                        linked.push(subject);
                        self.catalog.links.insert(link.id.clone(), link);
                    }
                    Found::Event { subject, fact, is_stale } => {
                        self.subjects.insert(subject);
                        match decode_fact(fact.as_deref(), is_stale) {
                            Some(fact) => facts.extend(fact),
                            None => drop(unread.insert(subject)),
                        }
                    }
                }
            }
        });
        if !unread.is_empty() {
            facts.retain(|fact| !unread.contains(&hashes::id(fact.subject())));
            let keys = stored::keys_of(&mut *conn, unread.into_iter().collect()).await?;
            facts.extend(stored::facts_from_bodies(conn, providers, &keys).await?.into_iter().map(|(_, fact)| fact));
        }
        if self.facts.is_empty() {
            self.facts = facts
        } else {
            self.facts.append(&mut facts)
        }
        Ok(linked)
    }
}

impl Frontier {
    fn extend(&mut self, fact: &Fact, starts: &HashSet<IdHash>) {
        // Events of one subscription come together, and each would name it again.
        fn push(names: &mut Vec<IdHash>, id: &str) {
            push_hash(names, hashes::id(id));
        }
        fn push_hash(names: &mut Vec<IdHash>, name: IdHash) {
            if !names.iter().rev().take(4).any(|known| *known == name) {
                names.push(name);
            }
        }
        if let Some(subscription) = fact.subscription_id() {
            push(&mut self.follow, subscription);
        }
        if let Some(customer) = &fact.customer_id {
            push(&mut self.load, customer);
        }
        // An order may give its owner to the buyer's later ones, and an heir depends on all that went before it.
        if let Some(email) = fact.buyer_email() {
            push_hash(&mut self.follow, hashes::heirs(email));
        }
        self.starts.extend(fact.inherits_from().map(hashes::email));
        match &fact.about {
            // A customer's purchases matter only if the customer is what was asked for.
            About::Customer { id } => {
                let mut names = fact.claims.owners().map(hashes::org).chain(fact.email.as_deref().map(hashes::email));
                if names.any(|name| starts.contains(&name)) {
                    push(&mut self.follow, id);
                }
            }
            // A checkout may not name its subscription yet, but the subscription names it.
            About::Transaction(it) if it.subscription_id.is_none() => push(&mut self.follow, &it.id),
            About::Subscription(it) => self.load.extend(it.transaction_id.as_deref().map(hashes::id)),
            // Some name only the order, which may be a subscription.
            About::Adjustment(_) | About::Notice { .. } if fact.customer_id.is_none() => {
                push(&mut self.follow, fact.subject())
            }
            _ => {}
        }
    }
}

/// The next subjects after `after`, for a walk through the whole ledger.
pub async fn subjects_after(db: &Db, after: IdHash, limit: usize) -> Result<Vec<IdHash>> {
    let next = "select distinct subject from paddle_webhook_events where subject > $1 order by subject limit $2";
    sql(next).bind(after).bind(limit).all(db).await
}

/// Those of `subjects` that `ids` lead to in one step. It reads no event.
pub async fn subjects_of(db: &Db, ids: Vec<IdHash>, subjects: Vec<IdHash>) -> Result<Vec<IdHash>> {
    // With `target` hidden from the index, or every id would be tried with every subject.
    let targets = sql("select target from edges where source").among(ids).then(" and target + 0 in (");
    targets.select_each(subjects).then(")").all(db).await
}
