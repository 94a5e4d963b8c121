//! The files under `/pkg`, from inside the binary.

use std::{
    borrow::Cow,
    hash::{DefaultHasher, Hash, Hasher},
};

use axum::{
    extract::Path,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use rust_embed::Embed;

/// What cargo-leptos built. `build.rs` makes it empty when there is no such build.
#[derive(Embed)]
#[folder = "$PAIDUP_EMBEDDED_SITE"]
struct Site;

/// What the pages need even then.
static BUILT_IN: [(&str, &[u8]); 5] = [
    ("paidup.css", include_bytes!("../../../style/console.css")),
    ("icon.svg", include_bytes!("../../../style/icon.svg")),
    ("reference.css", include_bytes!("../../../style/reference.css")),
    ("swagger-ui.css", include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui.css"))),
    ("swagger-ui-bundle.js", include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui-bundle.js"))),
];

const MEDIA_TYPES: [(&str, &str); 4] = [
    (".css", "text/css; charset=utf-8"),
    (".js", "text/javascript; charset=utf-8"),
    (".svg", "image/svg+xml"),
    (".wasm", "application/wasm"),
];

/// Without the WASM, pages work as plain forms and links.
pub fn has_wasm() -> bool {
    Site::iter().any(|file| file == "pkg/paidup.wasm")
}

struct Asset {
    bytes: Cow<'static, [u8]>,
    encoding: Option<&'static str>,
    etag: String,
}

pub async fn serve(Path(file): Path<String>, request: HeaderMap) -> Response {
    let asked = |name| request.get(name).and_then(|value: &HeaderValue| value.to_str().ok()).unwrap_or_default();
    let media_type = MEDIA_TYPES.iter().find(|(extension, _)| file.ends_with(extension));
    let Some(((_, media_type), asset)) = media_type.zip(find(&file, asked(header::ACCEPT_ENCODING))) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    // File names stay the same across versions, so a browser must ask before it uses its copy.
    let caching =
        [(header::ETAG, &*asset.etag), (header::CACHE_CONTROL, "no-cache"), (header::VARY, "Accept-Encoding")];
    if asked(header::IF_NONE_MATCH).contains(&asset.etag) {
        return (StatusCode::NOT_MODIFIED, caching).into_response();
    }
    let encoding = asset.encoding.map(|encoding| [(header::CONTENT_ENCODING, encoding)]);
    (caching, encoding, [(header::CONTENT_TYPE, *media_type)], asset.bytes).into_response()
}

fn find(file: &str, accept_encoding: &str) -> Option<Asset> {
    if file.contains("..") {
        return None;
    }
    let forms = [(Some("br"), ".br"), (Some("gzip"), ".gz"), (None, "")];
    let mut accepted = forms.into_iter().filter(|(name, _)| name.is_none_or(|name| accepts(accept_encoding, name)));
    let built = accepted.find_map(|(encoding, suffix)| {
        let found = Site::get(&format!("pkg/{file}{suffix}"))?;
        Some(Asset { etag: etag(&found.metadata.sha256_hash()), bytes: found.data, encoding })
    });
    built.or_else(|| {
        let (_, bytes) = BUILT_IN.iter().copied().find(|(name, _)| *name == file)?;
        Some(Asset { etag: etag(bytes), bytes: bytes.into(), encoding: None })
    })
}

fn accepts(accept_encoding: &str, name: &str) -> bool {
    accept_encoding.split(',').any(|offer| {
        let (offered, weight) = offer.split_once(';').unwrap_or((offer, ""));
        offered.trim().eq_ignore_ascii_case(name) && weight.trim().trim_start_matches("q=").parse() != Ok(0.0)
    })
}

fn etag(content: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("\"{:016x}\"", hasher.finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_encoding_is_used_only_if_offered_and_not_refused() {
        assert!(accepts("gzip, deflate, br", "br"));
        assert!(accepts("br;q=0.5", "br"));
        assert!(!accepts("gzip, br; q=0", "br"));
        assert!(!accepts("", "br"));
    }

    #[test]
    fn the_stylesheet_is_there_in_every_build() {
        assert!(find("paidup.css", "").is_some_and(|asset| !asset.bytes.is_empty()));
    }
}
