//! The standings that match a filter, in the order of their names.

use std::collections::HashMap;

use billing::findings::FindingKind;
use wire::{StandingCounts, StandingFilter, StandingPage};

use super::{app_hash, class, documents};
use crate::{
    Error, IdHash, Result,
    db::{Conn, Db, Query, sql},
    folding::has_words,
};

/// Up to this many matches are fetched and sorted. More are met soon enough along the index of names.
const FEW: i64 = 5000;

/// Of all accounts, and whether any has an owner.
pub async fn counts(db: &Db) -> Result<(StandingCounts, bool)> {
    let (mut counts, classes) = (StandingCounts::default(), class::all(&mut db.read().await?).await?);
    classes.iter().for_each(|(_, total, class)| class.count_into(&mut counts, &StandingFilter::default(), *total));
    Ok((counts, classes.iter().any(|(.., class)| class.has_owner)))
}

pub async fn page(db: &Db, filter: &StandingFilter) -> Result<StandingPage> {
    let conn = &mut db.snapshot().await?;
    let mut classes = class::all(conn).await?;
    let has_owners = classes.iter().any(|(.., class)| class.has_owner);
    classes.retain(|(.., class)| class.matches(filter));
    let ids: Vec<_> = classes.iter().map(|(id, ..)| *id).collect();
    let (candidates, is_narrowed) =
        (classes.iter().map(|it| it.1).sum::<i64>(), !filter.q.is_empty() || filter.ends_before.is_some());
    // Adding 0 hides a column from its index.
    let class = if candidates <= FEW { "class" } else { "class + 0" };
    let matching = |columns: &str| {
        narrowed(sql(format!("select {columns} from paidup_standings where {class}")).among(ids.clone()), filter)
    };

    // One scan finds a few matches whole. Many are counted, and then met along the index.
    let mut few = None;
    if is_narrowed {
        let some: Vec<(i64, i64)> = matching("id, class").then_with(" limit ?", FEW + 1).all(&mut *conn).await?;
        let mut totals = HashMap::<i64, i64>::new();
        if some.len() as i64 <= FEW {
            some.iter().for_each(|(_, class)| *totals.entry(*class).or_default() += 1);
            few = Some(some.into_iter().map(|(id, _)| id).collect::<Vec<_>>());
        } else {
            totals.extend(matching("class + 0, count(*)").then(" group by 1").all::<(i64, i64)>(&mut *conn).await?);
        }
        classes.iter_mut().for_each(|(id, total, _)| *total = totals.get(id).copied().unwrap_or(0));
    }
    let mut counts = StandingCounts::default();
    classes.iter().filter(|it| it.1 > 0).for_each(|(_, total, class)| class.count_into(&mut counts, filter, *total));
    let total = counts.active + counts.inactive;

    let mut rows = match few {
        Some(ids) => sql("select id from paidup_standings where id").among(ids),
        None => matching("id"),
    };
    if let Some(after) = &filter.after {
        let (sort_key, id) = place_of(conn, after).await?;
        rows = rows.then_with(" and (sort_key, id) > (?", sort_key).then_with(", ?)", id);
    }
    let order = if total <= FEW { " order by substr(sort_key, 1), id" } else { " order by sort_key, id" };
    let size = filter.page_size() as usize;
    let mut rows: Vec<IdHash> = rows.then(order).then_with(" limit ?", size + 1).all(&mut *conn).await?;
    let has_more = rows.len() > size;
    rows.truncate(size);

    let mut found = documents(conn, rows.clone()).await?;
    let mut accounts: Vec<_> = rows.iter().filter_map(|id| found.remove(id)).collect();
    for standing in &mut accounts {
        standing.findings.retain(|it| has_owners || it.kind != FindingKind::NoOwner);
    }
    let next = rows.last().filter(|_| has_more).map(|id| format!("{:016x}", id.0));
    Ok(StandingPage { accounts, total, next, counts, percent_projected: None, behind_since: None })
}

fn narrowed(mut query: Query, filter: &StandingFilter) -> Query {
    if let Some(time) = filter.ends_before {
        query = query
            .then_with(" and id in (select id from standing_ends where ends_at < ?", time)
            .and_one_of("app", filter.app_key.iter().map(|key| app_hash(Some(key))))
            .then(")");
    }
    query.and_any(&filter.q, |query, q| has_words(query, "search", q))
}

/// A cursor is the id of the last row, so that no email is put in an address.
async fn place_of(conn: &mut Conn, cursor: &str) -> Result<(Vec<u8>, i64)> {
    let unknown =
        || Error::invalid("after is not the `next` of a page, or its account was erased. Start again without it.");
    let id = u64::from_str_radix(cursor, 16).map_err(|_| unknown())?.cast_signed();
    sql("select sort_key, id from paidup_standings where id = $1").bind(id).first(conn).await?.ok_or_else(unknown)
}
