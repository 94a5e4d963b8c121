//! All that the list shows, in one read.

use serde::{Deserialize, Serialize};
use wire::{Bar, DeliveryPage, Explanation, Filter, Status};

use crate::{pages::settings::setup::Checklist, prelude::*};

#[derive(Clone, Serialize, Deserialize)]
pub struct List {
    /// The filter that `found` and `bars` answer.
    pub query: String,
    /// Where the log ended just before `found` was read: the live tail starts there.
    pub position: i64,
    pub status: Status,
    /// The primary one comes first.
    pub providers: Vec<billing::ProviderId>,
    pub found: DeliveryPage,
    /// One for each of `found.logs`.
    pub explanations: Vec<Option<Explanation>>,
    pub bars: Vec<Bar>,
    /// Until the first delivery, for someone who can set things up.
    pub checklist: Option<Checklist>,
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
    let (engine, by) = authorize(Right::SupportRead).await?;
    let filter = engine.deliveries.without_unknown_provider(&parse_filter(&query)?);
    let providers = engine.config.providers.all().iter().map(|it| it.id()).collect();
    let position = engine.deliveries.log_position().await?;
    let (status, found) = (engine.deliveries.status().await?, engine.deliveries.list(&filter).await?);
    let explanations = engine.deliveries.explain(&found.logs).await?;
    let bars = chart(&engine, &filter, found.summary.total_logs).await?;
    let is_setting_up = !status.has_deliveries && by.may(Right::Admin);
    let checklist = if is_setting_up { Some(Checklist::read(&engine, status.clone()).await?) } else { None };
    Ok(List { query: filter.to_query(), position, status, providers, found, explanations, bars, checklist })
}

/// Unless the filter says from when, the last month, or as much of it as has traffic.
#[cfg(feature = "ssr")]
async fn chart(engine: &engine::Engine, filter: &Filter, matches: i64) -> Result<Vec<Bar>, Problem> {
    use billing::DAY;

    /// Bars shorter than an hour are counted row by row, which is quick only for so many.
    const MAX_TO_ZOOM_IN_ON: i64 = 10_000;

    let since = |from| Filter { from, ..filter.clone() };
    let month_ago = (filter.to.unwrap_or_else(engine::now) - 30 * DAY).floor(DAY);
    let mut bars = engine.deliveries.chart(&since(filter.from.or(Some(month_ago)))).await?;
    while let Some(from) = late_start(&bars).filter(|_| filter.from.is_none()) {
        if matches > MAX_TO_ZOOM_IN_ON {
            let day_ago = (filter.to.unwrap_or_else(engine::now) - DAY).ceil(billing::HOUR);
            return Ok(engine.deliveries.chart(&since(Some(from.min(day_ago)))).await?);
        }
        bars = engine.deliveries.chart(&since(Some(from))).await?;
    }
    Ok(bars)
}

#[cfg(feature = "ssr")]
pub fn parse_filter(query: &str) -> Result<Filter, Problem> {
    let filter = Filter::parse(query).map_err(|unreadable| Problem::new(400, unreadable))?;
    let unwrapped = |q: &String| typed::mailbox(q).map_or_else(|| q.clone(), |(_, address)| address);
    Ok(Filter { q: filter.q.iter().map(unwrapped).collect(), ..filter })
}

/// Where the traffic starts, if all of it is squeezed into the chart's last quarter, as on a first day.
#[cfg(feature = "ssr")]
fn late_start(bars: &[Bar]) -> Option<billing::Time> {
    let (index, first) = bars.iter().enumerate().find(|(_, bar)| bar.accepted + bar.failed + bar.rejected > 0)?;
    (index * 4 > bars.len() * 3 && first.to - first.from >= billing::MINUTE).then_some(first.from)
}
