//! What support does with a subscription or a payment at the provider.

use engine::SupportAction;
use wire::{
    BillingChange, ExtendTrialRequest, PaymentMethodCheckout, Refund, RefundRequest, SupportCancelRequest,
    SupportRequest,
};

use super::{
    Api,
    extract::{Body, Path, RequireAdmin, RequireSupport},
    reply::{Reply, Success, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [support_cancel] [support_undo] [support_payment_method] [extend_trial] [refund] }
}

/// Cancel a subscription
///
/// It refunds nothing. Paddle's key needs `subscription.write`.
#[utoipa::path(
    post, path = "/subscriptions/{id}/cancel", tag = "Support", params(("id" = String, Path)),
    request_body = SupportCancelRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn support_cancel(
    RequireSupport(engine, by): RequireSupport,
    Path(id): Path,
    Body(request): Body<SupportCancelRequest>,
) -> Reply<BillingChange> {
    let action = SupportAction::Cancel(request.when.unwrap_or_default());
    ok(engine.lifecycle.support(&by, &id, action, &request.reason).await?)
}

/// Take back a subscription's scheduled cancel or pause
///
/// It never charges. Paddle's key needs `subscription.write`.
#[utoipa::path(
    post, path = "/subscriptions/{id}/undo", tag = "Support", params(("id" = String, Path)),
    request_body = SupportRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn support_undo(
    RequireSupport(engine, by): RequireSupport,
    Path(id): Path,
    Body(request): Body<SupportRequest>,
) -> Reply<BillingChange> {
    ok(engine.lifecycle.support(&by, &id, SupportAction::Undo, &request.reason).await?)
}

/// A checkout for the customer, which updates the card and pays what is overdue
///
/// Paddle's key needs `subscription.read` and `transaction.write`.
#[utoipa::path(
    post, path = "/subscriptions/{id}/payment-method", tag = "Support", params(("id" = String, Path)),
    request_body = SupportRequest, responses((status = 200, body = Success<PaymentMethodCheckout>)),
)]
async fn support_payment_method(
    RequireSupport(engine, by): RequireSupport,
    Path(id): Path,
    Body(request): Body<SupportRequest>,
) -> Reply<PaymentMethodCheckout> {
    ok(engine.lifecycle.support_payment_method(&by, &id, &request.reason).await?)
}

/// Move a trial's end later
///
/// Paddle's key needs `subscription.write`.
#[utoipa::path(
    post, path = "/subscriptions/{id}/extend-trial", tag = "Support", params(("id" = String, Path)),
    request_body = ExtendTrialRequest, responses((status = 200, body = Success<BillingChange>)),
)]
async fn extend_trial(
    RequireSupport(engine, by): RequireSupport,
    Path(id): Path,
    Body(request): Body<ExtendTrialRequest>,
) -> Reply<BillingChange> {
    ok(engine.lifecycle.support(&by, &id, SupportAction::ExtendTrial(request.ends_at), &request.reason).await?)
}

/// Refund a payment in full
///
/// Nothing is sent if a full refund is pending or approved. Paddle's key needs `transaction.read` and
/// `adjustment.write`, and `subscription.write` to cancel.
#[utoipa::path(
    post, path = "/transactions/{id}/refund", tag = "Support", params(("id" = String, Path)),
    request_body = RefundRequest, responses((status = 200, body = Success<Refund>)),
)]
async fn refund(
    RequireAdmin(engine, by): RequireAdmin,
    Path(id): Path,
    Body(request): Body<RefundRequest>,
) -> Reply<Refund> {
    ok(engine.lifecycle.refund(&by, &id, request).await?)
}
