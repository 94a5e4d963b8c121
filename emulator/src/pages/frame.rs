//! What surrounds every page, and how a form is read.

use std::collections::HashMap;

use axum::{
    http::{StatusCode, header},
    response::{Html, IntoResponse, Response},
};
use maud::{DOCTYPE, Markup, html};

use super::PATH;
use crate::{Error, Time};

/// It has no `form-action`, which would stop the redirect to the seller's page.
const POLICY: &str = "default-src 'none'; style-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'";

pub struct Page {
    pub status: u16,
    pub title: &'static str,
    pub body: Markup,
}

impl Page {
    pub fn new(title: &'static str, body: Markup) -> Self {
        Self { status: 200, title, body }
    }
}

impl From<Error> for Page {
    fn from(error: Error) -> Self {
        Self { status: error.status, title: "That didn't work", body: html! { p.problem role="alert" { (error) } } }
    }
}

impl IntoResponse for Page {
    fn into_response(self) -> Response {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (self.title) " · Paddle emulator" }
                    link rel="icon" href="data:,";
                    link rel="stylesheet" href={ (PATH) "/style.css" };
                }
                body {
                    header { strong { "Test mode." } " This is Paidup's emulator of Paddle. No money moves here." }
                    main { h1 { (self.title) } (self.body) }
                }
            }
        };
        let headers = [
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::CACHE_CONTROL, "no-store"),
            (header::REFERRER_POLICY, "same-origin"),
        ];
        (StatusCode::from_u16(self.status).unwrap_or(StatusCode::OK), headers, Html(page.into_string())).into_response()
    }
}

/// The fields of a posted form, or of a query.
pub struct Form(HashMap<String, String>);

impl Form {
    pub fn parse(encoded: impl AsRef<[u8]>) -> Self {
        Self(form_urlencoded::parse(encoded.as_ref()).into_owned().collect())
    }

    /// Empty if it is absent.
    pub fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", |value| value.trim())
    }
}

/// `2 May 2027`, in UTC.
pub fn date(time: Time) -> String {
    time.format("%-d %B %Y").to_string()
}
