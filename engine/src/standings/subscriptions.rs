//! Every subscription at once, as a list and as a spreadsheet.

use std::sync::Arc;

use billing::{Time, access::Lookup};
use futures_util::{Stream, StreamExt, stream};
use store::standings::subscriptions;
use tables::inert;
use wire::{ListedItem, ListedSubscription, SubscriptionFilter, SubscriptionPage};

use super::{Standings, projector};
use crate::{Error, Result};

type Cell = fn(&ListedSubscription, Option<&ListedItem>) -> Option<String>;

const COLUMNS: [(&str, Cell); 22] = [
    ("subscription_id", |it, _| Some(it.id.clone())),
    ("org_id", |it, _| matches!(it.account, Lookup::Org(_)).then(|| it.account.value().to_owned())),
    ("customer_id", |it, _| it.customer_id.clone()),
    ("company", |it, _| it.company.clone()),
    ("name", |it, _| it.name.clone()),
    ("email", |it, _| it.email.clone()),
    ("provider", |it, _| Some(it.provider.to_string())),
    ("status", |it, _| Some(it.status.to_string())),
    ("reason", |it, _| Some(it.reason.to_string())),
    ("collection_mode", |it, _| Some(it.collection_mode.to_string())),
    ("app_key", |_, item| item?.app_key.clone()),
    ("plan", |_, item| item?.plan.clone()),
    ("price_id", |_, item| item?.price_id.clone()),
    ("product_id", |_, item| item?.product_id.clone()),
    ("quantity", |_, item| Some(item?.quantity.to_string())),
    ("unit_price", |_, item| Some(item?.unit_money()?.decimal())),
    ("unit_price_minor", |_, item| item?.unit_price.clone()),
    ("currency_code", |_, item| item?.currency_code.clone()),
    ("interval", |it, _| it.interval.map(|it| it.to_string())),
    ("frequency", |it, _| it.frequency.map(|it| it.to_string())),
    ("renews_at", |it, _| it.renews_at.as_ref().map(Time::to_string)),
    ("past_due_since", |it, _| it.past_due_since.as_ref().map(Time::to_string)),
];

impl Standings {
    pub async fn subscriptions(&self, filter: &SubscriptionFilter) -> Result<SubscriptionPage> {
        self.settled_if_emulated().await?;
        let _permit = self.scans.acquire().await;
        // Read first, or a page that is still short could be called whole.
        let percent_projected = projector::percent_projected(&self.db).await?;
        let behind_since = projector::behind_since(&self.db).await?;
        Ok(SubscriptionPage { percent_projected, behind_since, ..subscriptions::page(&self.db, filter).await? })
    }

    pub async fn has_invoiced_subscription(&self) -> Result<bool> {
        Ok(subscriptions::any_is_invoiced(&self.db).await?)
    }

    /// A page at a time, so that a slow download holds no connection. It fails at once if the first can't be read.
    pub async fn export_subscriptions(
        self: &Arc<Self>,
        filter: SubscriptionFilter,
    ) -> Result<impl Stream<Item = Result<Vec<u8>>> + Send + use<>> {
        self.settled_if_emulated().await?;
        let whole = SubscriptionFilter { limit: Some(SubscriptionFilter::MAX_LIMIT), after: None, ..filter };
        let (first, next) = self.csv_page(whole).await?;
        let rest = stream::try_unfold((self.clone(), next), |(this, filter)| async move {
            let Some(filter) = filter else { return Ok(None) };
            let (bytes, next) = this.csv_page(filter).await?;
            Ok(Some((bytes, (this, next))))
        });
        Ok(stream::iter([Ok(first)]).chain(rest))
    }

    /// With the filter of the next.
    async fn csv_page(&self, filter: SubscriptionFilter) -> Result<(Vec<u8>, Option<SubscriptionFilter>)> {
        let (page, next) = subscriptions::uncounted_page(&self.db, &filter).await?;
        let bytes = csv_rows(&page, filter.after.is_none()).map_err(Error::internal)?;
        Ok((bytes, next.map(|after| SubscriptionFilter { after: Some(after), ..filter })))
    }
}

/// One for each item, and one for a subscription whose items are not known.
fn csv_rows(page: &[ListedSubscription], has_header: bool) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    if has_header {
        csv.write_record(COLUMNS.map(|(name, _)| name))?;
    }
    for it in page {
        for item in it.items.iter().map(Some).chain(it.items.is_empty().then_some(None)) {
            csv.write_record(COLUMNS.map(|(_, cell)| inert(&cell(it, item).unwrap_or_default())))?;
        }
    }
    csv.into_inner().map_err(|error| error.into_error())
}
