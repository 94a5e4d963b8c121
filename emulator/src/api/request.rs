//! Reading a request. What the emulator would have to ignore is a 501, so that no test passes by accident.

use axum::{
    body::Bytes,
    extract::{FromRequest, FromRequestParts, OriginalUri, Request},
    http::request::Parts,
};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Error, Result};

/// An empty one is `{}`.
pub(super) struct Body<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Body<T> {
    type Rejection = Error;

    async fn from_request(request: Request, state: &S) -> Result<Self> {
        let too_large = |_| Error::new(413, "request_body_too_large", "The body is too large.");
        let bytes = Bytes::from_request(request, state).await.map_err(too_large)?;
        let text = if bytes.trim_ascii().is_empty() { b"{}" } else { &bytes[..] };
        let json = serde_json::from_slice(text).ok().filter(Value::is_object);
        let json = json.ok_or_else(|| Error::refused("invalid_json", "The body is not a JSON object."))?;

        let mut ignored = Vec::new();
        let mut note = |path: serde_ignored::Path| ignored.push(path.to_string().replace(".?", ""));
        let read = serde_path_to_error::deserialize(serde_ignored::Deserializer::new(&json, &mut note));
        let body = read.map_err(|error| {
            let path = Some(error.path().to_string()).filter(|path| path != ".");
            Error::field(path.as_deref().unwrap_or("body"), error.inner().to_string())
        })?;
        let is_given = |path: &&String| json.pointer(&format!("/{}", path.replace('.', "/"))) != Some(&Value::Null);
        match ignored.iter().find(is_given) {
            Some(path) => Err(Error::not_implemented(&format!("the field {path} here, if Paddle has it"))),
            None => Ok(Self(body)),
        }
    }
}

pub(super) struct Path<T = String>(pub T);

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let path = axum::extract::Path::from_request_parts(parts, state).await;
        path.map(|path| Self(path.0)).map_err(|_| Error::refused("invalid_url", "The path is not valid UTF-8."))
    }
}

pub(super) struct Query {
    /// As the client addressed it, without the query. An SDK follows only a link that starts as its base URL does.
    pub url: String,
    pub pairs: Vec<(String, String)>,
}

impl<S: Send + Sync> FromRequestParts<S> for Query {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self> {
        let uri = parts.extensions.get::<OriginalUri>().map_or(&parts.uri, |it| &it.0);
        let header = |name| parts.headers.get(name).and_then(|value| value.to_str().ok());
        let scheme = if header("x-forwarded-proto") == Some("https") { "https" } else { "http" };
        let pairs = form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes()).into_owned();
        Ok(Self {
            url: format!("{scheme}://{}{}", header("host").unwrap_or("localhost"), uri.path()),
            pairs: pairs.filter(|(_, value)| !value.is_empty()).collect(),
        })
    }
}

impl Query {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.pairs.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// The related entities that were asked for.
    pub fn includes(&self, known: &[&'static str]) -> Result<Vec<&'static str>> {
        let find = |name: &str| {
            let found = known.iter().copied().find(|it| *it == name);
            found.ok_or_else(|| Error::not_implemented(&format!("include={name} here")))
        };
        self.get("include").into_iter().flat_map(|names| names.split(',')).map(find).collect()
    }
}
