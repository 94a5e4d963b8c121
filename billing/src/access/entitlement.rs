//! What one subscription, purchase or grant gives.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Lookup;
use crate::{
    ProviderId, Time,
    catalog::{App, Link, product_name, terms_name},
    fact::{Item, Status},
    named_enum,
    plan::{Limit, PlanKind},
};

/// What one subscription, purchase or grant gives of one app.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Entitlement {
    pub app_key: Option<String>,
    pub active: bool,
    pub reason: Reason,
    /// When access ends if nothing more arrives.
    pub until: Option<Time>,
    pub provider: ProviderId,
    pub org_id: Option<String>,
    pub customer_id: Option<String>,
    pub subscription_id: Option<String>,
    pub transaction_id: Option<String>,
    #[serde(default)]
    #[cfg_attr(feature = "schema", schema(required))]
    pub grant_id: Option<String>,
    pub items: Vec<Item>,
    /// The keys of the plans that it gives, or gave.
    #[serde(default)]
    #[cfg_attr(feature = "schema", schema(required))]
    pub plans: Vec<String>,
    /// Only on a grant of negotiated terms, which never makes `active` true of an app or an account.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub features: Vec<String>,
    /// Only on a grant of negotiated terms.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub limits: BTreeMap<String, Limit>,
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

/// What the rules know of an entitlement beyond what an answer shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    /// The reason before refunds, chargebacks and the catalog are looked at.
    pub stated: Option<Reason>,
    /// What a subscription is set to become.
    pub scheduled: Option<Status>,
    pub last_event_at: Option<Time>,
    /// A subscription's pause has a date to end.
    pub resumes: bool,
    pub is_invoiced: bool,
    pub is_trialing: bool,
    pub trial_ends_at: Option<Time>,
    /// When a subscription next loses something that it has kept from before a downgrade.
    pub kept_until: Option<Time>,
    /// When a subscription's trial of each app began. It may since have moved to other apps.
    pub trials: BTreeMap<Option<String>, Time>,
    /// The apps of which a subscription has had a paid plan, now or before.
    pub paid_apps: Vec<String>,
    /// The id of the refund or chargeback that has ended it.
    pub revoked_by: Option<String>,
    /// The current period's payments for changes that were refunded, and not undone.
    pub refunded_changes: Vec<String>,
    /// What its last billed change charged for, if that is one of those.
    pub refunded_items: Vec<Item>,
    /// The checkout or renewal that opened its newest period was refunded, whether or not that ends access.
    pub is_period_refunded: bool,
    /// Set for a grant.
    pub stacks: Option<bool>,
    pub plans: Vec<HeldPlan>,
    /// It also gives the app itself, through no plan.
    pub has_unplanned: bool,
    /// What it has taken from its buyer's earlier orders, as a link would say it.
    pub inherited: Option<Link>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HeldPlan {
    pub key: String,
    pub kind: PlanKind,
    pub quantity: u64,
    pub pass: Option<Pass>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pass {
    /// The key of [`App::series_of`](crate::catalog::App::series_of) its plan.
    pub series: String,
    pub paid_at: Time,
    /// In microseconds.
    pub length: i64,
    pub ends_at: Time,
}

impl Entitlement {
    /// The id of its subscription, purchase or grant.
    pub fn holding_id(&self) -> &str {
        [&self.subscription_id, &self.transaction_id, &self.grant_id]
            .into_iter()
            .find_map(Option::as_deref)
            .unwrap_or_default()
    }

    /// Whether it is a grant of features and limits in place of a plan.
    pub fn is_negotiated(&self) -> bool {
        !self.features.is_empty() || !self.limits.is_empty()
    }

    /// Whether add-ons, or negotiated terms, are all that it gives.
    pub fn is_add_on(&self) -> bool {
        self.gives_only(|plan| plan.kind == PlanKind::AddOn)
    }

    /// Whether it gives anything but add-ons and passes.
    pub fn is_lasting(&self) -> bool {
        !self.gives_only(|plan| plan.kind == PlanKind::AddOn || plan.pass.is_some())
    }

    fn gives_only(&self, kind: impl Fn(&HeldPlan) -> bool) -> bool {
        self.is_negotiated()
            || !self.terms.has_unplanned && !self.terms.plans.is_empty() && self.terms.plans.iter().all(kind)
    }

    /// That of its highest paid plan, passes aside.
    pub fn rank(&self, app: &App) -> Option<i64> {
        let lasting = self.terms.plans.iter().filter(|held| held.kind == PlanKind::Paid && held.pass.is_none());
        lasting.filter_map(|held| Some(app.plan(&held.key)?.rank)).max()
    }

    /// Whether it is a subscription that the provider will charge for again. A refund cancels nothing.
    pub fn will_be_billed(&self) -> bool {
        let goes_on = match self.terms.stated {
            Some(Reason::Active | Reason::Trialing | Reason::Grace | Reason::PastDue) => true,
            Some(Reason::Ending | Reason::Paused) => self.terms.resumes,
            _ => false,
        };
        goes_on && self.terms.scheduled != Some(Status::Canceled)
    }

    /// Whether it is a subscription that gives nothing today, and would again once it is resumed or paid.
    pub fn can_resume(&self) -> bool {
        matches!(self.reason, Reason::Paused | Reason::PastDue)
    }

    /// Whether it makes its app active.
    pub fn unlocks(&self) -> bool {
        self.active && !self.is_add_on()
    }

    /// When the clock alone next changes it.
    pub fn changes_at(&self) -> Option<Time> {
        let passes = self.terms.plans.iter().filter_map(|plan| Some(plan.pass.as_ref()?.ends_at));
        passes.chain(self.until).chain(self.terms.kept_until).min().filter(|_| self.active)
    }

    /// Why it is active or not.
    pub fn sentence(&self) -> &'static str {
        match self.reason {
            Reason::Purchased if self.until.is_some() => "A pass was bought, and is running.",
            Reason::Granted if self.is_negotiated() => "These features and limits were agreed, on top of the plan.",
            Reason::Grace if self.terms.is_invoiced => "A renewal's invoice is overdue; access is kept meanwhile.",
            Reason::PastDue if self.terms.is_invoiced => "A renewal's invoice is overdue, and its grace is over.",
            Reason::Expired if self.grant_id.is_some() => "Access that was given by hand has run out.",
            Reason::Expired if self.transaction_id.is_some() => "The pass has run out.",
            reason => reason.sentence(),
        }
    }

    /// `Teams Pro + Teams Storage`. `None` if it is for no app.
    pub fn product_name(&self, apps: &[App]) -> Option<String> {
        let app_key = self.app_key.as_deref()?;
        if self.is_negotiated() {
            return Some(terms_name(apps, app_key));
        }
        let plans = self.plans.iter().map(|plan| product_name(apps, app_key, Some(plan)));
        Some(plans.reduce(|all, next| format!("{all} + {next}")).unwrap_or_else(|| product_name(apps, app_key, None)))
    }

    /// `subscription`, `purchase` or `grant`.
    pub fn noun(&self) -> &'static str {
        match (&self.subscription_id, &self.grant_id) {
            (Some(_), _) => "subscription",
            (_, Some(_)) => "grant",
            _ => "purchase",
        }
    }

    /// The widest account that it belongs to.
    pub fn account(&self) -> Lookup {
        let org = self.org_id.clone().map(Lookup::Org);
        org.or_else(|| self.customer_id.clone().map(Lookup::Customer))
            .or_else(|| self.subscription_id.clone().map(Lookup::Subscription))
            .or_else(|| self.grant_id.as_ref().and(self.email.clone()).map(Lookup::Email))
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
        Granted = "granted",
        Revoked = "revoked",
        NoPaidPlan = "no_paid_plan",
    }
}

impl Reason {
    pub fn grants(self) -> bool {
        matches!(self, Self::Active | Self::Trialing | Self::Ending | Self::Grace | Self::Purchased | Self::Granted)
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
            Self::Granted => "Access was given by hand.",
            Self::Revoked => "Access that was given by hand has been taken back.",
            Self::NoPaidPlan => "The grant counts only while a plan is paid for, and none is.",
        }
    }
}

impl Lookup {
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
