//! The objects along a path, read in the same pass as the document.

use std::fmt;

use serde::{
    Deserializer,
    de::{DeserializeSeed, MapAccess, SeqAccess, Visitor},
};
use serde_json::value::RawValue;

use super::{Json, Object, unquoted};

/// A step of a path: the name of a field, and what it should hold.
#[derive(Clone, Copy)]
pub enum Step {
    Object(&'static str),
    Objects(&'static str),
}

impl Step {
    fn name(self) -> &'static str {
        let (Self::Object(name) | Self::Objects(name)) = self;
        name
    }
}

/// An object, with those along a path read too. One level at a time, their text would be gone through at each.
#[derive(Default)]
pub struct Nested<'a> {
    /// The field of the next step is not to be asked for here.
    pub fields: Object<'a>,
    pub inner: Vec<Self>,
}

impl<'a> Nested<'a> {
    /// As [`Object::parse`]. It takes one pass if each step holds what it should.
    pub fn parse(text: &'a str, path: &[Step]) -> serde_json::Result<Self> {
        let mut reader = serde_json::Deserializer::from_str(text);
        let nested = Along(path).deserialize(&mut reader).and_then(|nested| reader.end().map(|()| nested));
        nested.or_else(|_| Ok(Self::level_by_level(Object::parse(text)?, path)))
    }

    fn level_by_level(fields: Object<'a>, path: &[Step]) -> Self {
        let Some((step, rest)) = path.split_first() else { return Self { fields, inner: Vec::new() } };
        let objects = match *step {
            Step::Object(name) => vec![fields.object(name)],
            Step::Objects(name) => fields.get(name).array().into_iter().map(Json::object).collect(),
        };
        Self { fields, inner: objects.into_iter().map(|it| Self::level_by_level(it, rest)).collect() }
    }

    /// Its own fields, and the object of a [`Step::Object`], which has none if it is missing.
    pub fn split(mut self) -> (Object<'a>, Self) {
        (self.fields, self.inner.pop().unwrap_or_default())
    }
}

/// Reads an object along a path.
pub(super) struct Along<'path>(pub &'path [Step]);

impl<'de> DeserializeSeed<'de> for Along<'_> {
    type Value = Nested<'de>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Along<'_> {
    type Value = Nested<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut fields, mut inner) = (Vec::with_capacity(24), Vec::new());
        // Reading a key as `Lossy` at once would let control characters through, which JSON forbids.
        while let Some(key) = map.next_key::<&RawValue>()? {
            let key = unquoted(key.get()).unwrap_or_default();
            match self.0.split_first().filter(|(step, _)| step.name() == key) {
                Some((Step::Object(_), rest)) => inner = vec![map.next_value_seed(Along(rest))?],
                Some((Step::Objects(_), rest)) => inner = map.next_value_seed(EachAlong(rest))?,
                None => fields.push((key, Json(map.next_value::<&RawValue>()?.get()))),
            }
        }
        Ok(Nested { fields: Object(fields), inner })
    }
}

/// Reads each object of an array along a path.
struct EachAlong<'path>(&'path [Step]);

impl<'de> DeserializeSeed<'de> for EachAlong<'_> {
    type Value = Vec<Nested<'de>>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for EachAlong<'_> {
    type Value = Vec<Nested<'de>>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an array of objects")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(Along(self.0)).transpose()).collect()
    }
}
