//! The facts around a page of events.

use std::collections::HashMap;

use billing::{catalog::Link, fact::Fact};

use super::decode_fact;
use crate::{
    Result,
    db::{Db, sql},
};

pub(crate) async fn facts_by_key(db: &Db, keys: Vec<String>) -> Result<HashMap<String, Fact>> {
    let query = sql("select event_id, fact, stale from paddle_webhook_events where event_id").among(keys);
    let rows: Vec<(String, Option<Vec<u8>>, bool)> = query.all(db).await?;
    Ok(rows
        .into_iter()
        .filter_map(|(key, fact, is_stale)| Some((key, decode_fact(fact.as_deref(), is_stale)??)))
        .collect())
}

/// The facts and links of `load`, of `follow` and of what `follow` leads to, or `None` if there are more than `most`
/// or one must be read again.
pub(crate) async fn nearby(
    db: &Db,
    follow: Vec<i64>,
    mut load: Vec<i64>,
    most: usize,
) -> Result<Option<(Vec<Fact>, Vec<Link>)>> {
    type Row = (Option<Vec<u8>>, Option<String>, Option<String>, Option<String>);
    const WANTED: &str = "select subject from wanted";
    load.extend(&follow);
    let rows: Vec<Row> = (sql("with wanted (subject) as (select target from edges where source").among(follow))
        .then(" union all")
        .select_each(load)
        .then(") select fact, null, null, null from paddle_webhook_events where subject")
        .among_rows(WANTED)
        .then(" union all select null, id, org_id, app_key from links where subject")
        .among_rows(WANTED)
        .then(&format!(" limit {}", most + 1))
        .all(db)
        .await?;
    if rows.len() > most {
        return Ok(None);
    }
    let (mut facts, mut links) = (Vec::new(), Vec::new());
    for row in rows {
        match row {
            (Some(fact), ..) => match decode_fact(Some(&fact), false) {
                Some(fact) => facts.extend(fact),
                None => return Ok(None),
            },
            (_, Some(id), Some(org_id), app_key) => links.push(Link { id, org_id, app_key }),
            _ => {}
        }
    }
    Ok(Some((facts, links)))
}
