//! What an account has paid, and what became of it.

use billing::Time;
use serde::{Deserialize, Serialize};

use crate::{pages::repairs::RefundForm, prelude::*};

#[derive(Clone, Serialize, Deserialize)]
pub struct Payment {
    transaction_id: String,
    paid_at: Time,
    total: String,
    goods: String,
    /// Set if the account has several.
    subscription_id: Option<String>,
    state: State,
    is_refundable: bool,
    /// It has a subscription that is not canceled.
    can_cancel: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum State {
    Paid,
    RefundPending,
    Refunded,
    Disputed,
}

/// The newest, and the one that the page was asked for by. Also gives how many are left out.
#[cfg(feature = "ssr")]
pub fn payments(
    engine: &engine::Engine,
    statement: &billing::access::Statement,
    apps: &[billing::catalog::App],
    asked: &str,
) -> (Vec<Payment>, usize) {
    const MAX_SHOWN: usize = 6;
    let shown = statement.payments.iter().enumerate().filter(|(at, it)| *at < MAX_SHOWN || it.transaction_id == asked);
    let payments = shown.map(|(_, it)| {
        let state = match it {
            _ if it.is_disputed => State::Disputed,
            _ if it.is_refunded => State::Refunded,
            _ if it.has_pending_refund => State::RefundPending,
            _ => State::Paid,
        };
        let subscription = it.subscription_id.as_deref().and_then(|id| statement.subscription(id));
        Payment {
            transaction_id: it.transaction_id.clone(),
            paid_at: it.paid_at,
            total: it.total.to_string(),
            goods: engine::name_items(&it.items, apps),
            subscription_id: it.subscription_id.clone().filter(|_| statement.subscriptions.len() > 1),
            state,
            is_refundable: state == State::Paid && it.refundable.amount > 0 && engine.lifecycle.can_change(it.provider),
            can_cancel: subscription.is_some_and(|it| !it.is_canceled()),
        }
    });
    let payments: Vec<_> = payments.collect();
    let more = statement.payments.len() - payments.len();
    (payments, more)
}

#[component]
pub fn Payments(payments: Vec<Payment>, more: usize) -> impl IntoView {
    let older = (more > 0).then(|| {
        let count = words::count(more as i64, "older payment is", "older payments are");
        view! { <p class="muted">{format!("{count} on the timeline. Search for a transaction's id to see it here.")}</p> }
    });
    (!payments.is_empty()).then(|| {
        view! {
            <Panel title="Payments">
                <ul class="payments">
                    {payments.into_iter().map(|payment| view! { <Paid payment /> }).collect_view()}
                </ul>
                {older}
            </Panel>
        }
    })
}

#[component]
fn Paid(payment: Payment) -> impl IntoView {
    let Payment { transaction_id, paid_at, total, goods, subscription_id, state, is_refundable, can_cancel } = payment;
    let (tone, text) = match state {
        State::Paid => (Tone::Good, "Paid"),
        State::RefundPending => (Tone::Warn, "Refund pending"),
        State::Refunded => (Tone::Off, "Refunded"),
        State::Disputed => (Tone::Bad, "Disputed"),
    };
    let value = transaction_id.clone();
    let refund = is_refundable.then(|| {
        view! {
            <AdminOnly>
                <RefundForm transaction_id can_cancel is_remedy=false />
            </AdminOnly>
        }
    });
    view! {
        <li class="folds">
            <div class="cluster">
                <strong>{total}</strong>
                <Badge tone text />
                <Day at=paid_at />
                {goods}
            </div>
            <div class="cluster">
                <Copyable value />
                {subscription_id.map(|value| view! { <Copyable value /> })}
            </div>
            {refund}
        </li>
    }
    .into_any()
}
