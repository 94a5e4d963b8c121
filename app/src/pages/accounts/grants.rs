//! Access given by hand.
#![allow(clippy::too_many_arguments, reason = "a server function has an argument for each field of its form")]

use billing::access::{Lookup, Reason};
use serde::{Deserialize, Serialize};
use wire::Grant;

#[cfg(feature = "ssr")]
use crate::pages::repairs::{grant, how_it_stands};
use crate::prelude::*;

const TERMS: &[(&str, &str)] =
    &[("7", "7 days"), ("14", "14 days"), ("30", "30 days"), ("date", "A date"), ("none", "No end")];

/// Whether a grant ends with the contract is chosen when it is made.
const FIRST_TERMS: &[(&str, &str)] =
    &[TERMS[0], TERMS[1], TERMS[2], TERMS[3], (WHILE_PAID, "While they pay"), TERMS[4]];
const WHILE_PAID: &str = "paid";

const STACKING: &[(&str, &str)] = &[("false", "The larger counts"), ("true", "Add them up")];

/// What the form offers an account.
#[derive(Clone, Serialize, Deserialize)]
pub struct Offer {
    /// Chosen beforehand, so that sending the form twice makes one grant.
    grant_id: String,
    holders: Choices,
    /// It can be given only to an email.
    lacks_org: bool,
    products: Choices,
    /// What the account has or had; rather what it paid for than what it was given.
    product: Option<String>,
    /// `None` if no plan counts units.
    quantity: Option<String>,
}

#[cfg(feature = "ssr")]
impl Offer {
    pub fn new(account: &wire::Account, apps: &[billing::catalog::App]) -> Self {
        let orgs = [&account.lookup].into_iter().chain(&account.related).filter(|it| matches!(it, Lookup::Org(_)));
        let mut holders: Vec<_> = orgs.cloned().collect();
        let lacks_org = holders.is_empty();
        let asked = Some(account.lookup.clone()).filter(|it| matches!(it, Lookup::Email(_)));
        holders.extend(asked.clone());
        holders.extend(account.emails.iter().cloned().map(Lookup::Email).filter(|it| Some(it) != asked.as_ref()));

        let product =
            |app_key: &str, plan: Option<&str>| naming::choice((app_key, plan), product_name(apps, app_key, plan));
        let held = account.access.entitlements.iter().filter(|it| it.app_key.is_some() && !it.is_add_on());
        let held = held.min_by_key(|it| it.grant_id.is_some());
        let is_the_accounts = |key: &String| account.access.apps.values().any(|app| app.plan.as_ref() == Some(key));
        let plan =
            held.and_then(|it| it.terms.plans.iter().min_by_key(|plan| (plan.kind, !is_the_accounts(&plan.key))));
        let counts_units = apps.iter().flat_map(|app| &app.plans).any(|plan| !plan.per_unit.is_empty());
        Self {
            grant_id: format!("grant_{}", engine::random_token(16)),
            holders: holders
                .iter()
                .map(|it| naming::choice(it, format!("{} {}", super::kind(it), it.value())))
                .collect(),
            lacks_org,
            products: naming::products(apps, billing::catalog::App::has_paid_plans, |_| true),
            product: held.and_then(|it| Some(product(it.app_key.as_deref()?, plan.map(|plan| plan.key.as_str())).0)),
            quantity: counts_units.then(|| plan.map_or(1, |plan| plan.quantity).to_string()),
        }
    }
}

/// The fields that say how long a grant lasts.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Term {
    /// One of [`FIRST_TERMS`].
    preset: String,
    date: String,
}

#[cfg(feature = "ssr")]
impl Term {
    fn end(&self, last_end: Option<billing::Time>, now: billing::Time) -> Result<Option<billing::Time>, Problem> {
        let start = last_end.map_or(now, |end| end.max(now));
        let end = match self.preset.as_str() {
            "none" | WHILE_PAID => return Ok(None),
            "date" => billing::Time::parse_end(&self.date).filter(|end| *end > now),
            days => days.parse::<u16>().ok().map(|days| start + i64::from(days) * billing::DAY),
        };
        end.map(Some).ok_or_else(|| Problem::new(400, "Choose a number of days, or a last day that has not passed."))
    }
}

/// `lookup` is the account on whose page the form is.
#[server(prefix = "/console", endpoint = "give_grant")]
async fn give_grant(
    grant_id: String,
    lookup: Lookup,
    holder: Option<String>,
    #[server(default)] org_id: String,
    product: String,
    quantity: Option<String>,
    #[server(default)] stacks: bool,
    #[server(default)] term: Term,
    reason: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let holder: Lookup = holder.map_or_else(|| Ok(Lookup::Org(typed::text(&org_id))), |it| typed::choice(&it))?;
    let (app_key, plan): (String, Option<String>) = typed::choice(&product)?;
    let given = |field: &str| (holder.field() == field).then(|| holder.value().to_owned());
    let entry = wire::GrantEntry {
        org_id: given("org_id"),
        email: given("email"),
        app_key,
        plan,
        quantity: typed::whole("The quantity", &quantity.unwrap_or_default())?,
        stacks: Some(stacks),
        ends_at: term.end(None, engine.config.clock.now())?,
        reason: typed::text(&reason),
        while_paid: Some(term.preset == WHILE_PAID),
        ..Default::default()
    };
    let outcome = grant::save(&engine, &by, "Give access", &grant_id, entry, confirmed).await?;
    // A grant shows only on its holder's page.
    Ok(if confirmed && holder != lookup { Outcome::Leave(paths::account(&holder)) } else { outcome })
}

/// `seen` is when the grant that the form was drawn for last changed.
#[server(prefix = "/console", endpoint = "extend_grant")]
async fn extend_grant(
    id: String,
    #[server(default)] term: Term,
    seen: String,
    reason: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let old = engine.grants.get(&typed::id(&id)).await?;
    if seen != old.updated_at.to_string() {
        return Err(Problem::new(409, format!("{} has changed this grant meanwhile. Look at it again.", old.author)));
    }
    let ends_at = term.end(old.ends_at, engine.config.clock.now())?;
    let [old_end, new_end] = [old.ends_at, ends_at].map(|end| end.unwrap_or(billing::Time::MAX));
    let action = if new_end < old_end { "Shorten the grant" } else { "Extend the grant" };
    let entry = wire::GrantEntry { ends_at, reason: typed::text(&reason), ..grant::entry_of(&old)? };
    match grant::save(&engine, &by, action, &old.id, entry, confirmed).await? {
        Outcome::Ask(question) if new_end < old_end => {
            let lasts = old.ends_at.map_or("has no end".to_owned(), |end| format!("lasts {}", end.as_end()));
            let warning = Some(format!("This makes it shorter. As it is, it {lasts}."));
            Question { warning, ..*question }.destructive().ask()
        }
        outcome => Ok(outcome),
    }
}

#[server(prefix = "/console", endpoint = "revoke_grant")]
async fn revoke_grant(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let grant = engine.grants.get(&typed::id(&id)).await?;
    let holder = grant::holder(&grant.org_id, &grant.email);
    if !confirmed {
        let name = grant::name(&engine, &grant.clone().into()).await?;
        let title = format!("Revoke the grant of {name} to {}?", holder.value());
        return Question::previewing(title, engine.grants.impact(&by, &grant.id, None).await?, "Revoke")
            .checked_again()
            .destructive()
            .ask();
    }
    engine.grants.revoke(&by, &grant.id).await?;
    how_it_stands(&engine, "Revoked the grant.", &holder).await
}

#[component]
pub fn GiveAccess(account: Lookup, offer: Offer) -> impl IntoView {
    let Offer { grant_id, holders, lacks_org, products, product, quantity } = offer;
    if products.is_empty() {
        return view! {
            <Panel title="Give access">
                <p class="muted">"A grant is for an app of the catalog, which has none yet."</p>
                <AdminOnly>
                    <Link href=paths::APPS text="Add an app" />
                </AdminOnly>
            </Panel>
        }
        .into_any();
    }
    let action = use_action::<GiveGrant>();
    let hint = lacks_org.then_some("An app that asks by org doesn't see a grant to an email.");
    let stacking = quantity.is_some().then(|| {
        view! { <Presets name="stacks" label="If they also pay for this plan" choices=STACKING value="false" /> }
    });
    let holder = move || {
        if holders.is_empty() {
            view! { <Field name="org_id" label="To the org" /> }.into_any()
        } else {
            view! { <Pick name="holder" label="To" choices=holders hint /> }.into_any()
        }
    };
    view! {
        <Panel title="Give access">
            <Form action button="Give access" primary=true>
                <Hidden name="grant_id" value=grant_id />
                <HiddenAccount account />
                {holder()}
                <div class="field paired">
                    <Pick name="product" label="Plan" choices=products value=product />
                    {quantity.map(|value| view! { <Field name="quantity" label="Quantity" kind="number" value /> })}
                </div>
                {stacking}
                <TermFields label="For" choices=FIRST_TERMS />
                <Field name="reason" label="Reason" hint="It is kept on the timeline, with your name." />
            </Form>
        </Panel>
    }
    .into_any()
}

#[component]
fn TermFields(label: &'static str, choices: &'static [(&'static str, &'static str)]) -> impl IntoView {
    view! {
        <Presets name="term[preset]" label choices value="14" />
        <Field name="term[date]" label="Last day (UTC)" kind="date" optional=true />
    }
}

#[component]
pub fn GrantActions(grant: Grant) -> impl IntoView {
    let (change, revoke) = (use_action::<ExtendGrant>(), use_action::<RevokeGrant>());
    let (folded, label, button) = match grant.ends_at {
        Some(_) => ("Extend", "By", "Extend the grant"),
        None => ("Set an end", "After", "Set the end"),
    };
    let (id, revoked, seen) = (grant.id.clone(), grant.id, grant.updated_at.to_string());
    let revoke = (grant.status == Reason::Granted)
        .then(|| view! { <Form action=revoke id=revoked button="Revoke" destructive=true /> });
    (grant.status != Reason::Revoked).then(|| {
        view! {
            <div class="actions">
                <Form action=change id button primary=true folded>
                    <Seen mark=seen />
                    <TermFields label choices=TERMS />
                    <Field name="reason" label="Reason" />
                </Form>
                {revoke}
            </div>
        }
    })
}
