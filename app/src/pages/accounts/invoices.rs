//! What an account still has to pay.

use billing::Money;
use wire::OpenInvoice;

use crate::prelude::*;

const MAX_SHOWN: usize = 20;

#[component]
pub fn OpenInvoices(invoices: Vec<OpenInvoice>) -> impl IntoView {
    let more = invoices.len().saturating_sub(MAX_SHOWN);
    let more = (more > 0).then(|| {
        view! { <p class="muted">{words::count(more as i64, "more falls due later.", "more fall due later.")}</p> }
    });
    (!invoices.is_empty()).then(|| {
        let shown = invoices.into_iter().take(MAX_SHOWN).map(|invoice| view! { <Invoice invoice /> }).collect_view();
        view! {
            <Panel title="Open invoices">
                <ul class="payments">{shown}</ul>
                {more}
            </Panel>
        }
    })
}

#[component]
fn Invoice(invoice: OpenInvoice) -> impl IntoView {
    let OpenInvoice { transaction_id, number, purchase_order_number, total, currency_code, due_at, .. } = invoice;
    let total = total.and_then(|amount| Some(Money { amount: amount.parse().ok()?, currency: currency_code? }));
    let (tone, text) = match invoice.days_overdue {
        None => (Tone::Plain, "Not due yet".to_owned()),
        Some(0) => (Tone::Warn, "Due today".to_owned()),
        Some(days) => (Tone::Bad, words::count(days, "day overdue", "days overdue")),
    };
    let numbered = |label: &'static str, value: Option<String>| {
        value.map(|value| view! { <span>{label} " " <Copyable value /></span> })
    };
    view! {
        <li class="folds">
            <div class="cluster">
                <strong>{total.map(|total| total.to_string())}</strong>
                <Badge tone text />
                {due_at.map(|at| view! { <span>"Due " <Day at /></span> })}
            </div>
            <div class="cluster">
                {numbered("Invoice", number)} {numbered("Purchase order", purchase_order_number)}
                <Copyable value=transaction_id />
            </div>
        </li>
    }
    .into_any()
}
