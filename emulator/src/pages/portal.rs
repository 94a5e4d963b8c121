//! The customer portal, where a buyer cancels or gives a new card.

use axum::{body::Bytes, extract::Path, response::Redirect};
use maud::html;

use super::{Form, PATH, Page, State, date};
use crate::{
    Account, Error,
    account::{Action, Cancel, EffectiveFrom, Subscription, SubscriptionStatus},
};

impl Subscription {
    /// `Pro × 2, Storage`.
    pub fn items_in_words(&self) -> String {
        let words = self.items.iter().map(|item| match item.quantity {
            1 => item.price.product.name.clone(),
            quantity => format!("{} × {quantity}", item.price.product.name),
        });
        words.collect::<Vec<_>>().join(", ")
    }

    /// `Active. It renews on 2 May 2027.`
    pub fn state_in_words(&self) -> String {
        let status = match self.status {
            SubscriptionStatus::Trialing => "In its trial",
            SubscriptionStatus::Active => "Active",
            SubscriptionStatus::PastDue => return "Past due.".into(),
            SubscriptionStatus::Paused => "Paused",
            SubscriptionStatus::Canceled => "Canceled",
        };
        let (verb, at) = match (self.scheduled_change(), self.next_billed_at()) {
            (Some((Action::Cancel, at)), _) => ("ends", at),
            (Some((Action::Pause, at)), _) => ("pauses", at),
            (Some((Action::Resume, at)), _) => ("resumes", at),
            (None, Some(at)) => ("renews", at),
            (None, None) => return format!("{status}."),
        };
        format!("{status}. It {verb} on {}.", date(at))
    }
}

pub(super) async fn show(emulator: State, Path(id): Path<String>) -> Result<Page, Page> {
    let page = move |account: &mut Account| {
        let customer = account.customers.get(&id)?;
        let theirs: Vec<_> = account.subscriptions.all().rev().filter(|it| it.customer_id == id).collect();
        let body = html! {
            p { "Customer: " (customer.email) }
            @if theirs.is_empty() { p { "You have no subscription." } }
            @for subscription in theirs {
                @let is_ending = subscription.scheduled_change().is_some_and(|(action, _)| action == Action::Cancel);
                section id=(subscription.id) {
                    h2 { (subscription.items_in_words()) }
                    p { (subscription.state_in_words()) }
                    @if subscription.status != SubscriptionStatus::Canceled && !is_ending {
                        form method="post" {
                            input type="hidden" name="subscription" value=(subscription.id);
                            button name="action" value="cancel" { "Cancel subscription" }
                            @if subscription.status != SubscriptionStatus::Paused && !subscription.is_invoiced() {
                                button name="action" value="card" { "Update payment method" }
                            }
                        }
                    }
                }
            }
        };
        Ok(Page::new("Customer portal", body))
    };
    Ok(emulator.run(page).await?)
}

pub(super) async fn submit(emulator: State, Path(customer_id): Path<String>, body: Bytes) -> Result<Redirect, Page> {
    let act = move |account: &mut Account| {
        let form = Form::parse(body);
        let id = form.get("subscription");
        let subscription = account.subscriptions.get(id)?;
        if subscription.customer_id != customer_id {
            return Err(Error::not_found("subscription of this customer with the id", id));
        }
        if form.get("action") == "card" {
            return Ok(format!("{PATH}/checkout?_ptxn={}", account.payment_method_transaction(id)?));
        }
        let (status, scheduled) = (subscription.status, subscription.scheduled_change().map(|(action, _)| action));
        if status != SubscriptionStatus::Canceled && scheduled != Some(Action::Cancel) {
            let has_paid_time = matches!(status, SubscriptionStatus::Active | SubscriptionStatus::Trialing);
            if has_paid_time && scheduled.is_some() {
                account.unschedule(id)?;
            }
            account.cancel(id, Cancel { effective_from: (!has_paid_time).then_some(EffectiveFrom::Immediately) })?;
        }
        Ok(format!("{PATH}/portal/{customer_id}"))
    };
    Ok(Redirect::to(&emulator.run(act).await?))
}
