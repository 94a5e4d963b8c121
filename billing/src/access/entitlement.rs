//! The question and its answer.

use serde::{Deserialize, Serialize};

use crate::{
    Provider, Time,
    fact::{Item, Status},
    named_enum, normal_email,
};

/// An account, by one of its names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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

    pub fn finds(&self, entitlement: &Entitlement) -> bool {
        let name = match self {
            Self::Org(_) => &entitlement.org_id,
            Self::Customer(_) => &entitlement.customer_id,
            Self::Email(_) => &entitlement.email,
            Self::Subscription(_) => &entitlement.subscription_id,
            Self::Transaction(_) => &entitlement.transaction_id,
        };
        name.as_deref() == Some(self.value())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Access {
    /// True if any entitlement is active.
    pub active: bool,
    pub entitlements: Vec<Entitlement>,
}

impl FromIterator<Entitlement> for Access {
    fn from_iter<I: IntoIterator<Item = Entitlement>>(entitlements: I) -> Self {
        let entitlements: Vec<_> = entitlements.into_iter().collect();
        Self { active: entitlements.iter().any(|entitlement| entitlement.active), entitlements }
    }
}

/// What one subscription or purchase gives of one app.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Entitlement {
    pub app_key: Option<String>,
    pub active: bool,
    pub reason: Reason,
    /// When access ends if nothing more arrives.
    pub until: Option<Time>,
    pub provider: Provider,
    pub org_id: Option<String>,
    pub customer_id: Option<String>,
    pub subscription_id: Option<String>,
    pub transaction_id: Option<String>,
    pub items: Vec<Item>,
    /// The event that decides.
    pub event_id: String,
    /// For finding the account. It is left out of answers, so that copies of them hold no personal data.
    #[serde(skip)]
    pub email: Option<String>,
    /// When the deciding event occurred.
    pub decided_at: Time,
    pub period_end: Option<Time>,
    pub past_due_since: Option<Time>,
    #[serde(skip)]
    pub terms: Terms,
}

/// How the provider sees a subscription or purchase, whatever access it gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    /// The reason before refunds, chargebacks and the catalog are looked at.
    pub stated: Option<Reason>,
    /// What a subscription is set to become.
    pub scheduled: Option<Status>,
}

impl Entitlement {
    /// The id of its subscription or purchase.
    pub fn holding_id(&self) -> &str {
        self.subscription_id.as_deref().or(self.transaction_id.as_deref()).unwrap_or_default()
    }

    /// The widest account that it belongs to.
    pub fn account(&self) -> Lookup {
        let org = self.org_id.clone().map(Lookup::Org);
        org.or_else(|| self.customer_id.clone().map(Lookup::Customer))
            .or_else(|| self.subscription_id.clone().map(Lookup::Subscription))
            .unwrap_or_else(|| Lookup::Transaction(self.holding_id().to_owned()))
    }
}

named_enum! {
    pub enum Reason {
        Active = "active",
        Trialing = "trialing",
        Ending = "ending",
        Grace = "grace",
        Purchased = "purchased",
        PastDue = "past_due",
        Paused = "paused",
        Canceled = "canceled",
        Expired = "expired",
        Refunded = "refunded",
        Chargeback = "chargeback",
        PriceMismatch = "price_mismatch",
        UnknownStatus = "unknown_status",
    }
}

impl Reason {
    pub fn grants(self) -> bool {
        matches!(self, Self::Active | Self::Trialing | Self::Ending | Self::Grace | Self::Purchased)
    }

    pub fn sentence(self) -> &'static str {
        match self {
            Self::Active => "The subscription is active.",
            Self::Trialing => "The subscription is in its trial.",
            Self::Ending => "A cancel or pause is scheduled; access lasts until then.",
            Self::Grace => "A renewal failed; access is kept while the payment is tried again.",
            Self::Purchased => "It was bought once, for good.",
            Self::PastDue => "A renewal failed and the grace period is over.",
            Self::Paused => "The subscription is paused.",
            Self::Canceled => "The subscription was canceled.",
            Self::Expired => "The last known period and its grace are over, and no renewal has arrived.",
            Self::Refunded => "The payment was refunded in full.",
            Self::Chargeback => "The buyer disputed the payment with their bank.",
            Self::PriceMismatch => "The checkout named this app, but none of the app's prices was bought.",
            Self::UnknownStatus => "The only status received is one that Paidup doesn't know.",
        }
    }
}
