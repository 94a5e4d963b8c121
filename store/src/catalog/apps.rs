//! Apps and their plans, each kept whole as JSON.

use billing::catalog::App;
use serde_json::json;

use crate::{
    Error, Result, WriteTx,
    db::{On, Rows, sql, values},
};

/// With their plans, all by key.
pub async fn all(on: impl Into<On<'_>>) -> Result<Vec<App>> {
    let entries =
        sql("select app_key, cast(0 as bigint), entry from apps union all select app_key, 1, entry from paidup_plans");
    let mut entries: Vec<(String, bool, String)> = entries.all(on).await?;
    entries.sort();
    let mut apps = Vec::<App>::new();
    for (app_key, is_plan, entry) in entries {
        if !is_plan {
            apps.push(serde_json::from_str(&entry).map_err(Error::corrupt)?);
        } else if let Some(app) = apps.last_mut().filter(|app| app.app_key == app_key) {
            app.plans.push(serde_json::from_str(&entry).map_err(Error::corrupt)?);
        }
    }
    for app in &mut apps {
        app.plans.sort_by(|a, b| a.plan_key.cmp(&b.plan_key));
    }
    Ok(apps)
}

/// Stores what differs between the catalog as it is and as it should be.
pub async fn replace(tx: &mut WriteTx, old: &[App], new: &[App]) -> Result<()> {
    for app in old.iter().filter(|app| !new.contains(app)) {
        sql("delete from apps where app_key = $1").bind(&app.app_key).run(&mut *tx).await?;
    }
    for app in old.iter().chain(new).filter(|app| old.contains(app) != new.contains(app)) {
        sql("delete from paidup_plans where app_key = $1").bind(&app.app_key).run(&mut *tx).await?;
    }
    let (mut apps, mut plans) =
        (Rows::new("apps", "app_key, source_tenant_id, entry"), Rows::new("paidup_plans", "app_key, plan_key, entry"));
    for app in new.iter().filter(|app| !old.contains(app)) {
        apps.push(values![&app.app_key, &app.source_tenant_id, json!(app).to_string()]);
        for plan in &app.plans {
            plans.push(values![&app.app_key, &plan.plan_key, json!(plan).to_string()]);
        }
    }
    tx.changed.catalog = true;
    apps.insert(tx, "").await?;
    plans.insert(tx, "").await
}
