//! Access given by hand. Making, changing and revoking a grant are entries in the ledger.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use billing::{
    Time,
    access::{Lookup, Reason},
    catalog::App,
    fact::{About, Fact},
    normal_email,
    own_entry::GrantEntry as LedgerGrant,
    plan::PlanKind,
};
use store::{
    Conn, Db, IdHash, WriteTx,
    auth::audit,
    changes::ChangeKind,
    ledger,
    ledger::{Entry, hashes},
    new_id,
};
use wire::{Grant, GrantEntry, GrantPage, Written};

use crate::{Config, Error, OnProgress, Result, auth::Caller, loader::Loader, now, text};

/// Rows that one transaction writes.
const BATCH_SIZE: usize = 250;
const PAGE: usize = 500;

/// What a grant gives, and to whom.
#[derive(Clone, PartialEq)]
pub struct Terms {
    pub(super) id: String,
    pub(super) holder: Option<Lookup>,
    app_key: String,
    plan: Option<String>,
    quantity: u32,
    stacks: bool,
    ends_at: Option<Time>,
    reason: String,
}

impl Terms {
    /// Or were, until an erasure took the reason, and perhaps the email, out of them.
    fn are(&self, other: &Self) -> bool {
        if self.reason != LedgerGrant::ERASED {
            return self == other;
        }
        let holder = self.holder.clone().or_else(|| other.holder.clone());
        Self { holder, reason: other.reason.clone(), ..self.clone() } == *other
    }

    /// Whether both give the same account the same plan.
    pub(crate) fn is_of_the_same(&self, other: &Self) -> bool {
        (&self.holder, &self.app_key, &self.plan) == (&other.holder, &other.app_key, &other.plan)
    }
}

pub(crate) fn checked(apps: &[App], id: &str, entry: &GrantEntry) -> Result<Terms> {
    let given = |field, value: &Option<String>| text::optional(field, value.as_deref());
    let holder = match (given("org_id", &entry.org_id)?, given("email", &entry.email)?) {
        (Some(org_id), None) => Lookup::Org(org_id),
        (None, Some(email)) => Lookup::Email(text::email("email", &email)?),
        _ => return Err(Error::invalid("Give exactly one of org_id and email.")),
    };
    let app_key = text::required("app_key", &entry.app_key)?;
    let Some(app) = apps.iter().find(|app| app.app_key == app_key) else {
        return Err(Error::invalid(format!("app_key {app_key} is not in the catalog. Add the app first.")));
    };
    let plan = given("plan", &entry.plan)?;
    let grantable: Vec<_> =
        app.plans.iter().filter(|it| it.kind != PlanKind::Free).map(|it| it.plan_key.as_str()).collect();
    let choices = if grantable.is_empty() { "none".to_owned() } else { grantable.join(", ") };
    match &plan {
        Some(plan) if !grantable.contains(&plan.as_str()) => {
            return Err(Error::invalid(format!(
                "plan {plan} is no paid plan or add-on of {app_key}, which has {choices}."
            )));
        }
        None if app.has_paid_plans() => {
            return Err(Error::invalid(format!("plan is required, as {app_key} has {choices}.")));
        }
        _ => {}
    }
    Ok(Terms {
        id: text::required("id", id)?,
        holder: Some(holder),
        app_key,
        plan,
        quantity: text::units("quantity", entry.quantity.unwrap_or(1))?,
        stacks: entry.stacks.unwrap_or(true),
        ends_at: entry.ends_at,
        reason: text::note("reason", &entry.reason)?,
    })
}

/// One entry of the ledger.
struct Past {
    terms: Terms,
    at: Time,
    author: String,
    is_revoked: bool,
}

/// Each grant's entries, oldest first.
fn histories<'a>(facts: impl IntoIterator<Item = &'a Fact>) -> BTreeMap<String, Vec<Past>> {
    let mut facts: Vec<_> = facts.into_iter().filter(|fact| matches!(fact.about, About::Grant(_))).collect();
    facts.sort_by(|a, b| a.order().cmp(&b.order()));
    let mut histories = BTreeMap::<_, Vec<_>>::new();
    for fact in facts {
        let About::Grant(it) = fact.about.clone() else { continue };
        let holder = fact.claims.owner.clone().map(Lookup::Org).or_else(|| fact.email.clone().map(Lookup::Email));
        let terms = Terms {
            id: it.id.clone(),
            holder,
            app_key: it.app_key,
            plan: it.plan,
            quantity: it.quantity,
            stacks: it.stacks,
            ends_at: it.ends_at,
            reason: it.reason,
        };
        histories.entry(it.id).or_default().push(Past {
            terms,
            at: fact.occurred_at,
            author: it.author,
            is_revoked: it.revoked,
        });
    }
    histories
}

fn org_and_email(holder: Option<Lookup>) -> (Option<String>, Option<String>) {
    match holder {
        Some(Lookup::Email(email)) => (None, Some(email)),
        holder => (holder.map(|it| it.value().to_owned()), None),
    }
}

/// The grants among `facts`, as they are at `time`. With a `holder`, only theirs.
pub(super) fn current(facts: &[Fact], holder: Option<&Lookup>, time: Time) -> Vec<Grant> {
    let grants = histories(facts).into_values().filter_map(|mut history| {
        let created_at = history.first()?.at;
        let Past { terms, at, author, is_revoked } =
            history.pop().filter(|it| holder.is_none() || it.terms.holder.as_ref() == holder)?;
        let status = match terms.ends_at {
            _ if is_revoked || terms.holder.is_none() => Reason::Revoked,
            Some(end) if end <= time => Reason::Expired,
            _ => Reason::Granted,
        };
        let Terms { id, holder, app_key, plan, quantity, stacks, ends_at, reason } = terms;
        let (org_id, email) = org_and_email(holder);
        Some(Grant {
            id,
            org_id,
            email,
            app_key,
            plan,
            quantity,
            stacks,
            ends_at,
            reason,
            status,
            author,
            created_at,
            updated_at: at,
        })
    });
    grants.collect()
}

pub struct Grants {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
}

impl Grants {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>) -> Self {
        Self { db, config, loader }
    }

    /// Those of these orgs and emails; with neither, a page of them all.
    pub async fn list(&self, org_ids: &[String], emails: &[String], after: Option<&str>) -> Result<GrantPage> {
        let orgs = org_ids.iter().map(|id| Lookup::Org(id.trim().to_owned()));
        let holders: BTreeSet<_> = orgs.chain(emails.iter().map(|email| Lookup::Email(normal_email(email)))).collect();
        if !holders.is_empty() {
            let mut grants = Vec::new();
            for holder in &holders {
                grants.extend(current(&self.loader.load(holder).await?.facts, Some(holder), self.config.clock.now()));
            }
            return Ok(GrantPage { grants, next: None });
        }
        let after = after
            .map_or(Ok(IdHash::MIN), |text| text.parse().map(IdHash))
            .map_err(|_| Error::invalid("after is not the `next` of a page."))?;
        let subjects = ledger::grant_subjects_after(&self.db, after, PAGE).await?;
        let next = subjects.last().filter(|_| subjects.len() == PAGE).map(|last| last.0.to_string());
        Ok(GrantPage {
            grants: current(
                &self.facts_of(&mut self.db.look_up().await?, subjects).await?,
                None,
                self.config.clock.now(),
            ),
            next,
        })
    }

    pub async fn get(&self, id: &str) -> Result<Grant> {
        let facts = self.facts_of(&mut self.db.look_up().await?, vec![hashes::id(id)]).await?;
        current(&facts, None, self.config.clock.now())
            .into_iter()
            .find(|it| it.id == id)
            .ok_or_else(|| Error::no_such("grant"))
    }

    /// Putting what is there already changes nothing, so a retry is harmless.
    pub async fn put(&self, by: &Caller, id: &str, entry: GrantEntry) -> Result<Grant> {
        let terms = checked(&self.loader.apps().await?, id, &entry)?;
        self.change_grant(by, &terms.id, |last| match last {
            Some(last) if last.terms == terms && !last.is_revoked => Ok(None),
            _ => Ok(Some((if last.is_some() { LedgerGrant::CHANGED } else { LedgerGrant::CREATED }, terms.clone()))),
        })
        .await?;
        self.get(&terms.id).await
    }

    pub async fn revoke(&self, by: &Caller, id: &str) -> Result<()> {
        self.change_grant(by, id, |last| {
            let last = last.ok_or_else(|| Error::no_such("grant"))?;
            Ok((!last.is_revoked).then(|| (LedgerGrant::REVOKED, last.terms.clone())))
        })
        .await
    }

    /// No id may be among them twice. A row that was ever a grant's terms is passed over, so that importing a file
    /// again undoes nothing that was done since. If it is cut off, running it again finishes it. Also gives how many
    /// of the rows passed over differ from their grants today. With `overwrite`, those are written too.
    pub async fn import(
        &self,
        by: &Caller,
        all: &mut (dyn Iterator<Item = Terms> + Send),
        dry_run: bool,
        overwrite: bool,
        progress: OnProgress<'_>,
    ) -> Result<(Written, u64)> {
        let (mut written, mut outdated) = (Written::default(), 0);
        while let some @ [_, ..] = &all.take(BATCH_SIZE).collect::<Vec<_>>()[..] {
            let subjects = some.iter().map(|it| hashes::id(&it.id)).collect();
            let mut tx = if dry_run { None } else { Some(self.db.lock().await?) };
            let histories = histories(&match &mut tx {
                Some(tx) => self.facts_of(tx, subjects).await?,
                None => self.facts_of(&mut self.db.look_up().await?, subjects).await?,
            });
            let mut entries = Vec::new();
            for terms in some {
                let history = histories.get(&terms.id).map_or(&[][..], Vec::as_slice);
                let is_current = history.last().is_some_and(|last| last.terms.are(terms) && !last.is_revoked);
                let was_ever = || history.iter().any(|past| past.terms.are(terms));
                let (event_type, count) = match history {
                    [] => (Some(LedgerGrant::CREATED), &mut written.created),
                    _ if is_current || !overwrite && was_ever() => (None, &mut written.unchanged),
                    _ => (Some(LedgerGrant::CHANGED), &mut written.changed),
                };
                *count += 1;
                outdated += u64::from(event_type.is_none() && !is_current);
                entries.extend(
                    event_type
                        .filter(|_| !dry_run)
                        .map(|it| entry(by, it, terms.clone(), history.last(), self.config.clock.now()))
                        .transpose()?,
                );
            }
            if let Some(mut tx) = tx.filter(|_| !entries.is_empty()) {
                append(&mut tx, &entries, ChangeKind::Import).await?;
                tx.commit().await?;
            }
            progress("Writing grants", (written.created + written.changed + written.unchanged).unsigned_abs());
        }
        if !dry_run && written.created + written.changed > 0 {
            let detail = format!("{} created, {} changed", written.created, written.changed);
            audit::record(&self.db, by.name(), "grant.import", "grants", Some(detail)).await?;
        }
        Ok((written, outdated))
    }

    /// `decide` is given the grant's last entry, and gives the type and terms of the next, if there is to be one.
    async fn change_grant(
        &self,
        by: &Caller,
        id: &str,
        decide: impl FnOnce(Option<&Past>) -> Result<Option<(&'static str, Terms)>>,
    ) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let history = histories(&self.facts_of(&mut tx, vec![hashes::id(id)]).await?).remove(id).unwrap_or_default();
        let Some((event_type, terms)) = decide(history.last())? else { return Ok(()) };
        // Not the holder or the reason, which the audit trail would keep past an erasure.
        let detail =
            terms.plan.as_ref().map_or_else(|| terms.app_key.clone(), |plan| format!("{}/{plan}", terms.app_key));
        append(&mut tx, &[entry(by, event_type, terms, history.last(), self.config.clock.now())?], ChangeKind::Live)
            .await?;
        audit::record(
            &mut tx,
            by.name(),
            if event_type == LedgerGrant::REVOKED { "grant.revoke" } else { "grant.put" },
            id,
            Some(detail),
        )
        .await?;
        tx.commit().await?;
        Ok(())
    }

    async fn facts_of(&self, conn: &mut Conn, subjects: Vec<IdHash>) -> Result<Vec<Fact>> {
        Ok(ledger::facts_of(conn, &self.config.providers, subjects).await?.into_iter().map(|(fact, _)| fact).collect())
    }
}

fn entry(by: &Caller, event_type: &str, terms: Terms, last: Option<&Past>, billing_now: Time) -> Result<Entry> {
    let (org_id, email) = org_and_email(terms.holder);
    let entry = LedgerGrant {
        event_id: format!("grant_{}", new_id()),
        event_type: event_type.to_owned(),
        // To the millisecond, as times are shown. The last entry may be of a node whose clock is ahead.
        occurred_at: billing_now.floor(1000).max(last.map_or(Time::MIN, |last| last.at + 1)).micros(),
        grant_id: terms.id,
        org_id,
        email,
        app_key: terms.app_key,
        plan: terms.plan,
        quantity: terms.quantity,
        ends_at: terms.ends_at.map(Time::micros),
        reason: terms.reason,
        author: by.name().to_owned(),
        stacks: Some(terms.stacks),
    };
    let body = serde_json::to_vec(&entry).map_err(Error::internal)?;
    Ok(Entry::new(&entry.event(), &body, None)?)
}

async fn append(tx: &mut WriteTx, entries: &[Entry], kind: ChangeKind) -> Result<()> {
    let entries: Vec<_> = entries.iter().map(|entry| (entry, kind)).collect();
    // No setting bears on how a grant is parsed, so it is never stale.
    ledger::append(tx, &entries, false, now()).await?;
    Ok(())
}
