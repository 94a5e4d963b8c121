//! What a grant gives, and what makes that valid.

use billing::{
    Time,
    access::Lookup,
    catalog::App,
    own_entry::GrantEntry as LedgerGrant,
    plan::{NegotiatedTerms, PlanKind},
};
use wire::GrantEntry;

use crate::{Error, Result, catalog::checked_terms, text};

/// What a grant gives, and to whom.
#[derive(Clone, PartialEq)]
pub(crate) struct Terms {
    pub id: String,
    pub holder: Option<Lookup>,
    pub app_key: String,
    pub plan: Option<String>,
    pub negotiated: NegotiatedTerms,
    pub while_paid: bool,
    pub quantity: u32,
    pub stacks: bool,
    pub ends_at: Option<Time>,
    pub reason: String,
}

impl Terms {
    /// Or were, until an erasure took the reason, and perhaps the email, out of them.
    pub(super) fn are(&self, other: &Self) -> bool {
        if self.reason != LedgerGrant::ERASED {
            return self == other;
        }
        let holder = self.holder.clone().or_else(|| other.holder.clone());
        Self { holder, reason: other.reason.clone(), ..self.clone() } == *other
    }

    /// Whether both give the same account the same plan.
    pub fn is_of_the_same(&self, other: &Self) -> bool {
        (&self.holder, &self.app_key, &self.plan, &self.negotiated)
            == (&other.holder, &other.app_key, &other.plan, &other.negotiated)
    }
}

pub(crate) fn checked(apps: &[App], id: &str, entry: &GrantEntry) -> Result<Terms> {
    let given = |field, value: &Option<String>| text::optional(field, value.as_deref());
    let holder = match (given("org_id", &entry.org_id)?, given("email", &entry.email)?) {
        (Some(org_id), None) => Lookup::Org(org_id),
        (None, Some(email)) => Lookup::Email(text::email("email", &email)?),
        _ => return Err(Error::invalid("Give exactly one of org_id and email.")),
    };
    let app_key = text::required("app_key", &entry.app_key)?;
    let Some(app) = apps.iter().find(|app| app.app_key == app_key) else {
        return Err(Error::invalid(format!("app_key {app_key} is not in the catalog. Add the app first.")));
    };
    let plan = given("plan", &entry.plan)?;
    let grantable: Vec<_> =
        app.plans.iter().filter(|it| it.kind != PlanKind::Free).map(|it| it.plan_key.as_str()).collect();
    let choices = if grantable.is_empty() { "none".to_owned() } else { grantable.join(", ") };
    let negotiated = checked_terms(&entry.features, &entry.limits)?;
    match &plan {
        Some(_) if !negotiated.is_empty() => {
            return Err(Error::invalid("Give either a plan, or features and limits. For both, make two grants."));
        }
        None if !negotiated.is_empty() && entry.quantity.is_some_and(|quantity| quantity != 1) => {
            return Err(Error::invalid("quantity is for a plan. Give each of the limits in full."));
        }
        None if !negotiated.is_empty() => {}
        // Read as a grant of no plan, it could unlock the whole app.
        None if entry.features.is_some() || entry.limits.is_some() => {
            return Err(Error::invalid("features and limits name nothing. Name at least one, or leave both out."));
        }
        Some(plan) if !grantable.contains(&plan.as_str()) => {
            return Err(Error::invalid(format!(
                "plan {plan} is no paid plan or add-on of {app_key}, which has {choices}."
            )));
        }
        None if app.has_paid_plans() => {
            return Err(Error::invalid(format!(
                "plan is required, as {app_key} has {choices}. Or give features or limits."
            )));
        }
        _ => {}
    }
    Ok(Terms {
        id: text::required("id", id)?,
        holder: Some(holder),
        app_key,
        plan,
        negotiated,
        while_paid: entry.while_paid.unwrap_or(false),
        quantity: text::units("quantity", entry.quantity.unwrap_or(1))?,
        stacks: entry.stacks.unwrap_or(true),
        ends_at: entry.ends_at,
        reason: text::note("reason", &entry.reason)?,
    })
}
