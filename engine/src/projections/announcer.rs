//! `access.changed`. A digest of each subscription and purchase is kept, and compared again whenever an event or a link
//! touches it, the catalog changes, or its time runs out.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use billing::{
    Time,
    access::{Clock, Entitlement, Lookup, Policy},
};
use serde_json::json;

use crate::{
    Error, Result,
    context::Context,
    db::{Conn, Rows, sql, values},
    now,
    projections::accounts,
    stores::{
        channels::{Listeners, Outbox},
        ledger,
        ledger::{Gathered, names},
        state,
    },
};

/// Where the walk through all subjects has got to; absent when none is under way.
const REVIEW: &str = "access_review";
const BATCH: u32 = 200;

/// Starts a walk through every account. It announces changes to what was known, and learns the rest in silence.
pub(crate) async fn review_all_access(tx: &mut Conn) -> Result<()> {
    if Listeners::load(&mut *tx).await?.watch_access() {
        state::set(&mut *tx, REVIEW, &i64::MIN.to_string()).await?;
    } else {
        // Nothing keeps these current while no channel listens.
        sql("delete from access_known").run(&mut *tx).await?;
        sql("delete from access_pending").run(&mut *tx).await?;
        sql("delete from state where name = $1").bind(REVIEW).run(&mut *tx).await?;
    }
    // Any round that is under way has read the old catalog.
    sql("update counters set access_version = access_version + 1").run(tx).await.map(drop)
}

#[derive(PartialEq)]
struct Known {
    digest: i64,
    /// A [`Lookup`], as JSON.
    account: String,
    recheck_at: Option<Time>,
}

/// A change of the grace days, say, changes access as a change of the catalog does.
pub(crate) async fn review_access_if_policy_changed(cx: &Context) -> Result<()> {
    let Policy { grace, refund_revokes, test_traffic_counts } = cx.config.policy;
    let policy = format!("{grace} {refund_revokes} {test_traffic_counts}");
    if state::get(&cx.db, "policy").await?.as_ref() != Some(&policy) {
        let (mut tx, _) = state::begin_locked(&cx.db, 0).await?;
        review_all_access(&mut tx).await?;
        state::set(&mut tx, "policy", &policy).await?;
        tx.commit().await?;
    }
    Ok(())
}

pub(crate) async fn announce_access(cx: &Context) -> Result<()> {
    while announce_some(cx).await? {}
    Ok(())
}

/// Says whether there was anything to do.
async fn announce_some(cx: &Context) -> Result<bool> {
    let mut conn = cx.db.read().await?;
    let version: i64 = sql("select access_version from counters").one(&mut conn).await?;
    let pending = sql("select seq, subject from access_pending order by seq limit $1").bind(BATCH);
    let (handled, mut subjects): (Vec<i64>, Vec<i64>) = pending.all::<(i64, i64)>(&mut conn).await?.into_iter().unzip();
    let due = sql("select subject from access_known where recheck_at <= $1 limit $2").bind(now()).bind(BATCH);
    subjects.extend(due.all::<i64>(&mut conn).await?);
    let review = state::get(&mut conn, REVIEW).await?;
    drop(conn);
    let mut reviewed_to = None;
    if let Some(after) = &review {
        let next = ledger::subjects_after(&cx.db, after.parse().unwrap_or(i64::MIN), BATCH).await?;
        reviewed_to = next.last().copied();
        subjects.extend(next);
    } else if subjects.is_empty() {
        return Ok(false);
    }

    let found = accounts::gather_from(cx, &subjects, None).await?;
    let (changed, accounts) = compare_with_known(cx, &found).await?;
    let mut announcements = Vec::new();
    for (account, version) in accounts.iter().zip(version + 1..) {
        let account: Lookup = serde_json::from_str(account).map_err(Error::internal)?;
        let mut data = json!(accounts::access(cx, &account, None, None).await?);
        (data["account"], data["version"]) = (json!(account), version.into());
        announcements.push(data.to_string());
    }

    let (mut tx, _) = state::begin_locked(&cx.db, 0).await?;
    let advance = sql("update counters set access_version = access_version + $2 where access_version = $1");
    if advance.bind(version).bind(announcements.len().max(1)).run(&mut tx).await? == 0 {
        // Another node was quicker, and may have seen more.
        return Ok(true);
    }
    let listeners = Listeners::load(&mut tx).await?;
    let mut outbox = Outbox::new(&listeners, now());
    for data in &announcements {
        for listener in listeners.of_access(cx.config.environment()).filter(|it| it.app_key.is_none()) {
            outbox.access_changed(listener, data);
        }
    }
    let queued = outbox.save(&mut tx).await?;
    remember(&mut tx, changed).await?;
    sql("delete from access_pending where seq").among(handled).run(&mut tx).await?;
    match reviewed_to {
        Some(subject) => state::set(&mut tx, REVIEW, &subject.to_string()).await?,
        None => drop(sql("delete from state where name = $1").bind(REVIEW).run(&mut tx).await?),
    }
    tx.commit().await?;
    queued.wake(&cx.signals);
    Ok(true)
}

/// What is to be remembered anew, and the accounts to announce.
async fn compare_with_known(cx: &Context, found: &Gathered) -> Result<(Vec<(i64, Option<Known>)>, BTreeSet<String>)> {
    let subjects: Vec<_> = found.subjects.iter().copied().collect();
    let known = sql("select subject, digest, account, recheck_at from access_known where subject");
    let known = known.among(subjects.clone()).all::<(i64, _, _, _)>(&cx.db).await?.into_iter();
    let known: HashMap<_, _> =
        known.map(|(it, digest, account, recheck_at)| (it, Known { digest, account, recheck_at })).collect();
    // Read after the facts, so that every event among them is either noted here or was compared before.
    let notes = sql("select distinct subject, quiet from access_pending where subject").among(subjects.clone());
    let notes: Vec<(i64, bool)> = notes.all(&cx.db).await?;
    let (live, history) = (touched(found, &notes, false), touched(found, &notes, true));

    let mut holdings = BTreeMap::<i64, Vec<Entitlement>>::new();
    for entitlement in found.rules(cx.config.policy).entitlements(&found.facts, Clock::Now(now())) {
        holdings.entry(names::id(entitlement.holding_id())).or_default().push(entitlement);
    }
    let (mut changed, mut accounts) = (Vec::new(), BTreeSet::new());
    for subject in subjects {
        let (old, new) = (known.get(&subject), holdings.get(&subject).and_then(|it| digest(it)));
        let is_news = live.contains(&subject) || (old.is_some() && !history.contains(&subject));
        if is_news && old.map(|it| it.digest) != new.as_ref().map(|it| it.digest) {
            accounts.extend(old.into_iter().chain(&new).map(|it| it.account.clone()));
        }
        if old != new.as_ref() {
            changed.push((subject, new));
        }
    }
    Ok((changed, accounts))
}

/// The subscriptions and purchases that the live notes, or the quiet ones, bear on.
fn touched(found: &Gathered, notes: &[(i64, bool)], quiet: bool) -> HashSet<i64> {
    let noted: HashSet<_> = notes.iter().filter(|note| note.1 == quiet).map(|note| note.0).collect();
    let mut touched = noted.clone();
    for fact in &found.facts {
        let own = [Some(fact.subject()), fact.subscription_id()].into_iter().flatten().map(names::id);
        if own.clone().chain(fact.customer_id.as_deref().map(names::id)).any(|it| noted.contains(&it)) {
            touched.extend(own);
        }
    }
    touched
}

/// Of one subscription's or purchase's entitlements.
fn digest(entitlements: &[Entitlement]) -> Option<Known> {
    let account = json!(entitlements.first()?.account()).to_string();
    let watched: BTreeSet<_> = entitlements.iter().map(|it| (&it.app_key, it.reason, &it.items)).collect();
    Some(Known {
        digest: names::hash(&account, &json!(watched).to_string()),
        account,
        recheck_at: entitlements.iter().filter_map(|it| it.until).min(),
    })
}

async fn remember(tx: &mut Conn, changed: Vec<(i64, Option<Known>)>) -> Result<()> {
    let subjects: Vec<_> = changed.iter().map(|it| it.0).collect();
    sql("delete from access_known where subject").among(subjects).run(&mut *tx).await?;
    let mut rows = Rows::new("access_known", "subject, digest, account, recheck_at");
    for (subject, known) in changed {
        if let Some(Known { digest, account, recheck_at }) = known {
            rows.push(values![subject, digest, account, recheck_at]);
        }
    }
    rows.insert(tx, "").await
}
