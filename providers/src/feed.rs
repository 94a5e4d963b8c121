//! A provider's record of the events that it has sent.

use async_trait::async_trait;

use crate::api::{ApiError, EventBody, Result};

/// One reading of such a record. How it is paged, and how much of it must be read twice, is the provider's business.
#[async_trait]
pub trait Feed: Send + Sync {
    /// Tells it from the others, if the provider has several. Each has its own cursor, and fails by itself.
    fn name(&self) -> Option<&str> {
        None
    }

    /// Before the first page: goes on from the cursor of an earlier reading. False if that one saw other events, as
    /// with another API key, so that this one starts afresh.
    fn resume(&mut self, cursor: &str) -> bool;

    /// `None` once it has been read to its end.
    async fn next_page(&mut self) -> Result<Option<FeedPage>>;

    /// Whether it can be read, at the cost of one request. Gives what was seen.
    async fn check(&self) -> Result<String> {
        Err(ApiError::Unsupported)
    }
}

#[derive(Default)]
pub struct FeedPage {
    pub events: Vec<EventBody>,
    /// Where a later reading may start, once these events are stored.
    pub cursor: Option<String>,
    /// What was left out, and why.
    pub warnings: Vec<String>,
}
