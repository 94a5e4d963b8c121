//! What the operator has said: which prices belong to which app, and who owns what.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use crate::{
    fact::Item,
    named_enum,
    plan::{Plan, PlanKind},
};

/// A catalog entry: an app, and what must be bought to get it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct App {
    pub app_key: String,
    pub name: Option<String>,
    pub source_tenant_id: Option<String>,
    pub price_ids: Vec<String>,
    pub product_ids: Vec<String>,
    #[serde(default)]
    #[cfg_attr(feature = "schema", schema(required))]
    pub downgrades: Downgrades,
    /// By key. They are stored and sent apart, so that saving an app leaves them as they are.
    #[serde(skip)]
    pub plans: Vec<Plan>,
}

named_enum! {
    /// When a downgrade through the billing API takes effect. At once, it gives credit for the rest of the period.
    #[derive(Default)]
    pub enum Downgrades {
        #[default]
        AtOnce = "at_once",
        AtPeriodEnd = "at_period_end",
    }
}

impl App {
    /// What people call it.
    pub fn title(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.app_key)
    }

    /// Such an app takes the word of `custom_data`, which a buyer can edit.
    pub fn lists_nothing(&self) -> bool {
        self.prices().chain(self.products()).next().is_none()
    }

    /// Its own, then its plans'.
    pub fn prices(&self) -> impl Iterator<Item = &String> {
        self.price_ids.iter().chain(self.plans.iter().flat_map(Plan::prices))
    }

    pub fn products(&self) -> impl Iterator<Item = &String> {
        self.product_ids.iter().chain(self.plans.iter().flat_map(|plan| &plan.product_ids))
    }

    pub fn lists_price(&self, item: &Item) -> bool {
        self.prices().any(|id| item.price_id.as_ref() == Some(id))
    }

    pub fn lists(&self, item: &Item) -> bool {
        self.lists_price(item) || self.products().any(|id| item.product_id.as_ref() == Some(id))
    }

    pub fn plan(&self, key: &str) -> Option<&Plan> {
        self.plans.iter().find(|plan| plan.plan_key == key)
    }

    pub fn plan_of_price(&self, price_id: &str) -> Option<&Plan> {
        self.plans.iter().find(|plan| plan.prices().any(|id| id == price_id))
    }

    pub fn has_retired(&self, price_id: &str) -> bool {
        self.plans.iter().any(|plan| plan.retired_price_ids.iter().any(|id| id == price_id))
    }

    /// A price beats a product.
    pub fn plan_of(&self, item: &Item) -> Option<&Plan> {
        let by_product =
            || self.plans.iter().find(|plan| plan.product_ids.iter().any(|id| item.product_id.as_ref() == Some(id)));
        item.price_id.as_deref().and_then(|id| self.plan_of_price(id)).or_else(by_product)
    }

    /// The plan that stands for all whose passes follow one another with this one's: the first that gives the same.
    pub fn series_of<'a>(&'a self, plan: &'a Plan) -> &'a Plan {
        self.plans.iter().find(|other| other.days.is_some() && other.gives_the_same_as(plan)).unwrap_or(plan)
    }

    pub fn has_paid_plans(&self) -> bool {
        self.plans.iter().any(|plan| plan.kind == PlanKind::Paid)
    }
}

pub fn find_app<'a>(apps: &'a [App], key: &str) -> Option<&'a App> {
    apps.iter().find(|app| app.app_key == key)
}

/// By its source tenant id, or else by its key.
pub fn named_app<'a>(apps: &'a [App], name: &str) -> Option<&'a App> {
    apps.iter().find(|app| app.source_tenant_id.as_deref() == Some(name)).or_else(|| find_app(apps, name))
}

/// Whether no app would ask for what has that key. Without a catalog, any key will do, and so will none.
pub fn lacks_app(apps: &[App], key: Option<&str>) -> bool {
    !apps.is_empty() && key.and_then(|key| find_app(apps, key)).is_none()
}

/// `Teams Pro`, or `Teams` without a plan. What the catalog lacks goes by its key.
pub fn product_name(apps: &[App], app_key: &str, plan_key: Option<&str>) -> String {
    let app = find_app(apps, app_key);
    let app_name = app.map_or(app_key, App::title);
    match plan_key.map(|key| app.and_then(|it| it.plan(key)).map_or(key, Plan::title)) {
        Some(plan_name) if plan_name.contains(app_name) => plan_name.to_owned(),
        Some(plan_name) => format!("{app_name} {plan_name}"),
        None => app_name.to_owned(),
    }
}

/// The owner of a subscription or transaction, named by hand.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Link {
    pub id: String,
    pub org_id: String,
    pub app_key: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Catalog {
    pub apps: Arc<Vec<App>>,
    /// By the id that they name an owner for.
    pub links: BTreeMap<String, Link>,
}

impl Catalog {
    pub fn app(&self, key: &str) -> Option<&App> {
        find_app(&self.apps, key)
    }

    /// Those that list any of `items`.
    pub fn apps_listing<'i>(&self, items: impl IntoIterator<Item = &'i Item> + Clone) -> Vec<&App> {
        self.apps.iter().filter(|app| items.clone().into_iter().any(|item| app.lists(item))).collect()
    }

    /// Whether `item`, bought once, is a pass to some app.
    pub fn is_pass(&self, item: &Item) -> bool {
        self.apps.iter().any(|app| app.plan_of(item).is_some_and(|plan| plan.days.is_some()))
    }
}

/// What to call a grant of features and limits.
pub fn terms_name(apps: &[App], app_key: &str) -> String {
    format!("negotiated terms for {}", product_name(apps, app_key, None))
}
