//! From an address to the data of its page.

use billing::{MINUTE, Time, access::Lookup};
use engine::{Caller, Engine};
use wire::{Bar, Filter};

use crate::{
    Problem, Reply, Screen,
    fields::Fields,
    pages::{Page, deliveries::List},
    routes::{self, *},
};

/// Bars shorter than an hour are counted row by row, which is quick only for so many.
const MOST_TO_ZOOM_IN_ON: i64 = 10_000;

pub fn no_such_page() -> Problem {
    Problem::new(404, "There is no page at this address.")
}

pub async fn screen(engine: &Engine, by: &Caller, address: &str) -> Reply {
    let (path, query) = routes::split(address);
    let page = match path.trim_end_matches('/') {
        super::ROOT => return Reply::Go(DELIVERIES.to_owned()),
        SETTINGS => return Reply::Go(APPS.to_owned()),
        path => page(engine, path, query).await.unwrap_or_else(Page::Problem),
    };
    if let Some(elsewhere) = shortcut(engine, &page).await {
        return Reply::Go(elsewhere);
    }
    Reply::Show(Box::new(Screen::new(Some(by.name().to_owned()), page)))
}

async fn page(engine: &Engine, path: &str, query: &str) -> Result<Page, Problem> {
    let given = Fields::parse(query.as_bytes());
    Ok(match path {
        DELIVERIES => deliveries(engine, &filter(query)?).await?,
        ACCOUNTS => account(engine, &given).await?,
        RECOVERY => Page::Recovery(engine.sync_status().await?, given),
        CHANNELS => Page::Channels(engine.channels().await?, engine.config.environment()),
        APPS => Page::Apps(engine.apps().await?),
        ORGS => Page::Orgs(given.text("org"), engine.org_page(&given.text("org"), given.page()).await?),
        USERS => Page::Users(engine.users().await?),
        KEYS => Page::Keys(engine.keys().await?),
        PASSWORD => Page::Password,
        AUDIT => Page::Audit(engine.audit(given.page()).await?),
        _ => match path.rsplit_once('/') {
            Some((DELIVERIES, id)) => Page::Delivery(Box::new(engine.delivery(id).await?)),
            Some((CHANNELS, id)) => {
                Page::Channel(Box::new(engine.channel(id).await?), engine.messages(id, given.page()).await?)
            }
            _ => return Err(no_such_page()),
        },
    })
}

pub fn filter(query: &str) -> Result<Filter, Problem> {
    Filter::parse(query).map_err(|unreadable| Problem::new(400, unreadable))
}

async fn deliveries(engine: &Engine, filter: &Filter) -> Result<Page, Problem> {
    let position = engine.log_position().await?;
    let (status, found) = (engine.status().await?, engine.deliveries(filter).await?);
    let mut bars = engine.chart(filter).await?;
    if filter.from.is_none() && found.summary.total_logs <= MOST_TO_ZOOM_IN_ON {
        while let Some(from) = late_start(&bars) {
            bars = engine.chart(&Filter { from: Some(from), ..filter.clone() }).await?;
        }
    }
    Ok(Page::Deliveries(Box::new(List { query: filter.to_query(), position, status, found, bars })))
}

/// Where the traffic starts, if all of it is squeezed into the chart's last quarter, as on a first day.
fn late_start(bars: &[Bar]) -> Option<Time> {
    let (index, first) = bars.iter().enumerate().find(|(_, bar)| bar.accepted + bar.failed + bar.rejected > 0)?;
    (index * 4 > bars.len() * 3 && first.to - first.from >= MINUTE).then_some(first.from)
}

async fn account(engine: &Engine, given: &Fields) -> Result<Page, Problem> {
    // Ids are opaque, so they are not trimmed.
    let id = |field: &str| Some(given.get(field).filter(|id| !id.is_empty())?.replace('\0', "\u{fffd}"));
    let Some(lookup) = Lookup::FIELDS.iter().find_map(|field| Lookup::new(field, &id(field)?)) else {
        let wanted = given.text("find");
        let found = if wanted.is_empty() { Vec::new() } else { engine.find_accounts(&wanted).await? };
        return Ok(Page::Find(wanted, found));
    };
    let unreadable = || Problem::new(400, "at must be a time such as 2026-05-02T16:07:49Z, or a date.");
    let at = given.optional("at").map(|at| Time::parse_typed(&at).ok_or_else(unreadable)).transpose()?;
    Ok(Page::Account(Box::new(engine.account(&lookup, at, given.page()).await?), at))
}

/// Saves a click when a search has one answer: an account, or else the deliveries that name it.
async fn shortcut(engine: &Engine, page: &Page) -> Option<String> {
    let Page::Find(wanted, found) = page else { return None };
    match found.as_slice() {
        [only] => Some(routes::account(only)),
        [] if !wanted.is_empty() => {
            let naming = Filter { q: Some(wanted.clone()), limit: 1, ..Filter::default() };
            engine.deliveries(&naming).await.ok()?.logs.first().map(|_| deliveries_naming(wanted))
        }
        _ => None,
    }
}
