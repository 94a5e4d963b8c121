//! The billing API: what an app's pricing page and billing page ask.

use engine::OrgOfApp;
use serde::Deserialize;
use utoipa::IntoParams;
use wire::{
    BillingChange, BillingSummary, CancelRequest, ChangePreview, ChangeRequest, InvoiceLink, InvoiceRequest,
    PauseRequest, PaymentMethodCheckout, PricingPlans, SubscriptionRequest,
};

use super::{
    Api,
    extract::{Body, Path, RequireBilling, RequireBillingRead},
    reply::{Reply, Success, ok},
    routes,
};

pub fn router() -> Api {
    routes! {
        [pricing] [billing_summary] [preview_change] [change_subscription] [cancel_subscription] [pause_subscription]
        [undo_scheduled] [resume_subscription] [payment_method] [invoice]
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct Org {
    /// An app's key, or its source tenant id.
    app: String,
    org_id: String,
}

impl Org {
    fn of(&self) -> OrgOfApp<'_> {
        OrgOfApp { app: &self.app, org_id: &self.org_id }
    }
}

/// An app's plans and prices, for a pricing page
///
/// Prices are cached for five minutes, and the last list stands while Paddle is down. Paddle's key needs `price.read`.
#[utoipa::path(
    get, path = "/api/billing/{app}/plans", tag = "Billing",
    params(("app" = String, Path, description = "An app's key, or its source tenant id.")),
    responses((status = 200, body = Success<PricingPlans>)),
)]
async fn pricing(RequireBillingRead(engine, view): RequireBillingRead, Path(app): Path) -> Reply<PricingPlans> {
    ok(engine.lifecycle.plans(&view, &app).await?)
}

/// An org's subscription, payments and possible actions, for a billing page
///
/// It answers from the ledger alone. An unknown org is a 200 with nothing in it.
#[utoipa::path(
    get, path = "/api/billing/{app}/orgs/{org_id}", tag = "Billing", params(Org),
    responses((status = 200, body = Success<BillingSummary>)),
)]
async fn billing_summary(
    RequireBillingRead(engine, view): RequireBillingRead,
    Path(org): Path<Org>,
) -> Reply<BillingSummary> {
    ok(engine.lifecycle.summary(&view, org.of()).await?)
}

/// What a change would cost
///
/// It changes nothing. Paddle's key needs `subscription.read` and `price.read`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/preview", tag = "Billing", params(Org),
    request_body = ChangeRequest, responses((status = 200, body = Success<ChangePreview>)),
)]
async fn preview_change(
    RequireBilling(engine, _): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<ChangeRequest>,
) -> Reply<ChangePreview> {
    ok(engine.lifecycle.preview(org.of(), request).await?)
}

/// Change the plan, the interval, the quantity or the add-ons
///
/// The request says what should be true, so a repeat charges nothing. A declined card changes nothing, and is a 402.
/// After a 504, wait for `Retry-After` and send it again. Paddle's key needs `subscription.write` and `price.read`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/change", tag = "Billing", params(Org),
    request_body = ChangeRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn change_subscription(
    RequireBilling(engine, by): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<ChangeRequest>,
) -> Reply<BillingChange> {
    ok(engine.lifecycle.change(&by, org.of(), request).await?)
}

/// Cancel, at the period's end or now
///
/// It refunds nothing, and replaces a scheduled pause. Paddle's key needs `subscription.write`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/cancel", tag = "Billing", params(Org),
    request_body = CancelRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn cancel_subscription(
    RequireBilling(engine, by): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<CancelRequest>,
) -> Reply<BillingChange> {
    ok(engine.lifecycle.cancel(&by, org.of(), request).await?)
}

/// Pause at the period's end
///
/// Paddle's key needs `subscription.write`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/pause", tag = "Billing", params(Org),
    request_body = PauseRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn pause_subscription(
    RequireBilling(engine, by): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<PauseRequest>,
) -> Reply<BillingChange> {
    ok(engine.lifecycle.pause(&by, org.of(), request).await?)
}

/// Take back a scheduled cancel or pause
///
/// It never charges. Paddle's key needs `subscription.write`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/undo", tag = "Billing", params(Org),
    request_body = SubscriptionRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn undo_scheduled(
    RequireBilling(engine, by): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<SubscriptionRequest>,
) -> Reply<BillingChange> {
    ok(engine.lifecycle.undo(&by, org.of(), request).await?)
}

/// Resume a paused subscription now
///
/// It starts a new period, and charges for it. Paddle's key needs `subscription.write`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/resume", tag = "Billing", params(Org),
    request_body = SubscriptionRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn resume_subscription(
    RequireBilling(engine, by): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<SubscriptionRequest>,
) -> Reply<BillingChange> {
    ok(engine.lifecycle.resume(&by, org.of(), request).await?)
}

/// A checkout that updates the card, and pays what is overdue
///
/// Paddle's key needs `subscription.read` and `transaction.write`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/payment-method", tag = "Billing", params(Org),
    request_body = SubscriptionRequest, responses((status = 200, body = Success<PaymentMethodCheckout>)),
)]
async fn payment_method(
    RequireBilling(engine, by): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<SubscriptionRequest>,
) -> Reply<PaymentMethodCheckout> {
    ok(engine.lifecycle.payment_method(&by, org.of(), request).await?)
}

/// A short-lived link to an invoice
///
/// A transaction that is not this org's is a 404. Paddle's key needs `transaction.read`.
#[utoipa::path(
    post, path = "/api/billing/{app}/orgs/{org_id}/invoice", tag = "Billing", params(Org),
    request_body = InvoiceRequest, responses((status = 200, body = Success<InvoiceLink>)),
)]
async fn invoice(
    RequireBilling(engine, _): RequireBilling,
    Path(org): Path<Org>,
    Body(request): Body<InvoiceRequest>,
) -> Reply<InvoiceLink> {
    ok(engine.lifecycle.invoice(org.of(), request).await?)
}
