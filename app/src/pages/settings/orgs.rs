use billing::access::Lookup;
use wire::{Org, OrgPage};

use super::SettingsTab;
use crate::prelude::*;

/// With the mark of each.
#[server(prefix = "/console", endpoint = "orgs", input = GetUrl)]
async fn read_orgs(wanted: String, page: u32) -> Result<(OrgPage, Vec<String>), Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let found = engine.catalog.org_page(&typed::email(&wanted), page).await?;
    let marks = found.orgs.iter().map(seen::mark).collect();
    Ok((found, marks))
}

/// Edits the org `id`, or without one adds `org_id`.
#[server(prefix = "/console", endpoint = "put_org")]
async fn put_org(
    id: Option<String>,
    seen: Option<String>,
    #[server(default)] org_id: String,
    name: Option<String>,
    admin_emails: String,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let id = id.map_or_else(|| typed::text(&org_id), |id| typed::id(&id));
    seen::require_unchanged(&format!("The org {id}"), seen.as_deref(), engine.catalog.find_org(&id).await?.as_ref())?;
    let entry = wire::OrgEntry { name: typed::optional(name), admin_emails: typed::emails(&admin_emails) };
    engine.catalog.put_org(&by, &id, entry).await?;
    Ok(Outcome::done(format!("Saved the org {id}.")))
}

#[server(prefix = "/console", endpoint = "delete_org")]
async fn delete_org(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let id = typed::id(&id);
    if !confirmed {
        let effect = "Its admins can no longer read its entitlement or start its checkout. Its access stays as it is.";
        return Question::new(format!("Delete the org {id}?"), effect, "Delete").destructive().ask();
    }
    engine.catalog.delete_org(&by, &id).await?;
    Ok(Outcome::done(format!("Deleted the org {id}.")))
}

#[derive(Default, Params)]
struct OrgsQuery {
    org: Option<String>,
    page: Option<PageNumber>,
}

#[component]
pub fn Orgs() -> impl IntoView {
    let (query, add) = (use_query::<OrgsQuery>(), use_action::<PutOrg>());
    let wanted = move || query().org.unwrap_or_default().trim().to_owned();
    let read = move || read_orgs(wanted(), PageNumber::or_first(query().page));
    let lead = "Who administers each org. They can read its entitlement and start its checkout.";
    view! {
        <SettingsTab path=paths::ORGS lead>
            <Loaded read let((found, marks))>
                <div class="split">
                    <OrgList wanted=wanted() found marks />
                    <AdminOnly>
                        <Panel title="Add an org">
                            <Form action=add button="Add org" primary=true>
                                <Field name="org_id" label="Org id" />
                                <OrgFields />
                            </Form>
                        </Panel>
                    </AdminOnly>
                </div>
            </Loaded>
        </SettingsTab>
    }
}

#[component]
fn OrgList(wanted: String, found: OrgPage, marks: Vec<String>) -> impl IntoView {
    let OrgPage { orgs, pagination } = found;
    if wanted.is_empty() && pagination.total == 0 {
        let advice = "Access works without this: an org exists as soon as an event names it.";
        return view! { <Empty title="No orgs listed" advice /> }.into_any();
    }
    let placeholder = "Id, name or an admin's email";
    view! {
        <Panel title="Orgs">
            <SearchForm action=paths::ORGS name="org" label="Search orgs" placeholder value=wanted />
            {orgs.is_empty().then(|| view! { <p class="muted">"No org matches."</p> })}
            {orgs.into_iter().zip(marks).map(|(org, seen)| view! { <ListedOrg org seen /> }).collect_view()}
            <Pager pagination previous="Previous" next="Next" />
        </Panel>
    }
    .into_any()
}

#[component]
fn ListedOrg(org: Org, seen: String) -> impl IntoView {
    let (edit, delete) = (use_action::<PutOrg>(), use_action::<DeleteOrg>());
    let Org { org_id, name, admin_emails } = org;
    let (admins, account) = (admin_emails.join(", "), Lookup::Org(org_id.clone()));
    let deleted = org_id.clone();
    let title = name.clone().unwrap_or_else(|| org_id.clone());
    let listed = if admins.is_empty() { "None".to_owned() } else { admins.clone() };
    view! {
        <article class="entry">
            <header>
                <h3 class="cluster">{title}</h3>
                <AdminOnly>
                    <Form action=delete id=deleted button="Delete" destructive=true />
                </AdminOnly>
            </header>
            <dl class="facts">
                <Fact name="Org id">
                    <AccountLink account />
                </Fact>
                <TextFact name="Admins" value=listed />
            </dl>
            <AdminOnly>
                <Form action=edit id=org_id button="Save" primary=true folded="Edit">
                    <Seen mark=seen />
                    <OrgFields name admins />
                </Form>
            </AdminOnly>
        </article>
    }
}

#[component]
fn OrgFields(#[prop(optional_no_strip)] name: Option<String>, #[prop(optional)] admins: String) -> impl IntoView {
    view! {
        <Field name="name" label="Name" value=name optional=true />
        <Field name="admin_emails" label="Admin emails" value=admins hint="Separated by commas." optional=true />
    }
}
