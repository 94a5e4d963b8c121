use billing::catalog::App;

use super::SettingsTab;
use crate::prelude::*;

#[server(prefix = "/console", endpoint = "apps", input = GetUrl)]
async fn read_apps() -> Result<Vec<App>, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    Ok(engine.apps().await?)
}

/// Edits the app `id`, or without one adds `app_key`.
#[server(prefix = "/console", endpoint = "put_app")]
async fn put_app(
    id: Option<String>,
    #[server(default)] app_key: String,
    name: Option<String>,
    price_ids: String,
    product_ids: String,
    source_tenant_id: Option<String>,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let is_new = id.is_none();
    let key = id.map_or_else(|| typed::text(&app_key), |id| typed::id(&id));
    let (prices, products) = (typed::list(&price_ids), typed::list(&product_ids));
    let lists_nothing = prices.is_empty() && products.is_empty();
    let entry = wire::AppEntry {
        app_key: None,
        name: typed::optional(name),
        source_tenant_id: typed::optional(source_tenant_id),
        price_ids: Some(prices),
        product_ids: Some(products),
    };
    if confirmed {
        engine.put_app(&by, &key, entry).await?;
        return Ok(Outcome::done(format!("Saved the app {key}.")));
    }
    if is_new && engine.apps().await?.iter().any(|app| app.app_key == key) {
        return Err(super::already_listed("app", &key));
    }
    let impact = engine.app_impact(&key, Some(entry)).await?;
    let mut question = Question::weighing(format!("Save the app {key}?"), &impact, "Save");
    if lists_nothing {
        let risk = "It lists no price or product, so it takes the word of custom_data, which a buyer can edit.";
        question.consequences.push(risk.to_owned());
    }
    Ok(Outcome::Ask(question))
}

#[server(prefix = "/console", endpoint = "delete_app")]
async fn delete_app(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let key = typed::id(&id);
    if !confirmed {
        let impact = engine.app_impact(&key, None).await?;
        return Ok(Outcome::Ask(Question::weighing(format!("Delete the app {key}?"), &impact, "Delete").destructive()));
    }
    engine.delete_app(&by, &key).await?;
    Ok(Outcome::done(format!("Deleted the app {key}.")))
}

#[component]
pub fn Apps() -> impl IntoView {
    let add = use_action::<PutApp>();
    let lead = "Which prices unlock which app. A change applies to past events at once, so you see its effect first.";
    view! {
        <SettingsTab path=paths::APPS lead>
            <Loaded read=read_apps let:apps>
                <div class="split">
                    <AppList apps />
                    <AdminOnly>
                        <Panel title="Add an app">
                            <Form action=add button="Add app" primary=true>
                                <Field name="app_key" label="App key" hint="What your app asks for, such as teams." />
                                <AppFields app=App::default() />
                            </Form>
                        </Panel>
                    </AdminOnly>
                </div>
            </Loaded>
        </SettingsTab>
    }
}

#[component]
fn AppList(apps: Vec<App>) -> impl IntoView {
    if apps.is_empty() {
        let advice = "Until an app lists its prices, Paidup takes the word of custom_data, which a buyer can edit.";
        return view! { <Empty title="No apps yet" advice /> }.into_any();
    }
    view! { <Panel title="Apps">{apps.into_iter().map(|app| view! { <ListedApp app /> }).collect_view()}</Panel> }
        .into_any()
}

#[component]
fn ListedApp(app: App) -> impl IntoView {
    let (edit, delete) = (use_action::<PutApp>(), use_action::<DeleteApp>());
    let App { app_key, name, source_tenant_id, price_ids, product_ids, .. } = app.clone();
    let (deleted, edited) = (app_key.clone(), app_key.clone());
    let title = name.unwrap_or_else(|| app_key.clone());
    let warning = app.lists_nothing().then(|| {
        let detail = "It takes the word of custom_data, so a buyer could unlock it by paying for anything you sell.";
        view! { <Banner tone=Tone::Warn title="This app lists no price or product." detail /> }
    });
    view! {
        <article class="entry">
            <header>
                <h3 class="cluster">{title}</h3>
                <AdminOnly>
                    <Form action=delete id=deleted button="Delete" destructive=true />
                </AdminOnly>
            </header>
            <dl class="facts">
                <IdFact name="App key" value=app_key />
                <IdFact name="Source tenant" value=source_tenant_id />
                <IdsFact name="Prices" ids=price_ids />
                <IdsFact name="Products" ids=product_ids />
            </dl>
            {warning}
            <AdminOnly>
                <Form action=edit id=edited button="Save" primary=true folded="Edit">
                    <AppFields app />
                </Form>
            </AdminOnly>
        </article>
    }
}

#[component]
fn IdsFact(name: &'static str, ids: Vec<String>) -> impl IntoView {
    (!ids.is_empty()).then(|| {
        view! {
            <Fact name>
                <div class="cluster">{ids.into_iter().map(|value| view! { <Copyable value /> }).collect_view()}</div>
            </Fact>
        }
    })
}

#[component]
fn AppFields(app: App) -> impl IntoView {
    let hint = "Separated by commas. Checkout uses the first.";
    view! {
        <Field name="name" label="Name" value=app.name optional=true />
        <Field name="price_ids" label="Price ids" value=app.price_ids.join(", ") hint optional=true />
        <Field name="product_ids" label="Product ids" value=app.product_ids.join(", ") optional=true />
        <Field name="source_tenant_id" label="Source tenant id" value=app.source_tenant_id optional=true />
    }
}
