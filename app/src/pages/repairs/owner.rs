//! Names the owner of a subscription or purchase, and its app.

use crate::prelude::*;

#[server(prefix = "/console", endpoint = "put_link")]
pub async fn put_link(
    id: String,
    org_id: String,
    app_key: Option<String>,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let (id, org, app_key) = (typed::id(&id), typed::text(&org_id), typed::optional(app_key));
    let apps = engine.catalog.apps().await?;
    if let Some(key) = app_key.as_deref().filter(|key| billing::catalog::lacks_app(&apps, Some(key))) {
        return Err(Problem::new(
            400,
            format!("The catalog has no app {key}. Choose one that it has, or add it first."),
        ));
    }
    let (title, yes, did) = match app_key.as_deref().map(|key| product_name(&apps, key, None)) {
        Some(app) => {
            (format!("Make this unlock {app} for {org}?"), "Set app", format!("Set the app to {app}, for {org}."))
        }
        None => (format!("Make {org} the owner?"), "Set owner", format!("Made {org} the owner.")),
    };
    let entry = wire::LinkEntry { org_id: org.clone(), app_key };
    if !confirmed {
        let impact = engine.catalog.link_impact(&id, Some(entry)).await?;
        return Question::previewing(title, impact, yes).checked_again().ask();
    }
    engine.catalog.put_link(&by, &id, entry).await?;
    super::how_it_stands(&engine, &did, &billing::access::Lookup::Org(org)).await
}

/// The argument `app_key`. With a catalog it is one of `apps`, and without one any key.
#[component]
pub fn AppField(
    mut apps: Choices,
    #[prop(optional_no_strip)] value: Option<String>,
    #[prop(optional_no_strip, into)] hint: Option<&'static str>,
    #[prop(optional)] optional: bool,
) -> impl IntoView {
    if apps.is_empty() {
        return view! { <Field name="app_key" label="App key" value hint optional /> }.into_any();
    }
    if optional {
        apps.insert(0, (String::new(), "As its prices say".to_owned()));
    }
    view! { <Pick name="app_key" label="App" choices=apps value hint /> }.into_any()
}
