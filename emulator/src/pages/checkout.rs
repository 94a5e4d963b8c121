//! A transaction's pages: its checkout, and its invoice.

use axum::{
    body::Bytes,
    extract::{Path, RawQuery},
    response::{IntoResponse, Redirect, Response},
};
use maud::{Markup, html};

use super::{Form, PATH, Page, State, date};
use crate::{
    Account, Error, Result,
    account::{Payer, Transaction, TransactionStatus, in_words},
};

pub(super) async fn show(emulator: State, RawQuery(query): RawQuery) -> Result<Page, Page> {
    let id = Form::parse(query.unwrap_or_default()).get("_ptxn").to_owned();
    Ok(emulator.run(move |account| page(account, &id, None)).await?)
}

pub(super) async fn submit(emulator: State, RawQuery(query): RawQuery, body: Bytes) -> Result<Response, Page> {
    let (query, form) = (Form::parse(query.unwrap_or_default()), Form::parse(body));
    let id = query.get("_ptxn").to_owned();
    let payer = Payer { email: Some(form.get("email").to_owned()).filter(|it| !it.is_empty()), name: None };
    let (paid_id, declines) = (id.clone(), form.get("action") == "decline");
    let attempt = move |account: &mut Account| {
        let outcome = match account.transactions.get(&id)?.status {
            // A second click pays nothing, and leads where the first did.
            TransactionStatus::Completed => Ok(()),
            _ if declines => account.decline(&id, payer).and(Err(Error::declined())),
            _ => account.pay(&id, payer).map(drop),
        };
        Ok((outcome.is_ok(), page(account, &id, outcome.err())?))
    };
    let (is_paid, page) = emulator.run(attempt).await?;
    // The host's own page at `PATH` opens checkouts with this.
    if is_paid && !query.get("back").is_empty() {
        return Ok(Redirect::to(&format!("{PATH}?_ptxn={paid_id}")).into_response());
    }
    Ok(match emulator.options.success_url.clone().filter(|_| is_paid) {
        Some(mut url) => {
            url.query_pairs_mut().append_pair("_ptxn", &paid_id);
            Redirect::to(url.as_str()).into_response()
        }
        None => page.into_response(),
    })
}

fn page(account: &Account, id: &str, problem: Option<Error>) -> Result<Page> {
    let transaction = account.transactions.get(id)?;
    let customer = transaction.customer_id.as_ref().map(|id| account.customers.get(id)).transpose()?;
    let title = match transaction.status {
        TransactionStatus::Completed => "Paid",
        TransactionStatus::Canceled => "Canceled",
        _ => "Checkout",
    };
    let body = html! {
        @if let Some(problem) = problem { p.problem role="alert" { (problem) } }
        (lines(transaction))
        @if let Some(customer) = customer { p { "Customer: " (customer.email) } }
        @if transaction.is_open() {
            form method="post" {
                @if customer.is_none() {
                    label { "Email" input type="email" name="email" value=(transaction.suggested_email()) required; }
                }
                button.primary name="action" value="pay" { "Pay" }
                button name="action" value="decline" { "Decline" }
            }
            p.note { "Decline acts as a card that the bank refuses." }
        } @else if let Some(customer) = customer {
            p { a href={ (PATH) "/portal/" (customer.id) } { "Open the customer portal" } }
        }
    };
    Ok(Page::new(title, body))
}

pub(super) async fn invoice(emulator: State, Path(id): Path<String>) -> Result<Page, Page> {
    let page = move |account: &mut Account| {
        account.invoice_url(&id)?;
        let transaction = account.transactions.get(&id)?;
        let customer = account.customers.get(transaction.customer_id.as_deref().unwrap_or_default())?;
        let company = transaction.business_id.as_ref().and_then(|id| account.businesses.get(id).ok());
        let body = html! {
            p {
                "Number " (transaction.invoice_number.as_deref().unwrap_or_default())
                ", issued to " (company.map_or(&customer.email, |it| &it.name))
                " on " (date(transaction.billed_at.unwrap_or(transaction.created_at))) "."
            }
            (lines(transaction))
            p.note { "Paddle would give a PDF here." }
        };
        Ok(Page::new("Invoice", body))
    };
    Ok(emulator.run(page).await?)
}

fn lines(transaction: &Transaction) -> Markup {
    let bill = &transaction.bill;
    html! {
        table {
            thead { tr { th { "Item" } th.number { "Quantity" } th.number { "Amount" } } }
            tbody {
                @for line in &bill.lines {
                    tr {
                        td { (line.price.product.name) br; span.note { (line.price.terms()) } }
                        td.number { (line.quantity) }
                        td.number { (in_words(line.total(), &bill.currency)) }
                    }
                }
            }
            tfoot {
                tr {
                    th colspan="2" { "Total" @if transaction.discount_id.is_some() { ", with the discount" } }
                    td.number { (in_words(bill.total(), &bill.currency)) }
                }
            }
        }
    }
}
