//! One store's deliveries, oldest first. Waffo publishes neither their order nor a way to page them, so a window of time
//! is halved until Waffo lists as many as it counts. A cursor is a fingerprint and a time.

use std::{collections::HashSet, ops::Range};

use async_trait::async_trait;
use billing::{DAY, HOUR, SECOND, Time};

use super::{
    WaffoApi,
    deliveries::{Delivery, Listing},
};
use crate::{
    Feed, FeedPage,
    api::{ApiError, Result},
    json::Object,
    waffo::{PROFILE, signature::Mode},
};

/// A delivery may be listed only once its retries are over, and the clocks may differ.
const OVERLAP: i64 = 2 * HOUR;
/// The finest time that the filter is given.
const MILLISECOND: i64 = SECOND / 1000;
const CHECKED_DAYS: i64 = 30;

pub(super) struct StoreFeed<'a> {
    api: &'a WaffoApi,
    store_id: &'a str,
    now: Time,
    full: bool,
    /// Those that are still to be read. The oldest is last.
    windows: Vec<Range<Time>>,
    /// The most that one reply has listed. A reply with fewer was not cut short by a limit.
    longest_listing: usize,
    /// Why the first window that stayed incomplete did. The later ones are read too, but the cursor stays before it.
    gap: Option<String>,
    listed_in_gaps: HashSet<String>,
}

impl<'a> StoreFeed<'a> {
    pub fn new(api: &'a WaffoApi, store_id: &'a str, now: Time, full: bool) -> Self {
        let now = now.floor(MILLISECOND);
        let windows = Vec::from([Time::default()..now + OVERLAP]);
        Self { api, store_id, now, full, windows, longest_listing: 0, gap: None, listed_in_gaps: HashSet::new() }
    }

    /// Puts its halves in its place, if they may show more than it did.
    fn split(&mut self, window: &Range<Time>, listed: usize) -> bool {
        let middle = (window.start + (window.end - window.start) / 2).floor(MILLISECOND);
        // After one gap, there is no need to track down every further row that is counted and never listed.
        let may_help = middle > window.start && (self.gap.is_none() || listed >= self.longest_listing.max(1));
        if may_help {
            self.windows.extend([middle..window.end, window.start..middle]);
        }
        may_help
    }

    fn note_gap(&mut self, window: &Range<Time>, listing: &Listing) {
        let ids: Vec<_> = listing.deliveries.iter().filter_map(|delivery| delivery.id.clone()).collect();
        // The same rows in two windows: the filter has no effect, and halving would never end.
        let listed = listing.deliveries.len();
        let cannot_tell = ids.is_empty() && listed > 0 && listing.count > Some(listed);
        if cannot_tell || ids.iter().any(|id| self.listed_in_gaps.contains(id)) {
            self.windows.clear();
        }
        self.listed_in_gaps.extend(ids);
        let (store_id, since) = (self.store_id, window.start);
        let count = listing.count.map_or("an unknown number of".into(), |count| count.to_string());
        let words = listing.errors.as_ref().map(|words| format!(" It said: {words}.")).unwrap_or_default();
        self.gap.get_or_insert(format!(
            "Waffo listed {listed} of {count} deliveries of {store_id} from {since}, so events may be missing.{words}"
        ));
    }

    fn page(&self, deliveries: Vec<Delivery>) -> FeedPage {
        // An event has a delivery for each webhook that it went to.
        let (mut read, mut unreadable) = (HashSet::new(), HashSet::new());
        let (mut page, mut refused) = (FeedPage::default(), 0);
        for Delivery { event, envelope, .. } in deliveries {
            let Some(envelope) = envelope else {
                let is_needed = event.0.as_deref().is_none_or(|name| PROFILE.needed_events.contains(&name));
                unreadable.extend(is_needed.then_some(event));
                continue;
            };
            let fields = Object::parse(&envelope).unwrap_or_default();
            let mode = Mode::of(&fields);
            if !read.insert(((fields.text("eventType"), fields.text("eventId")), mode)) {
                continue;
            }
            match self.api.refused_mode == Some(mode) {
                true => refused += 1,
                false => page.events.push(envelope.into_bytes()),
            }
        }
        read.iter().for_each(|(event, _)| drop(unreadable.take(event)));
        let store_id = self.store_id;
        if let (1.., Some(mode)) = (refused, self.api.refused_mode) {
            let setting = mode.public_key_setting();
            page.warnings
                .push(format!("Waffo's events of {store_id} were left out, as {setting} is not set: {refused}."));
        }
        if let count @ 1.. = unreadable.len() {
            page.warnings.push(format!("Waffo listed events of {store_id} without a readable payload: {count}."));
        }
        page
    }
}

#[async_trait]
impl Feed for StoreFeed<'_> {
    fn name(&self) -> Option<&str> {
        Some(self.store_id)
    }

    fn resume(&mut self, cursor: &str) -> bool {
        let Some(start) = cursor.strip_prefix(&self.api.fingerprint).and_then(Time::parse) else { return false };
        // One that a fast clock wrote has passed deliveries that were yet to be made.
        if !self.full && start <= self.now {
            self.windows = Vec::from([start..self.now + OVERLAP]);
        }
        true
    }

    async fn next_page(&mut self) -> Result<Option<FeedPage>> {
        while let Some(window) = self.windows.pop() {
            let listing = self.api.client.deliveries(self.store_id, &window).await?;
            let listed = listing.deliveries.len();
            self.longest_listing = self.longest_listing.max(listed);
            if listing.count.is_some_and(|count| listed < count) && self.split(&window, listed) {
                continue;
            }
            if listing.count.is_none_or(|count| listed < count) || listing.errors.is_some() {
                self.note_gap(&window, &listing);
            }
            let read_until = window.end.min(self.now - OVERLAP);
            let cursor = self.gap.is_none().then(|| format!("{} {read_until}", self.api.fingerprint));
            return Ok(Some(FeedPage { cursor, ..self.page(listing.deliveries) }));
        }
        self.gap.take().map_or(Ok(None), |gap| Err(ApiError::BadReply(gap)))
    }

    async fn check(&self) -> Result<String> {
        let recently = self.now - CHECKED_DAYS * DAY..self.now + OVERLAP;
        let Listing { deliveries, count, errors } = self.api.client.deliveries(self.store_id, &recently).await?;
        let page = self.page(deliveries);
        match (errors, count) {
            (Some(words), _) => Err(format!("Waffo said: {words}.")),
            (_, None) => Err("Waffo did not count them.".to_owned()),
            _ if page.events.is_empty() && !page.warnings.is_empty() => Err(page.warnings.join(" ")),
            (_, Some(count)) => Ok(format!("the key reads them, and the last {CHECKED_DAYS} days had {count}")),
        }
        .map_err(ApiError::BadReply)
    }
}
