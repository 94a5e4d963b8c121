//! The providers' routes. They read their own bodies, as even one that breaks off leaves a row in the log.

use std::{sync::Arc, time::Duration};

use axum::{
    Router,
    extract::{Request, State},
    http::{HeaderValue, header},
    response::{IntoResponse, Response},
    routing::post,
};
use billing::ProviderId;
use engine::{Answer, Body, ClientAddress, Engine};
use providers::{Providers, SignatureHeaders};

use crate::{
    api::Failure,
    http::body::{self, BodyError},
};

pub fn router(providers: &Providers, read_timeout: Duration) -> Router<Arc<Engine>> {
    providers.all().iter().fold(Router::new(), |router, provider| {
        let id = provider.id();
        let handler = post(move |State(engine), request| receive(engine, id, request, read_timeout));
        let handler = handler.fallback(async || Failure::WRONG_METHOD);
        router.route(&provider.route(), handler.clone()).route(&format!("{}/", provider.route()), handler)
    })
}

async fn receive(engine: Arc<Engine>, id: ProviderId, request: Request, timeout: Duration) -> Response {
    let (address, arrived_at) = (ClientAddress::of(request.extensions()), engine::now());
    // In a task of its own, so that it is logged even if the connection is reset.
    let handling = tokio::spawn(tracing::Instrument::in_current_span(async move {
        let (head, body) = request.into_parts();
        let Some(provider) = engine.config.providers.get(id) else { return Answer::Unavailable };
        let header =
            |name: &&str| head.headers.get(*name).map(|it| String::from_utf8_lossy(it.as_bytes())).unwrap_or_default();
        let signature = &SignatureHeaders::new(provider.profile.signature_headers.iter().map(header));
        let read = match provider.webhooks.accepts_address(address) {
            true => Some(body::read(body, &body::DELIVERY_BUDGET, address, timeout).await),
            false => None,
        };
        let body = match &read {
            Some(Ok(buffered)) => Body::Whole(&buffered.bytes),
            Some(Err(BodyError::TooLarge)) => Body::TooLarge,
            Some(Err(BodyError::Unreadable)) => Body::Unreadable,
            None => Body::Unwanted,
        };
        engine.intake.receive(engine::Request { provider, address, arrived_at, signature, body }).await
    }));
    let answer = handling.await.unwrap_or(Answer::Unavailable);
    let (status, response) = reply(answer);
    metrics::counter!("paidup_deliveries_total", "provider" => id.to_string(), "status" => status).increment(1);
    metrics::histogram!("paidup_delivery_seconds").record((engine::now() - arrived_at) as f64 / 1e6);
    response
}

fn reply(answer: Answer) -> (&'static str, Response) {
    let failure = |code, sentence| Failure::new(answer.status(), code, sentence).into_response();
    let later = |seconds, mut response: Response| {
        response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static(seconds));
        response
    };
    match answer {
        Answer::Accepted => {
            let json = [(header::CONTENT_TYPE, HeaderValue::from_static("application/json"))];
            ("200", (json, r#"{"success":true,"data":{"received":true}}"#).into_response())
        }
        Answer::Refused => ("400", failure("DELIVERY_REFUSED", "The delivery was refused.")),
        Answer::Forbidden => ("403", failure("FORBIDDEN", "This address may not post here.")),
        Answer::TooLarge => ("413", Failure::TOO_LARGE.into_response()),
        Answer::Throttled => ("429", later("60", failure("TOO_MANY_REQUESTS", "Too many deliveries were refused."))),
        Answer::Unavailable => {
            ("503", later("5", failure("UNAVAILABLE", "The event could not be stored. Send it again.")))
        }
    }
}
