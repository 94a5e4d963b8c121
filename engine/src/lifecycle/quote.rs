//! What a change would cost, by the provider's own sums.

use billing::{
    fact::Item,
    lifecycle::{Billing, Decision, Request, Write},
};
use providers::{ApiError, api::Quote};
use wire::{ChangePreview, Effective};

use super::{
    Lifecycle,
    target::{Target, not_changeable, refused},
};
use crate::Result;

impl Lifecycle {
    /// It takes no lock, and stores nothing.
    pub(super) async fn preview_of(&self, target: &Target, request: &Request) -> Result<ChangePreview> {
        let live = self.read_for(target, request).await?;
        let decision = self.ledger(&target.account).await?.live_situation(target, &live)?.decide(request)?;
        let quote = match &decision.writes[..] {
            [Write::Items { items, billing }] => self.quote(target, items, *billing, &decision).await?,
            _ => self.quote(target, &live.subscription.items, Billing::Unbilled, &decision).await?,
        };
        Ok(ChangePreview {
            due_now: quote.due_now.to_string(),
            credit: quote.credit.to_string(),
            next_total: quote.next_total.map(|it| it.to_string()),
            next_billed_at: quote.next_billed_at,
            currency_code: quote.currency,
            effective: if decision.waits { Effective::PeriodEnd } else { Effective::Now },
        })
    }

    pub(super) async fn quote(
        &self,
        target: &Target,
        items: &[Item],
        billing: Billing,
        decision: &Decision,
    ) -> Result<Quote> {
        let (api, id) = (self.api_of(target.provider)?, &target.subscription_id);
        let quote = match api.preview(id, items, billing).await {
            Err(ApiError::ChargeTooSmall(_)) => api.preview(id, items, Billing::ProratedLater).await,
            quote => quote,
        };
        match quote.map_err(refused)? {
            quote if quote.credit > 0 && decision.must_not_credit => Err(not_changeable(
                "A change in this period was refunded, and this would give credit for it again. Change back to what \
                 the subscription had before it first.",
            )),
            quote => Ok(quote),
        }
    }
}
