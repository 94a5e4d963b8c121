//! Every account at once.

use std::collections::BTreeMap;

use billing::{
    Time,
    access::{Access, Lookup, Reason},
    findings::{Finding, FindingKind},
};

use crate::filter::{add_value, query_string, texts};

records! {
    /// An account's current answer.
    pub struct Standing {
        pub account: Lookup,
        pub email: Option<String>,
        pub name: Option<String>,
        /// The name of the business that it pays for.
        pub company: Option<String>,
        /// That of `access.changed`.
        pub version: i64,
        #[serde(flatten)]
        pub access: Access,
        pub findings: Vec<Finding>,
    }

    pub struct StandingPage {
        pub accounts: Vec<Standing>,
        pub total: i64,
        /// To pass as `after`, if there are more.
        pub next: Option<String>,
        pub counts: StandingCounts,
        /// Set while every account is being worked out again, as after a change to the catalog.
        pub percent_projected: Option<u8>,
        /// Set while a change has waited over 30 seconds to be worked out. It is when that change was made.
        pub behind_since: Option<Time>,
    }

    /// Of the accounts that match.
    #[derive(Default)]
    pub struct StandingCounts {
        pub active: i64,
        pub inactive: i64,
        /// Those with any finding.
        pub flagged: i64,
        /// By app, then by plan.
        pub plans: BTreeMap<String, BTreeMap<String, i64>>,
        pub reasons: BTreeMap<Reason, i64>,
        pub findings: BTreeMap<FindingKind, i64>,
    }

    #[serde(deny_unknown_fields)]
    pub struct Dismissal {
        pub account: Lookup,
        pub kind: FindingKind,
        /// Why, for the audit trail.
        pub note: Option<String>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum FindingFilter {
    Any,
    Kind(FindingKind),
}

impl FindingFilter {
    pub fn admits(self, kind: FindingKind) -> bool {
        self == Self::Any || self == Self::Kind(kind)
    }

    fn as_str(self) -> &'static str {
        match self {
            Self::Any => "any",
            Self::Kind(kind) => kind.as_str(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct StandingFilter {
    /// Any part of an id, an email, a name, or the number of an invoice or a purchase order.
    pub q: Vec<String>,
    pub app_key: Vec<String>,
    pub plan: Vec<String>,
    pub active: Vec<bool>,
    pub reason: Vec<Reason>,
    pub finding: Vec<FindingFilter>,
    pub ends_before: Option<Time>,
    pub limit: Option<u32>,
    pub after: Option<String>,
}

impl StandingFilter {
    /// Fails with a sentence. An empty parameter is absent.
    pub fn parse(query: &str) -> Result<Self, String> {
        let mut filter = Self::default();
        for (name, value) in form_urlencoded::parse(query.as_bytes()) {
            let value = value.trim();
            let must_be = |what: &str| format!("{name} must be {what}.");
            let one_of = |names: Vec<&str>| must_be(&format!("one of {}", names.join(", ")));
            match &*name {
                _ if value.is_empty() => {}
                "q" => add_value(&name, &mut filter.q, Some(value.to_owned()))?,
                "app_key" => add_value(&name, &mut filter.app_key, Some(value.to_owned()))?,
                "plan" => add_value(&name, &mut filter.plan, Some(value.to_owned()))?,
                "after" => filter.after = Some(value.to_owned()),
                "active" => {
                    let active = value.to_lowercase().parse().map_err(|_| must_be("true or false"))?;
                    add_value(&name, &mut filter.active, Some(active))?;
                }
                "limit" => filter.limit = value.parse::<u64>().ok().map(|limit| limit.try_into().unwrap_or(u32::MAX)),
                "reason" => {
                    let unknown = || one_of(Reason::ALL.iter().map(|it| it.as_str()).collect());
                    add_value(&name, &mut filter.reason, Some(Reason::parse(value).ok_or_else(unknown)?))?;
                }
                "finding" if value == "any" => add_value(&name, &mut filter.finding, Some(FindingFilter::Any))?,
                "finding" => {
                    let unknown = || one_of(FindingKind::ALL.iter().map(|it| it.as_str()).chain(["any"]).collect());
                    let kind = FindingKind::parse(value).ok_or_else(unknown)?;
                    add_value(&name, &mut filter.finding, Some(FindingFilter::Kind(kind)))?;
                }
                "ends_before" => {
                    let unreadable = || must_be("a time such as 2026-05-02T16:07:49Z, or a date");
                    filter.ends_before = filter.ends_before.max(Some(Time::parse_typed(value).ok_or_else(unreadable)?));
                }
                _ => {}
            }
        }
        Ok(filter)
    }

    pub fn to_query(&self) -> String {
        query_string([
            ("q", self.q.clone()),
            ("app_key", self.app_key.clone()),
            ("plan", self.plan.clone()),
            ("active", texts(&self.active)),
            ("reason", texts(&self.reason)),
            ("finding", texts(self.finding.iter().map(|it| it.as_str()))),
            ("ends_before", texts(self.ends_before)),
            ("limit", texts(self.limit)),
            ("after", texts(&self.after)),
        ])
    }

    pub fn admits_app(&self, app_key: Option<&String>) -> bool {
        self.app_key.is_empty() || app_key.is_some_and(|key| self.app_key.contains(key))
    }

    pub fn page_size(&self) -> u32 {
        self.limit.filter(|limit| *limit > 0).unwrap_or(crate::DEFAULT_LIMIT).min(500)
    }
}
