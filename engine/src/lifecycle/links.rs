//! The provider's own pages: one to update a card, and an invoice.

use billing::ProviderId;
use providers::{ApiError, api::Checkout};
use wire::{InvoiceLink, PaymentMethodCheckout};

use super::{
    Lifecycle,
    target::{Target, refused},
    trail::Author,
};
use crate::{Error, Result};

impl Lifecycle {
    /// It takes no lock: nothing is charged until the buyer pays, and a locked subscription may need it most.
    pub(super) async fn payment_method_of(&self, author: &Author, target: &Target) -> Result<PaymentMethodCheckout> {
        let (api, id) = (self.api_of(target.provider)?, &target.subscription_id);
        let live = self.read(target).await?;
        // It may name another owner by now.
        self.recovery.store_snapshots(vec![live.snapshot.clone()]).await?;
        self.ledger(&target.account).await?.live_situation(target, &live)?.require_payment_method()?;
        let what = "opened a checkout".to_owned();
        let entry = author.begin(&self.db, "subscription.payment_method", id, &target.account, what).await?;
        let opened = api.payment_method_checkout(id).await.map_err(refused);
        entry.finish(&self.db, &opened).await;
        opened.map(|Checkout { transaction_id, url }| PaymentMethodCheckout { transaction_id, url })
    }

    pub(super) async fn invoice_of(&self, provider: ProviderId, transaction_id: &str) -> Result<InvoiceLink> {
        match self.api_of(provider)?.invoice_url(transaction_id).await {
            Err(ApiError::Refused { message, .. }) => {
                Err(Error::NotFound(format!("The transaction has no invoice. {message}")))
            }
            url => Ok(InvoiceLink { url: url? }),
        }
    }
}
