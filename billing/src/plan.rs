//! What an app sells: features and limits, and the prices that buy them.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::named_enum;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Plan {
    pub plan_key: String,
    pub name: Option<String>,
    pub kind: PlanKind,
    pub price_ids: Vec<String>,
    /// They still give the plan to whoever has them, and are no longer sold.
    #[serde(default)]
    #[cfg_attr(feature = "schema", schema(required))]
    pub retired_price_ids: Vec<String>,
    pub product_ids: Vec<String>,
    pub features: Vec<String>,
    pub limits: BTreeMap<String, Limit>,
    /// Times the quantity bought, added to `limits`.
    pub per_unit: BTreeMap<String, u64>,
    /// Of several active paid plans, the highest is the account's. Ties go by key.
    pub rank: i64,
    /// Makes a one-time price a pass, which ends.
    pub days: Option<u32>,
}

named_enum! {
    #[derive(Default)]
    pub enum PlanKind {
        #[default]
        Paid = "paid",
        AddOn = "add_on",
        /// Every account has it.
        Free = "free",
    }
}

impl Plan {
    /// What people call it.
    pub fn title(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.plan_key)
    }

    /// Those for sale, and then the retired ones.
    pub fn prices(&self) -> impl Iterator<Item = &String> {
        self.price_ids.iter().chain(&self.retired_price_ids)
    }

    /// Whatever their names, prices and lengths.
    pub fn gives_the_same_as(&self, other: &Self) -> bool {
        (self.kind, self.rank, &self.limits, &self.per_unit) == (other.kind, other.rank, &other.limits, &other.per_unit)
            && BTreeSet::from_iter(&self.features) == BTreeSet::from_iter(&other.features)
    }

    pub fn limits_for(&self, quantity: u64) -> BTreeMap<&str, Limit> {
        let mut limits: BTreeMap<_, _> = self.limits.iter().map(|(name, limit)| (name.as_str(), *limit)).collect();
        for (name, each) in &self.per_unit {
            let limit = limits.entry(name).or_default();
            *limit = limit.plus(Limit::Count(each.saturating_mul(quantity)));
        }
        limits
    }
}

/// Features and limits that were agreed with one customer. They count as one more plan's do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NegotiatedTerms {
    /// Sorted.
    pub features: Vec<String>,
    pub limits: BTreeMap<String, Limit>,
}

impl NegotiatedTerms {
    pub fn is_empty(&self) -> bool {
        self.features.is_empty() && self.limits.is_empty()
    }
}

/// `audit, sso, 150 projects`
impl fmt::Display for NegotiatedTerms {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let limits = self.limits.iter().map(|(name, limit)| format!("{limit} {name}"));
        formatter.pad(&Vec::from_iter(self.features.iter().cloned().chain(limits)).join(", "))
    }
}

/// Ordered by how generous it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    Count(u64),
    Unlimited,
}

impl Limit {
    /// The largest whole number that JavaScript reads exactly.
    pub const MOST: u64 = (1 << 53) - 1;
    const UNLIMITED: &str = "unlimited";

    pub fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Count(a), Self::Count(b)) => Self::Count(a.saturating_add(b).min(Self::MOST)),
            _ => Self::Unlimited,
        }
    }

    /// As a person types it.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if text.eq_ignore_ascii_case(Self::UNLIMITED) {
            Some(Self::Unlimited)
        } else {
            text.parse().ok().map(Self::Count)
        }
    }
}

impl Default for Limit {
    fn default() -> Self {
        Self::Count(0)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Count(count) => count.fmt(formatter),
            Self::Unlimited => formatter.pad(Self::UNLIMITED),
        }
    }
}

impl Serialize for Limit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Count(count) => serializer.serialize_u64(*count),
            Self::Unlimited => serializer.serialize_str(Self::UNLIMITED),
        }
    }
}

impl<'de> Deserialize<'de> for Limit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(LimitVisitor)
    }
}

struct LimitVisitor;

impl de::Visitor<'_> for LimitVisitor {
    type Value = Limit;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a whole number from 0, or \"unlimited\"")
    }

    fn visit_u64<E: de::Error>(self, count: u64) -> Result<Limit, E> {
        Ok(Limit::Count(count))
    }

    fn visit_i64<E: de::Error>(self, count: i64) -> Result<Limit, E> {
        count.try_into().map(Limit::Count).map_err(|_| E::invalid_value(de::Unexpected::Signed(count), &self))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Limit, E> {
        Limit::parse(text).ok_or_else(|| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}

#[cfg(feature = "schema")]
impl utoipa::PartialSchema for Limit {
    fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
        use utoipa::openapi::{ObjectBuilder, OneOfBuilder, Type};
        let count = ObjectBuilder::new().schema_type(Type::Integer).minimum(Some(0));
        let unlimited = ObjectBuilder::new().schema_type(Type::String).enum_values(Some([Self::UNLIMITED]));
        OneOfBuilder::new().item(count).item(unlimited).into()
    }
}

#[cfg(feature = "schema")]
impl utoipa::ToSchema for Limit {}
