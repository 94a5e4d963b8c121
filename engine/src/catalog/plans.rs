use billing::{catalog::App, plan::Plan};
use wire::{Impact, PlanEntry};

use super::{CatalogAdmin, checked_plan};
use crate::{Error, Result, audit_detail, auth::Caller};

impl CatalogAdmin {
    /// By key.
    pub async fn plans(&self, app_key: &str) -> Result<Vec<Plan>> {
        Ok(self.app(app_key).await?.plans)
    }

    pub async fn plan(&self, app_key: &str, plan_key: &str) -> Result<Plan> {
        self.app(app_key).await?.plan(plan_key).cloned().ok_or_else(|| Error::no_such("plan"))
    }

    pub async fn put_plan(&self, by: &Caller, app_key: &str, plan_key: &str, entry: PlanEntry) -> Result<Plan> {
        let plan = checked_plan(plan_key, &entry)?;
        let put = |apps: &mut Vec<App>| {
            let old = replace(apps, app_key, &plan.plan_key, Some(plan.clone()))?;
            Ok(audit_detail::of_change(old.as_ref(), Some(&plan)))
        };
        self.change_catalog(by, "plan.put", &format!("{app_key}/{}", plan.plan_key), put).await?;
        Ok(plan)
    }

    pub async fn delete_plan(&self, by: &Caller, app_key: &str, plan_key: &str) -> Result<()> {
        let delete = |apps: &mut Vec<App>| {
            let old = replace(apps, app_key, plan_key, None)?.ok_or_else(|| Error::no_such("plan"))?;
            Ok(audit_detail::of_change(Some(old), None))
        };
        self.change_catalog(by, "plan.delete", &format!("{app_key}/{plan_key}"), delete).await
    }

    /// `None` is the plan's removal. It reads every account.
    pub async fn plan_impact(&self, app_key: &str, plan_key: &str, entry: Option<PlanEntry>) -> Result<Impact> {
        let (mut apps, plan) = (self.apps().await?, entry.map(|entry| checked_plan(plan_key, &entry)).transpose()?);
        replace(&mut apps, app_key, plan_key.trim(), plan)?;
        self.impact(apps).await
    }
}

/// Gives the plan that was there.
fn replace(apps: &mut [App], app_key: &str, plan_key: &str, new: Option<Plan>) -> Result<Option<Plan>> {
    let plans = &mut apps.iter_mut().find(|app| app.app_key == app_key).ok_or(Error::AppNotFound)?.plans;
    let old = plans.iter().position(|plan| plan.plan_key == plan_key).map(|place| plans.remove(place));
    plans.extend(new);
    Ok(old)
}
