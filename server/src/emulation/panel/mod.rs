//! The page at `/emulator`, where a superadmin does by hand what the controls do for a test.

mod purchases;
mod view;

use std::sync::Arc;

use axum::{
    Router,
    body::Bytes,
    extract::{FromRequestParts, RawQuery},
    http::request::Parts,
    response::{IntoResponse, Redirect, Response},
    routing::get,
};
use emulator::{
    Account,
    account::{Cancel, Delivery, EffectiveFrom, InvoiceTerms, Payer},
    pages::{Form, PATH, Page},
};
use engine::Engine;
use maud::html;
use wire::{CheckoutRequest, paths};

use super::{auth::Admin, controls::USUAL_TERMS_DAYS};

pub(super) fn router() -> Router<Arc<Engine>> {
    Router::new().route("/", get(show).post(submit))
}

/// As [`Admin`], but it refuses with a page.
struct Visitor(Admin);

impl FromRequestParts<Arc<Engine>> for Visitor {
    type Rejection = Page;

    async fn from_request_parts(parts: &mut Parts, engine: &Arc<Engine>) -> Result<Self, Page> {
        Admin::of(parts, engine).await.map(Self).map_err(|error| Page {
            status: error.status(),
            title: "Emulator",
            body: html! { p { "This panel is for a superadmin. " a href=(paths::LOGIN) { "Sign in" } " first." } },
        })
    }
}

/// Why a form was not carried out.
struct Problem {
    status: u16,
    sentence: String,
}

impl From<engine::Error> for Problem {
    fn from(error: engine::Error) -> Self {
        Self { status: error.status(), sentence: error.to_string() }
    }
}

impl From<emulator::Error> for Problem {
    fn from(error: emulator::Error) -> Self {
        Self { status: error.status, sentence: error.detail }
    }
}

async fn show(Visitor(admin): Visitor, RawQuery(query): RawQuery) -> Result<Page, Page> {
    view::page(&admin, &Form::parse(query.unwrap_or_default()), None).await
}

async fn submit(Visitor(admin): Visitor, body: Bytes) -> Result<Response, Page> {
    let form = Form::parse(body);
    Ok(match act(&admin, &form).await {
        Ok(address) => Redirect::to(&address).into_response(),
        Err(Problem { status, sentence }) => {
            Page { status, ..view::page(&admin, &form, Some(sentence)).await? }.into_response()
        }
    })
}

/// Gives where to go next.
async fn act(admin: &Admin, form: &Form) -> Result<String, Problem> {
    let invalid = |sentence: &str| Problem { status: 400, sentence: sentence.to_owned() };
    let id = form.get("id").to_owned();
    match form.get("action") {
        action @ ("buy" | "invoice") => {
            let (app_key, price_id) = serde_json::from_str::<(String, String)>(form.get("offer"))
                .map_err(|_| invalid("Choose what to buy."))?;
            let org_id = Some(form.get("org").to_owned());
            let request = CheckoutRequest { org_id, price_id: Some(price_id), ..CheckoutRequest::default() };
            let checkout = admin.engine.subscriptions.checkout(&admin.caller, &app_key, request).await?;
            if action == "buy" {
                return Ok(format!("{PATH}/checkout?_ptxn={}&back=1", checkout.transaction_id));
            }
            let terms = InvoiceTerms { days: USUAL_TERMS_DAYS, company: None, purchase_order_number: None };
            admin.emulator.run(move |it| it.sell_by_invoice(&checkout.transaction_id, Payer::default(), terms)).await?;
        }
        "pay" => drop(admin.emulator.run(move |account| account.pay(&id, Payer::default())).await?),
        "clock" => {
            let days = form.get("days").parse().map_err(|_| invalid("The number of days must be a number."))?;
            admin.emulator.advance(days).await?;
        }
        "delivery" => {
            let mode: Delivery =
                serde_json::from_value(form.get("mode").into()).map_err(|_| invalid("Choose a mode."))?;
            let set = move |account: &mut Account| {
                account.set_delivery(mode);
                Ok(())
            };
            admin.emulator.run(set).await?;
        }
        action @ ("decline" | "mend") => {
            let declines = action == "decline";
            admin.emulator.run(move |account| account.set_card(&id, declines)).await?;
        }
        "cancel" => {
            let now = Cancel { effective_from: Some(EffectiveFrom::Immediately) };
            admin.emulator.run(move |account| account.cancel(&id, now)).await?;
        }
        "refund" => drop(admin.emulator.run(move |account| account.refund(&id)).await?),
        _ => return Err(invalid("The form names no action.")),
    }
    admin.emulator.flush().await?;
    let search: String = url::form_urlencoded::byte_serialize(form.get("q").as_bytes()).collect();
    Ok(if search.is_empty() { PATH.to_owned() } else { format!("{PATH}?q={search}") })
}
