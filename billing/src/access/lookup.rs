//! The question.

use serde::{Deserialize, Serialize};

use crate::{fact::Fact, normal_email};

/// An account, by one of its names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub enum Lookup {
    #[serde(rename = "org_id")]
    Org(String),
    #[serde(rename = "customer_id")]
    Customer(String),
    #[serde(rename = "email")]
    Email(String),
    #[serde(rename = "subscription_id")]
    Subscription(String),
    #[serde(rename = "transaction_id")]
    Transaction(String),
}

impl Lookup {
    pub const FIELDS: [&str; 5] = ["org_id", "customer_id", "email", "subscription_id", "transaction_id"];

    /// `field` is one of [`Self::FIELDS`].
    pub fn new(field: &str, value: &str) -> Option<Self> {
        Some(match field {
            "org_id" => Self::Org(value.to_owned()),
            "customer_id" => Self::Customer(value.to_owned()),
            "email" => Self::Email(normal_email(value)),
            "subscription_id" => Self::Subscription(value.to_owned()),
            "transaction_id" => Self::Transaction(value.to_owned()),
            _ => return None,
        })
    }

    pub fn field(&self) -> &'static str {
        match self {
            Self::Org(_) => "org_id",
            Self::Customer(_) => "customer_id",
            Self::Email(_) => "email",
            Self::Subscription(_) => "subscription_id",
            Self::Transaction(_) => "transaction_id",
        }
    }

    pub fn value(&self) -> &str {
        let (Self::Org(it) | Self::Customer(it) | Self::Email(it) | Self::Subscription(it) | Self::Transaction(it)) =
            self;
        it
    }

    /// Whether or not that makes anything this account's.
    pub fn is_named_by(&self, fact: &Fact) -> bool {
        let name = Some(self.value());
        match self {
            Self::Org(_) => fact.claims.owners().any(|owner| Some(owner) == name),
            Self::Customer(_) => fact.customer_id.as_deref() == name,
            Self::Email(_) => fact.email.as_deref() == name,
            Self::Subscription(_) => fact.subscription_id() == name,
            Self::Transaction(_) => fact.transaction_id() == name,
        }
    }
}
