//! A grant's entries in the ledger, and how they leave it.

use std::collections::BTreeMap;

use billing::{
    Time,
    access::{Lookup, Reason},
    fact::{About, Fact},
};
use wire::Grant;

use super::Terms;

/// One entry of the ledger.
pub(super) struct Past {
    pub terms: Terms,
    pub at: Time,
    author: String,
    pub is_revoked: bool,
}

/// Each grant's entries, oldest first.
pub(super) fn histories<'a>(facts: impl IntoIterator<Item = &'a Fact>) -> BTreeMap<String, Vec<Past>> {
    let mut facts: Vec<_> = facts.into_iter().filter(|fact| matches!(fact.about, About::Grant(_))).collect();
    facts.sort_by(|a, b| a.order().cmp(&b.order()));
    let mut histories = BTreeMap::<_, Vec<_>>::new();
    for fact in facts {
        let About::Grant(it) = fact.about.clone() else { continue };
        let holder = fact.claims.owner.clone().map(Lookup::Org).or_else(|| fact.email.clone().map(Lookup::Email));
        let terms = Terms {
            id: it.id.clone(),
            holder,
            app_key: it.app_key,
            plan: it.plan,
            negotiated: it.negotiated,
            while_paid: it.while_paid,
            quantity: it.quantity,
            stacks: it.stacks,
            ends_at: it.ends_at,
            reason: it.reason,
        };
        histories.entry(it.id).or_default().push(Past {
            terms,
            at: fact.occurred_at,
            author: it.author,
            is_revoked: it.revoked,
        });
    }
    histories
}

pub(super) fn org_and_email(holder: Option<Lookup>) -> (Option<String>, Option<String>) {
    match holder {
        Some(Lookup::Email(email)) => (None, Some(email)),
        holder => (holder.map(|it| it.value().to_owned()), None),
    }
}

/// The grants among `facts`, as they are at `time`. With a `holder`, only theirs.
pub(crate) fn current(facts: &[Fact], holder: Option<&Lookup>, time: Time) -> Vec<Grant> {
    let grants = histories(facts).into_values().filter_map(|mut history| {
        let created_at = history.first()?.at;
        let Past { terms, at, author, is_revoked } =
            history.pop().filter(|it| holder.is_none() || it.terms.holder.as_ref() == holder)?;
        let status = match terms.ends_at {
            _ if is_revoked || terms.holder.is_none() => Reason::Revoked,
            Some(end) if end <= time => Reason::Expired,
            _ => Reason::Granted,
        };
        let Terms { id, holder, app_key, plan, negotiated, while_paid, quantity, stacks, ends_at, reason } = terms;
        let (org_id, email) = org_and_email(holder);
        Some(Grant {
            id,
            org_id,
            email,
            app_key,
            plan,
            features: negotiated.features,
            limits: negotiated.limits,
            while_paid,
            quantity,
            stacks,
            ends_at,
            reason,
            status,
            author,
            created_at,
            updated_at: at,
        })
    });
    grants.collect()
}
