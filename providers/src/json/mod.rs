//! JSON read one level at a time, so that nothing in a part we don't look at can cost us the rest: not its depth, a
//! lone surrogate or a number too large for a float.

mod nested;

use std::{borrow::Cow, fmt};

use billing::Time;
use nested::Along;
pub use nested::{Nested, Step};
use serde::{
    Deserialize, Deserializer,
    de::{DeserializeSeed, Visitor},
};
use serde_json::value::RawValue;

/// A value that is known to be well-formed. Asking for the wrong type gives nothing, never an error.
#[derive(Clone, Copy)]
pub struct Json<'a>(&'a str);

#[derive(Default)]
pub struct Object<'a>(Vec<(Cow<'a, str>, Json<'a>)>);

/// A body as text, without a byte-order mark and with invalid UTF-8 replaced.
pub fn decode(body: &[u8]) -> Cow<'_, str> {
    let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
    str::from_utf8(body).map_or_else(|_| String::from_utf8_lossy(body), Cow::Borrowed)
}

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> serde_json::Result<Self> {
        serde_json::from_str(text).map(|raw: &RawValue| Self(raw.get()))
    }

    pub fn raw(self) -> &'a str {
        self.0
    }

    pub fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn object(self) -> Object<'a> {
        if self.is_object() { serde_json::from_str(self.0).unwrap_or_default() } else { Object::default() }
    }

    pub fn array(self) -> Vec<Self> {
        let items: Vec<&RawValue> =
            if self.is_array() { serde_json::from_str(self.0).unwrap_or_default() } else { vec![] };
        items.into_iter().map(|raw| Self(raw.get())).collect()
    }

    /// A string that isn't blank, or a number as its text.
    pub fn text(self) -> Option<String> {
        let text = match self.0.bytes().next()? {
            b'"' => unquoted(self.0)?,
            b'-' | b'0'..=b'9' => Cow::Borrowed(self.0),
            _ => return None,
        };
        (!text.trim().is_empty()).then(|| text.into_owned())
    }

    pub fn integer(self) -> Option<i64> {
        self.0.trim_matches('"').parse().ok()
    }

    pub fn time(self) -> Option<Time> {
        Time::parse(&self.text()?)
    }
}

impl<'a> Object<'a> {
    /// Reads a whole document in one pass. One that is well-formed but no object has no fields.
    pub fn parse(text: &'a str) -> serde_json::Result<Self> {
        serde_json::from_str(text).or_else(|_| Json::parse(text).map(Json::object))
    }

    /// The last field of that name, or `null`.
    pub fn get(&self, name: &str) -> Json<'a> {
        self.0.iter().rfind(|(key, _)| key == name).map_or(Json("null"), |(_, value)| *value)
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.get(name).text()
    }

    pub fn object(&self, name: &str) -> Object<'a> {
        self.get(name).object()
    }

    pub fn fields(&self) -> impl Iterator<Item = (&str, Json<'a>)> {
        self.0.iter().map(|(key, value)| (key.as_ref(), *value))
    }

    /// As JSON text, with every other value as it was sent.
    pub fn without(&self, name: &str) -> String {
        let kept = self.fields().filter(|(key, _)| *key != name);
        let kept: Vec<_> = kept.map(|(key, value)| format!("{}:{}", serde_json::json!(key), value.raw())).collect();
        format!("{{{}}}", kept.join(","))
    }
}

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Along(&[]).deserialize(deserializer).map(|nested| nested.fields)
    }
}

/// The text of a well-formed JSON string.
fn unquoted(string: &str) -> Option<Cow<'_, str>> {
    if string.contains('\\') {
        serde_json::from_str(string).ok().map(|Lossy(text)| text.into())
    } else {
        string.strip_prefix('"')?.strip_suffix('"').map(Cow::Borrowed)
    }
}

/// A string in which lone surrogates and NUL, which PostgreSQL's text can't hold, are replaced.
struct Lossy(String);

impl<'de> Deserialize<'de> for Lossy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Bytes;
        impl Visitor<'_> for Bytes {
            type Value = Lossy;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a string")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self::Value, E> {
                Ok(Lossy(String::from_utf8_lossy(bytes).replace('\0', "\u{fffd}")))
            }
        }
        deserializer.deserialize_bytes(Bytes)
    }
}

/// Each byte of JSON text, and whether it lies inside a string.
pub fn scan(json: &[u8]) -> impl Iterator<Item = (u8, bool)> + '_ {
    let mut strings = Strings::default();
    json.iter().map(move |&byte| (byte, strings.holds(byte)))
}

/// Follows JSON text byte by byte to tell strings from structure.
#[derive(Default)]
pub struct Strings {
    inside: bool,
    escaped: bool,
}

impl Strings {
    /// Whether the next byte is part of a string, its quotes included.
    pub fn holds(&mut self, byte: u8) -> bool {
        let was_inside = self.inside;
        self.inside ^= byte == b'"' && !self.escaped;
        self.escaped = self.inside && byte == b'\\' && !self.escaped;
        was_inside || self.inside
    }
}

/// Without the whitespace between tokens.
pub fn compact(json: &[u8]) -> Vec<u8> {
    scan(json).filter(|(byte, quoted)| *quoted || !byte.is_ascii_whitespace()).map(|(byte, _)| byte).collect()
}

/// Indented for reading, with every token as it was sent.
pub fn pretty(json: &str) -> String {
    // Deeper levels stay on one line, or a small body could indent itself into gigabytes.
    const DEEPEST: usize = 16;
    let compact = compact(json.as_bytes());
    let (mut out, mut depth, mut previous) = (Vec::new(), 0_usize, 0);
    for (byte, quoted) in scan(&compact) {
        let token = if quoted { b'"' } else { byte };
        let (opened, closes) = (matches!(previous, b'{' | b'['), matches!(token, b'}' | b']'));
        let shallow = depth <= DEEPEST;
        depth = depth.saturating_sub(closes.into());
        if shallow && (previous == b',' || opened != closes) {
            out.push(b'\n');
            out.resize(out.len() + 2 * depth, b' ');
        } else if previous == b':' {
            out.push(b' ');
        }
        out.push(byte);
        depth += usize::from(matches!(token, b'{' | b'['));
        previous = token;
    }
    String::from_utf8_lossy(&out).into_owned()
}
