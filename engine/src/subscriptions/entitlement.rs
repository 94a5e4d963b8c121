//! One org's entitlement to one app, as that app's own pages ask for it.

use billing::{
    Time,
    access::{Entitlement, Lookup, Reason},
    catalog::{App, named_app},
};
use store::catalog::orgs;
use wire::{AppEntitlement, AppStatus};

use super::Subscriptions;
use crate::{
    Error, Result,
    auth::{Caller, Right},
};

impl Subscriptions {
    pub async fn app_entitlement(&self, by: &Caller, app: &str, org_id: Option<&str>) -> Result<AppEntitlement> {
        // A read key may make every GET.
        let right = if by.require(Right::Read).is_ok() { Right::Read } else { Right::Access };
        let (app, org_id) = self.app_and_org(by, right, app, org_id).await?;
        let entitlements = self.entitlements_to(&app, &org_id).await?;
        let best = entitlements.first().filter(|it| !it.is_add_on());
        let status = best.map_or(AppStatus::None, |it| match it.reason {
            Reason::Active | Reason::Trialing | Reason::Purchased | Reason::Granted => AppStatus::Active,
            Reason::Ending => AppStatus::ActiveUntilPeriodEnd,
            Reason::Grace | Reason::PastDue => AppStatus::PastDue,
            Reason::Refunded | Reason::Chargeback => AppStatus::Refunded,
            _ => AppStatus::Suspended,
        });
        // A grant keeps the app open. It must not hide that a payment has failed.
        let past_due_since = match best {
            Some(it) if it.grant_id.is_some() => {
                entitlements.iter().filter(|it| !it.is_add_on()).filter_map(|it| it.past_due_since).min()
            }
            best => best.and_then(|it| it.past_due_since),
        };
        Ok(AppEntitlement {
            source_tenant_id: app.source_tenant_id,
            app_key: app.app_key,
            active: best.is_some_and(|it| it.active),
            provider: best.map(|it| it.provider),
            status,
            current_period_end: best.and_then(|it| it.period_end),
            cancel_at_period_end: status == AppStatus::ActiveUntilPeriodEnd,
            past_due_since,
        })
    }

    /// A caller without `right` may speak only for orgs that list their email.
    pub(super) async fn app_and_org(
        &self,
        by: &Caller,
        right: Right,
        app: &str,
        org_id: Option<&str>,
    ) -> Result<(App, String)> {
        if by.email().is_none() {
            by.require(right)?;
        }
        let org_id = org_id.map(str::trim).filter(|id| !id.is_empty());
        let own = self.orgs_of(by).await?;
        let org_id = match (org_id, own.as_slice()) {
            (Some(id), own) if own.iter().any(|it| it == id) => id,

            (Some(id), _) => {
                by.require(right).map(|()| id).map_err(|_| Error::Forbidden("That org doesn't list your email."))?
            }
            (None, [only]) => only,
            (None, []) if !by.may(right) => {
                return Err(Error::Forbidden("No org lists your email."));
            }
            (None, _) => return Err(Error::OrgRequired("Say which org with orgId.")),
        };
        let app = named_app(&self.loader.apps().await?, app).ok_or(Error::AppNotFound)?.clone();
        Ok((app, org_id.to_owned()))
    }

    /// The one that answers for the org comes first, and add-ons last.
    pub(super) async fn entitlements_to(&self, app: &App, org_id: &str) -> Result<Vec<Entitlement>> {
        let mut entitlements =
            self.loader.access(&Lookup::Org(org_id.to_owned()), Some(&app.app_key), None).await?.entitlements;
        let has_past_due = entitlements.iter().any(|it| it.reason == Reason::PastDue);
        entitlements.sort_by_key(|it| {
            let lasts_until = it.active.then(|| it.until.unwrap_or(Time::MAX));
            let is_hiding = has_past_due && it.grant_id.is_some() && !it.active;
            // A grant that ends with the contract must not hide why both end.
            let ends_and_is_paid = it.until.is_some() && it.grant_id.is_none();
            (it.is_add_on(), is_hiding, std::cmp::Reverse((lasts_until, ends_and_is_paid, it.decided_at)))
        });
        Ok(entitlements)
    }

    pub(super) async fn orgs_of(&self, caller: &Caller) -> Result<Vec<String>> {
        let Some(email) = caller.email() else { return Ok(Vec::new()) };
        Ok(orgs::all(&self.db, &[email]).await?.into_iter().map(|org| org.org_id).collect())
    }
}
