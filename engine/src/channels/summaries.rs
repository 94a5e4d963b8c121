//! What a channel's messages were about, so that one can be told from another.

use std::collections::HashMap;

use billing::access::Lookup;
use providers::json;
use store::{channels::messages, ledger, ledger::hashes, standings};

use super::{
    Channels,
    content::{self, Note, Setting},
};
use crate::Result;

pub struct MessageSummary {
    pub title: String,
    /// An alert's cause, an event's amount, or why an app is locked.
    pub detail: Option<String>,
    pub account: Option<Lookup>,
    /// The buyer's, as the account has them now.
    pub name: Option<String>,
    pub email: Option<String>,
}

impl Channels {
    /// By the message's id.
    pub async fn summaries(&self, ids: Vec<String>) -> Result<HashMap<String, MessageSummary>> {
        let contents = messages::contents(&self.db, ids).await?;
        let keys = contents.iter().filter_map(|it| it.event_key.clone()).collect();
        let events = ledger::get_many(&self.db, &self.config.providers, keys).await?;
        let (setting, of_samples) = (Setting::load(&self.loader).await?, Setting::default());
        let note = |it: messages::Content| {
            let event = events.iter().find(|stored| Some(&stored.event.key) == it.event_key.as_ref());
            let data = event.map(|stored| json::decode(&stored.body).into_owned()).or(it.data).unwrap_or_default();
            let note =
                content::note(&it.event_type, &data, &self.config, if it.is_sample { &of_samples } else { &setting });
            (
                it.id,
                if it.is_sample {
                    Note { title: format!("Test: {}", note.title), account: None, ..note }
                } else {
                    note
                },
            )
        };
        let notes: Vec<_> = contents.into_iter().map(note).collect();
        let accounts = notes.iter().filter_map(|(_, note)| note.account.as_ref()).map(hashes::of_lookup);
        let standings = standings::documents(&self.db, accounts.collect()).await?;
        let summary = |Note { title, lines, account, .. }| {
            let standing = account.as_ref().and_then(|it| standings.get(&hashes::of_lookup(it)));
            let line = |wanted: &[&str]| lines.iter().find(|(label, _)| wanted.contains(label)).map(|it| it.1.clone());
            MessageSummary {
                title,
                detail: line(&["Cause", "Amount", "Locked"]),
                account,
                name: standing.and_then(|it| it.name.clone()),
                email: standing.and_then(|it| it.email.clone()).or_else(|| line(&["Buyer"])),
            }
        };
        Ok(notes.into_iter().map(|(id, note)| (id, summary(note))).collect())
    }
}
