//! Paddle's list of events. A cursor is an event's id.

use std::collections::VecDeque;

use async_trait::async_trait;
use billing::{MINUTE, Time};

use super::{client::Client, lists::List};
use crate::{
    Feed, FeedPage,
    api::{Purpose, Result},
    json::Object,
};

/// Paddle doesn't promise that events appear in id order, so the cursor stays this far behind, in both measures.
const OVERLAP_EVENTS: usize = 100;
const OVERLAP_TIME: i64 = 15 * MINUTE;

pub(super) struct Events<'a> {
    client: &'a Client,
    after: Option<String>,
    has_ended: bool,
    /// The id and the time of each event that has been read, and that the cursor has not passed.
    overlap: VecDeque<(Option<String>, Option<Time>)>,
    settled_before: Time,
}

impl<'a> Events<'a> {
    pub fn new(client: &'a Client, now: Time) -> Self {
        Self { client, after: None, has_ended: false, overlap: VecDeque::new(), settled_before: now - OVERLAP_TIME }
    }

    fn advance_cursor(&mut self) -> Option<String> {
        let mut cursor = None;
        while self.overlap.len() > OVERLAP_EVENTS
            && self.overlap.front().is_some_and(|(_, at)| at.is_none_or(|at| at < self.settled_before))
        {
            cursor = self.overlap.pop_front().and_then(|(id, _)| id).or(cursor);
        }
        cursor
    }
}

#[async_trait]
impl Feed for Events<'_> {
    fn resume(&mut self, cursor: &str) -> bool {
        self.after = Some(cursor.to_owned());
        true
    }

    async fn next_page(&mut self) -> Result<Option<FeedPage>> {
        if self.has_ended {
            return Ok(None);
        }
        let page = self.client.page(List::EVENTS, self.after.as_deref(), Purpose::Sync).await?;
        (self.has_ended, self.after) = (page.next.is_none(), page.next);
        let fields = page.items.iter().map(|event| Object::parse(event.get()).unwrap_or_default());
        self.overlap.extend(fields.map(|event| (event.text("event_id"), event.get("occurred_at").time())));
        let events = page.items.iter().map(|event| event.get().into()).collect();
        Ok(Some(FeedPage { events, cursor: self.advance_cursor(), warnings: Vec::new() }))
    }
}
