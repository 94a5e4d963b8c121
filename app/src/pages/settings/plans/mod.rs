//! One app's plans.

mod editor;
mod table;

use serde::{Deserialize, Serialize};

use self::{
    editor::{Draft, Editor},
    table::{Pricing, PricingTable},
};
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct AppPlans {
    app_key: String,
    name: String,
    pricing: Pricing,
    /// Of the plan that is being changed, or of a new one.
    draft: Draft,
}

#[server(prefix = "/console", endpoint = "plans", input = GetUrl)]
async fn read_plans(app_key: String, edit: Option<String>) -> Result<AppPlans, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let app = engine.catalog.app(&typed::id(&app_key)).await?;
    let (known, counts) = (engine.catalog.prices().await?, engine.standings.counts().await?);
    Ok(AppPlans {
        name: app.title().to_owned(),
        pricing: Pricing::new(&app, &known.prices, &counts),
        draft: Draft::new(&app, edit.and_then(|key| app.plan(&key)), &known),
        app_key: app.app_key,
    })
}

#[derive(Default, Params)]
struct PlansQuery {
    app: Option<String>,
    edit: Option<String>,
}

#[component]
pub fn Plans() -> impl IntoView {
    let query = use_query::<PlansQuery>();
    let read = move || read_plans(query().app.unwrap_or_default(), query().edit);
    view! {
        <Title text="Plans" />
        <Loaded read let:plans>
            <PlansOfApp plans />
        </Loaded>
    }
}

#[component]
fn PlansOfApp(plans: AppPlans) -> impl IntoView {
    let AppPlans { app_key, name, pricing, draft } = plans;
    let (title, edited) = (format!("Plans of {name}"), app_key.clone());
    let lead = "Your app is told each account's plan, features and limits. A change applies to everyone at once.";
    view! {
        <div class="stack">
            <a class="back" href=paths::APPS>
                "Apps"
            </a>
            <Heading title lead />
            <PricingTable app_key pricing />
            <AdminOnly>
                <Editor app_key=edited draft />
            </AdminOnly>
        </div>
    }
    .into_any()
}
