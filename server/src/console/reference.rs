//! The API reference: Swagger UI, from inside the binary, reading the OpenAPI document.

use axum::{
    http::header,
    response::{Html, IntoResponse},
};
use leptos::nonce::Nonce;

use super::POLICY;

/// Syntax colours are too faint, the validator lives on another host, and deep links would nest in buttons. The plugin
/// supplies a level of heading that is otherwise skipped.
const START: &str = "\
    document.documentElement.classList.toggle('dark-mode', matchMedia('(prefers-color-scheme: dark)').matches);\
    const titled = (Routes, { React: { createElement: h } }) => (props) =>\
        h('div', null, h('h2', null, 'Routes'), h(Routes, props));\
    SwaggerUIBundle({ url: '/api/openapi.json', dom_id: '#reference', syntaxHighlight: false, validatorUrl: null,\
        defaultModelsExpandDepth: -1, plugins: [() => ({ wrapComponents: { operations: titled } })] });";

pub async fn serve() -> impl IntoResponse {
    let nonce = Nonce::new();
    let policy = format!("{POLICY}; script-src 'self' 'nonce-{nonce}'; connect-src 'self'");
    let page = format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API reference · Paidup</title>
<link rel="icon" type="image/svg+xml" href="/pkg/icon.svg">
<link rel="stylesheet" href="/pkg/swagger-ui.css">
<link rel="stylesheet" href="/pkg/reference.css">
</head>
<body>
<main id="reference">This page needs JavaScript. <a href="/api/openapi.json">The OpenAPI document</a> does not.</main>
<script src="/pkg/swagger-ui-bundle.js"></script>
<script nonce="{nonce}">{START}</script>
</body>
</html>"#
    );
    ([(header::CONTENT_SECURITY_POLICY, policy)], Html(page))
}
