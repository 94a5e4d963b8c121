//! Loads the facts of one account, through indexes alone.

use std::{collections::HashSet, mem::take};

use billing::{
    access::{Policy, Rules},
    catalog::{Catalog, Link},
    fact::{About, Fact},
};

use super::decode_fact;
use crate::{
    Error, Result,
    db::{Db, Query, sql},
    stores::ledger::names,
};

/// One step outward: the facts and links of `load`, and of whatever `follow` leads to. The first step also reads the apps.
fn step(follow: Vec<i64>, load: Vec<i64>, is_first: bool) -> Query {
    const WANTED: &str = "select subject from wanted";
    let wanted =
        sql("with wanted (subject) as (select target from edges where source").among(follow).then(" union all");
    (wanted.select_each(load).then(") select subject, fact, null, null, null from paddle_webhook_events where subject"))
        .among_rows(WANTED)
        .then(" union all select subject, null, id, org_id, app_key from links where subject")
        .among_rows(WANTED)
        .then_with(" union all select null, null, entry, null, null from apps where ? = 1", is_first)
}
type StepRow = (Option<i64>, Option<Vec<u8>>, Option<String>, Option<String>, Option<String>);

/// Everything that decides about the subscriptions and purchases that were reached.
#[derive(Default)]
pub(crate) struct Gathered {
    pub facts: Vec<Fact>,
    pub catalog: Catalog,
    /// Every subject that was looked at.
    pub subjects: HashSet<i64>,
}

impl Gathered {
    pub fn rules(&self, policy: Policy) -> Rules<'_> {
        Rules { catalog: &self.catalog, policy }
    }
}

/// What the next step must fetch.
#[derive(Default)]
struct Frontier {
    followed: HashSet<i64>,
    follow: Vec<i64>,
    load: Vec<i64>,
}

impl Frontier {
    fn follow(&mut self, name: i64) {
        if self.followed.insert(name) {
            self.follow.push(name);
            self.load.push(name);
        }
    }

    fn extend(&mut self, fact: &Fact, is_first_step: bool) {
        if let Some(subscription) = fact.subscription_id() {
            self.follow(names::id(subscription));
        }
        let customer = fact.customer_id.as_deref().map(names::id);
        // A customer's other purchases matter only if the customer is what was asked for, or to find the subscription
        // that a checkout doesn't name yet.
        let needs_the_others = match &fact.about {
            About::Customer { .. } => is_first_step,
            About::Transaction(it) => it.subscription_id.is_none() && !it.recurring_items.is_empty(),
            About::Subscription(it) => {
                self.load.extend(it.transaction_id.as_deref().map(names::id));
                false
            }
            About::Adjustment(_) | About::Notice { .. } => {
                // Waffo's name only the order, which may be a subscription.
                if customer.is_none() {
                    self.follow(names::id(fact.subject()));
                }
                false
            }
        };
        match customer {
            Some(customer) if needs_the_others => self.follow(customer),
            customer => self.load.extend(customer),
        }
    }
}

/// `unstored` is gathered around as if it were in the ledger already.
pub(crate) async fn gather(db: &Db, starts: &[i64], unstored: Option<&Fact>) -> Result<Gathered> {
    let (mut found, mut frontier) = (Gathered::default(), Frontier::default());
    for start in starts {
        frontier.follow(*start);
    }
    if let Some(fact) = unstored {
        frontier.extend(fact, false);
        found.facts.push(fact.clone());
    }
    let mut conn = db.look_up().await?;
    let mut is_first_step = true;
    while !(frontier.follow.is_empty() && frontier.load.is_empty()) {
        let mut reached = take(&mut frontier.load);
        let step = step(take(&mut frontier.follow), reached.clone(), is_first_step);
        for row in step.all::<StepRow>(&mut conn).await? {
            reached.extend(row.0);
            match row {
                (Some(subject), ..) if found.subjects.contains(&subject) => {}
                (_, Some(fact), ..) => {
                    let fact = decode_fact(&fact)?;
                    frontier.extend(&fact, is_first_step);
                    found.facts.push(fact);
                }
                (_, _, Some(id), Some(org_id), app_key) => {
                    frontier.follow(names::id(&id));
                    found.catalog.links.push(Link { id, org_id, app_key });
                }
                (_, _, Some(app), ..) => found.catalog.apps.push(serde_json::from_str(&app).map_err(Error::internal)?),
                _ => {}
            }
        }
        found.subjects.extend(reached);
        frontier.load.retain(|subject| !found.subjects.contains(subject));
        frontier.load.sort_unstable();
        frontier.load.dedup();
        is_first_step = false;
    }
    Ok(found)
}

/// The next subjects after `after`, for a walk through the whole ledger.
pub(crate) async fn subjects_after(db: &Db, after: i64, limit: u32) -> Result<Vec<i64>> {
    let next = "select distinct subject from paddle_webhook_events where subject > $1 order by subject limit $2";
    sql(next).bind(after).bind(limit).all(db).await
}
