//! The log as CSV, a page at a time, so that a slow download holds no connection.

use std::{borrow::Cow, sync::Arc};

use billing::Time;
use futures_util::{Stream, stream};
use tables::inert;
use wire::Filter;

use super::Deliveries;
use crate::{Error, Result};

#[rustfmt::skip]
const FIELDS: [&str; 26] = [
    "id", "received_at", "provider", "route", "event_id", "event_type", "notification_id", "occurred_at", "scope",
    "origin", "signature_status", "handler", "http_status", "error", "processing_error", "diagnosis", "org_id",
    "source_tenant_id", "app_key", "customer_id", "subscription_id", "transaction_id", "duplicate", "test",
    "rescued_as", "sender_address",
];
const PAGE_ROWS: usize = 1000;

enum Place {
    Start,
    After(Time, i64),
    End,
}

impl Deliveries {
    /// Newest first.
    pub fn export_csv(self: &Arc<Self>, filter: Filter) -> impl Stream<Item = Result<Vec<u8>>> + Send + use<> {
        stream::try_unfold((self.clone(), filter, Place::Start), |(this, filter, place)| async move {
            let page = this.csv_page(&filter, place).await?;
            Ok(page.map(|(bytes, next)| (bytes, (this, filter, next))))
        })
    }

    async fn csv_page(&self, filter: &Filter, place: Place) -> Result<Option<(Vec<u8>, Place)>> {
        let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
        let after = match place {
            Place::Start => csv.write_record(FIELDS).map(|()| None).map_err(Error::internal)?,
            Place::After(time, seq) => Some((time, seq)),
            Place::End => return Ok(None),
        };
        let rows = self.select(filter).await?.rows_before(after, PAGE_ROWS).await?;
        for row in &rows {
            let fields = serde_json::to_value(&row.delivery).map_err(Error::internal)?;
            csv.write_record(FIELDS.map(|name| cell(&fields[name]).into_owned())).map_err(Error::internal)?;
        }
        let last = rows.last().filter(|_| rows.len() == PAGE_ROWS);
        let next = last.map_or(Place::End, |row| Place::After(row.delivery.received_at, row.seq));
        Ok(Some((csv.into_inner().map_err(|error| Error::internal(error.into_error()))?, next)))
    }
}

fn cell(value: &serde_json::Value) -> Cow<'_, str> {
    match value {
        serde_json::Value::Null => "".into(),
        serde_json::Value::String(text) => inert(text).into(),
        other => other.to_string().into(),
    }
}
