//! Finds people by any email or name that they ever had, whether or not they bought anything.

use std::collections::BTreeSet;

use billing::{ProviderId, clip, fact::Fact};

use super::hashes;
use crate::{
    IdHash, Result,
    db::{Db, sql},
    fold_name,
    folding::has_words,
};

/// PostgreSQL indexes no more than 2,700 bytes.
const MAX_BYTES: usize = 600;

/// What the column `buyer` holds for a fact.
pub fn searched(fact: &Fact) -> Option<String> {
    let names: Vec<_> = [&fact.email, &fact.name].into_iter().filter_map(Option::as_deref).collect();
    let text = (fact.provider != ProviderId::MANUAL && !names.is_empty()).then(|| fold_name(&names.join("\n")))?;
    Some(clip(&text, MAX_BYTES).to_owned())
}

/// Some of the subjects that have an event with all the words of `text`.
pub async fn subjects_named(db: &Db, text: &str, limit: usize) -> Result<Vec<IdHash>> {
    let named = sql("select distinct subject + 0 from paddle_webhook_events where buyer is not null and");
    has_words(named, "buyer", text).then_with(" limit ?", limit).all(db).await
}

/// Whether a business has had one of these as a contact, even if another's erasure has since taken all its contacts.
pub async fn is_a_contact(db: &Db, emails: &BTreeSet<String>) -> Result<bool> {
    let contacts: Vec<_> = emails.iter().map(|email| hashes::contact(email)).collect();
    let edge = sql("select target from edges where source").among(contacts).then(" limit 1");
    Ok(edge.first::<IdHash>(db).await?.is_some())
}
