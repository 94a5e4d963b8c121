//! All that the list shows, in one read.

use serde::{Deserialize, Serialize};
use wire::{Bar, DeliveryPage, Filter, Status};

use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct List {
    /// The filter that `found` and `bars` answer.
    pub query: String,
    /// Where the log ended just before `found` was read: the live tail starts there.
    pub position: i64,
    pub status: Status,
    pub found: DeliveryPage,
    pub bars: Vec<Bar>,
}

impl List {
    /// Its filter, from the first page.
    pub fn filter(&self) -> Filter {
        Filter { page: 1, ..Filter::parse(&self.query).unwrap_or_default() }
    }
}

/// `query` is a [`Filter`], as the address and the API write it.
#[server(prefix = "/console", endpoint = "deliveries", input = GetUrl)]
pub async fn read_deliveries(query: String) -> Result<List, Problem> {
    /// Bars shorter than an hour are counted row by row, which is quick only for so many.
    const MOST_TO_ZOOM_IN_ON: i64 = 10_000;

    let (engine, _) = authorize(Right::Read).await?;
    let filter = parse_filter(&query)?;
    let position = engine.log_position().await?;
    let (status, found) = (engine.status().await?, engine.deliveries(&filter).await?);
    let mut bars = engine.chart(&filter).await?;
    if filter.from.is_none() && found.summary.total_logs <= MOST_TO_ZOOM_IN_ON {
        while let Some(from) = late_start(&bars) {
            bars = engine.chart(&Filter { from: Some(from), ..filter.clone() }).await?;
        }
    }
    Ok(List { query: filter.to_query(), position, status, found, bars })
}

#[cfg(feature = "ssr")]
pub fn parse_filter(query: &str) -> Result<Filter, Problem> {
    Filter::parse(query).map_err(|unreadable| Problem::new(400, unreadable))
}

/// Where the traffic starts, if all of it is squeezed into the chart's last quarter, as on a first day.
#[cfg(feature = "ssr")]
fn late_start(bars: &[Bar]) -> Option<billing::Time> {
    let (index, first) = bars.iter().enumerate().find(|(_, bar)| bar.accepted + bar.failed + bar.rejected > 0)?;
    (index * 4 > bars.len() * 3 && first.to - first.from >= billing::MINUTE).then_some(first.from)
}
