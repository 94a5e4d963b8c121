//! What a failed request to Paddle means, which decides whether it may be sent again.

use std::{
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::SeqCst},
    },
    time::Duration,
};

use axum::{Router, http::StatusCode};
use paidup_providers::{ApiError, Provider, paddle::Settings};
use tokio::net::TcpListener;

async fn open_portal(address: std::net::SocketAddr) -> ApiError {
    let api_url = Some(format!("http://{address}").parse().unwrap());
    let provider =
        Provider::from(Settings { api_key: Some("pdl_live_apikey_x".into()), api_url, ..Settings::default() });
    provider.api.unwrap().open_portal("ctm_1").await.unwrap_err()
}

/// The error of a write that is answered so. It must have been sent exactly once.
async fn failure(status: u16, body: &'static str) -> ApiError {
    let requests = Arc::new(AtomicUsize::new(0));
    let counted = requests.clone();
    let paddle = Router::new().fallback(move || {
        counted.fetch_add(1, SeqCst);
        async move { (StatusCode::from_u16(status).unwrap(), [("retry-after", "7")], body) }
    });
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(axum::serve(listener, paddle).into_future());
    let error = open_portal(address).await;
    assert_eq!(requests.load(SeqCst), 1);
    error
}

#[tokio::test]
async fn each_kind_of_reply_has_its_own_error() {
    let wait = Some(Duration::from_secs(7));
    let refused = failure(409, r#"{"error": {"code": "customer_archived"}}"#).await;
    assert!(matches!(refused, ApiError::Refused { status: 409, code: Some(code), .. } if code == "customer_archived"));
    assert!(matches!(failure(403, "").await, ApiError::KeyRefused(_)));
    assert!(matches!(failure(429, "").await, ApiError::RateLimited { retry_after, .. } if retry_after == wait));
    assert!(matches!(failure(502, "<html>").await, ApiError::OutcomeUnknown { .. }));
    assert!(matches!(failure(201, "<html>").await, ApiError::BadReply(_)));
}

#[tokio::test]
async fn a_connection_that_breaks_leaves_the_outcome_unknown() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(async move { drop(listener.accept().await) });
    assert!(matches!(open_portal(address).await, ApiError::OutcomeUnknown { .. }));
}
