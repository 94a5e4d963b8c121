//! Extractors that authorise and validate, so that a handler can't forget to.

use std::sync::Arc;

use axum::{
    body::Bytes,
    extract::{FromRequest, FromRequestParts, Request},
    http::{Method, request::Parts},
};
use billing::{Time, access::Lookup};
use engine::{CacheView, Caller, ClientAddress, Engine, Right};
use serde::de::DeserializeOwned;
use wire::{Filter, StandingFilter, SubscriptionFilter};

use super::{Failure, unknown_fields::Refused};

/// Declares an extractor that holds the engine and a caller who passed `$check`. Only these give a handler the engine.
macro_rules! callers {
    ($($(#[$doc:meta])* $name:ident: $check:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name(pub Arc<Engine>, #[allow(dead_code, reason = "few handlers that read need it")] pub Caller);

        impl FromRequestParts<Arc<Engine>> for $name {
            type Rejection = Failure;

            async fn from_request_parts(parts: &mut Parts, engine: &Arc<Engine>) -> Result<Self, Failure> {
                let caller = engine.auth.identify_api_caller(&parts.headers, ClientAddress::of(&parts.extensions)).await?;
                let check: fn(&Caller) -> engine::Result<()> = $check;
                check(&caller)?;
                refuse_unknown_fields(parts)?;
                Ok(Self(engine.clone(), caller))
            }
        }
    )*};
}

callers! {
    /// May change anything.
    RequireAdmin: |caller| caller.require(Right::Admin);
    /// May read anything.
    RequireRead: |caller| caller.require(Right::Read);
    /// May repair accounts: retry, sync, refresh, replay, link, grant, dismiss and compare.
    RequireSupport: |caller| caller.require(Right::Support);
    /// May read deliveries, accounts and the catalog.
    RequireSupportRead: |caller| caller.require(Right::SupportRead);
    /// May act for any org's buyer.
    RequireAccess: |caller| caller.require(Right::Access);
    /// May change any org's subscription.
    RequireBilling: |caller| caller.require(Right::Billing);
    /// Has a valid credential. The engine decides the rest.
    RequireCredential: |_| Ok(());
}

/// Declares an extractor for a caller with either right. Apps ask often, so one catch-up serves the key and the answer.
macro_rules! readers {
    ($($(#[$doc:meta])* $name:ident: $rights:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name(pub Arc<Engine>, pub CacheView);

        impl FromRequestParts<Arc<Engine>> for $name {
            type Rejection = Failure;

            async fn from_request_parts(parts: &mut Parts, engine: &Arc<Engine>) -> Result<Self, Failure> {
                let view = engine.access.authorize(&parts.headers, ClientAddress::of(&parts.extensions), $rights).await?;
                refuse_unknown_fields(parts)?;
                Ok(Self(engine.clone(), view))
            }
        }
    )*};
}

readers! {
    /// May ask about anyone's access.
    RequireAccessCheck: [Right::SupportRead, Right::Access];
    /// May read an app's prices and any org's billing summary.
    RequireBillingRead: [Right::Read, Right::Access];
}

fn refuse_unknown_fields(parts: &mut Parts) -> Result<(), Failure> {
    parts.extensions.remove().map_or(Ok(()), |Refused(why)| Err(Failure::invalid(why)))
}

/// A JSON body, whatever its content type. An empty one is `{}`, except in a `PUT`, where that would wipe a record.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned> FromRequest<Arc<Engine>> for Body<T> {
    type Rejection = Failure;

    async fn from_request(request: Request, engine: &Arc<Engine>) -> Result<Self, Failure> {
        let replaces = request.method() == Method::PUT;
        let bytes = Bytes::from_request(request, engine).await.map_err(|_| Failure::TOO_LARGE)?;
        let text = providers::json::decode(&bytes);
        let text = match text.trim() {
            "" if replaces => {
                return Err(Failure::invalid("The body is empty. Send the whole record as a JSON object."));
            }
            "" => "{}",
            _ => &text,
        };
        let json = providers::json::Json::parse(text)
            .map_err(|error| Failure::invalid(format!("The body is not JSON: {error}.")))?;
        if !json.is_object() {
            return Err(Failure::invalid("The body must be a JSON object."));
        }
        serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text)).map(Self).map_err(|error| {
            let place = Some(error.path().to_string()).filter(|path| path != ".").unwrap_or("The body".into());
            Failure::invalid(format!(
                "{}: {}.",
                billing::clip(&place, 100),
                billing::clip(&error.inner().to_string(), 300)
            ))
        })
    }
}

/// The path's parameters.
pub struct Path<T = String>(pub T);

impl<T: DeserializeOwned + Send> FromRequestParts<Arc<Engine>> for Path<T> {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, engine: &Arc<Engine>) -> Result<Self, Failure> {
        let path = axum::extract::Path::from_request_parts(parts, engine).await;
        path.map(|path| Self(path.0)).map_err(|_| Failure::invalid("The path is not valid UTF-8."))
    }
}

pub struct Query(String);

impl FromRequestParts<Arc<Engine>> for Query {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, _: &Arc<Engine>) -> Result<Self, Failure> {
        Ok(Self(parts.uri.query().unwrap_or_default().to_owned()))
    }
}

impl Query {
    /// An empty parameter is absent.
    fn values(&self, name: &str) -> impl Iterator<Item = String> {
        let pairs = url::form_urlencoded::parse(self.0.as_bytes());
        pairs.filter(move |(key, value)| key == name && !value.trim().is_empty()).map(|(_, value)| value.into_owned())
    }

    pub fn get(&self, name: &str) -> Option<String> {
        self.values(name).next()
    }

    /// The values of a filter, which may be repeated.
    pub fn all(&self, name: &str) -> Result<Vec<String>, Failure> {
        let mut values = Vec::new();
        for value in self.values(name) {
            wire::add_value(name, &mut values, Some(value)).map_err(Failure::invalid)?;
        }
        Ok(values)
    }

    /// For a parameter that names the one thing asked about, where taking either of two would be a guess.
    pub fn one(&self, name: &str) -> Result<Option<String>, Failure> {
        let mut values = self.all(name)?.into_iter();
        match (values.next(), values.next()) {
            (value, None) => Ok(value),
            _ => Err(Failure::invalid(format!("Give {name} only once."))),
        }
    }

    pub fn filter(&self) -> Result<Filter, Failure> {
        Filter::parse(&self.0).map_err(Failure::invalid)
    }

    pub fn standing_filter(&self) -> Result<StandingFilter, Failure> {
        StandingFilter::parse(&self.0).map_err(Failure::invalid)
    }

    pub fn subscription_filter(&self) -> Result<SubscriptionFilter, Failure> {
        SubscriptionFilter::parse(&self.0).map_err(Failure::invalid)
    }

    pub fn page(&self) -> u32 {
        self.get("page").and_then(|page| page.parse().ok()).unwrap_or(1)
    }

    pub fn at(&self) -> Result<Option<Time>, Failure> {
        let unreadable = || Failure::invalid("at must be a time such as 2026-05-02T16:07:49Z, or a date.");
        self.one("at")?.map(|text| Time::parse(&text).ok_or_else(unreadable)).transpose()
    }

    pub fn lookup(&self) -> Result<Lookup, Failure> {
        let mut given = Vec::new();
        for field in Lookup::FIELDS {
            given.extend(self.one(field)?.and_then(|value| Lookup::new(field, &value)));
        }
        match <[_; 1]>::try_from(given) {
            Ok([lookup]) => Ok(lookup),
            _ => Err(Failure::invalid(format!("Ask by exactly one of {}.", Lookup::FIELDS.join(", ")))),
        }
    }
}
