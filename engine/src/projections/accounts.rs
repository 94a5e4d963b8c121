//! An account's answer, computed from the ledger when it is asked for.

use billing::{
    Time,
    access::{Access, Clock, Lookup},
    fact::Fact,
};

use crate::{
    Result,
    context::Context,
    now,
    stores::{
        ledger,
        ledger::{Gathered, names},
    },
};

pub(crate) async fn gather(cx: &Context, lookup: &Lookup) -> Result<Gathered> {
    gather_from(cx, &[names::of_lookup(lookup)], None).await
}

/// `unstored` is gathered around as if it were in the ledger already.
pub(crate) async fn gather_from(cx: &Context, starts: &[i64], unstored: Option<&Fact>) -> Result<Gathered> {
    ledger::gather(&cx.db, starts, unstored).await
}

/// Reflects every event that was answered 200, on any node.
pub(crate) async fn access(cx: &Context, lookup: &Lookup, app_key: Option<&str>, at: Option<Time>) -> Result<Access> {
    let found = gather(cx, lookup).await?;
    let access = found.rules(cx.config.policy).access(&found.facts, lookup, clock(at));
    let is_wanted = |key: Option<&str>| app_key.is_none() || key == app_key;
    Ok(access.entitlements.into_iter().filter(|it| is_wanted(it.app_key.as_deref())).collect())
}

pub(crate) fn clock(at: Option<Time>) -> Clock {
    at.map_or_else(|| Clock::Now(now()), Clock::At)
}
