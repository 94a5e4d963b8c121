//! Features and limits that were agreed with one org.

use serde::{Deserialize, Serialize};

use crate::prelude::*;

const LENGTHS: &[(&str, &str)] = &[("true", "While they pay"), ("false", "Even if they stop")];

/// What the form offers an org, for one app.
#[derive(Clone, Serialize, Deserialize)]
pub struct TermsOffer {
    /// Chosen beforehand, so that sending the form twice makes one grant.
    grant_id: String,
    org_id: String,
    app_key: String,
    /// Set if there is a form for another app too.
    app_name: Option<String>,
    /// Those of the app's plans that the org lacks.
    features: Vec<Check>,
    /// Each of the app's, with what the org has now.
    limits: Vec<(String, String)>,
}

/// One for each app of the catalog that the org has or had.
#[cfg(feature = "ssr")]
pub fn offers(account: &wire::Account, apps: &[billing::catalog::App]) -> Vec<TermsOffer> {
    let offer = |app: &billing::catalog::App| {
        let own = account.access.entitlements.iter().filter(|it| it.app_key.as_ref() == Some(&app.app_key));
        let org_id = own.filter_map(|it| it.org_id.clone()).next()?;
        let has = account.access.apps.get(&app.app_key).cloned().unwrap_or_default();
        let feature =
            |name: &String| Check { name: "terms[features]".into(), value: name.clone(), label: None, checked: false };
        let limit = |name: &String| (name.clone(), naming::limit(has.limits.get(name).copied().unwrap_or_default()));
        Some(TermsOffer {
            grant_id: format!("grant_{}", engine::random_token(16)),
            org_id,
            app_key: app.app_key.clone(),
            app_name: Some(app.title().to_owned()),
            features: naming::feature_names(app)
                .into_iter()
                .filter(|it| !has.features.contains(it))
                .map(feature)
                .collect(),
            limits: naming::limit_names(app).into_iter().map(limit).collect(),
        })
    };
    let mut offers: Vec<_> = apps.iter().filter(|app| !app.plans.is_empty()).filter_map(offer).collect();
    if let [only] = &mut offers[..] {
        only.app_name = None;
    }
    offers
}

/// The argument `terms`, as it was typed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct TermsFields {
    grant_id: String,
    org_id: String,
    features: Vec<String>,
    new_features: String,
    limits: Vec<LimitFields>,
    while_paid: bool,
    last_day: String,
    reason: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct LimitFields {
    name: String,
    amount: String,
}

#[cfg(feature = "ssr")]
impl TermsFields {
    fn entry(self, app_key: String, now: billing::Time) -> Result<wire::GrantEntry, Problem> {
        let mut features = [self.features, typed::names(&self.new_features)].concat();
        features.retain(|name| !name.is_empty());
        let mut limits = std::collections::BTreeMap::new();
        for LimitFields { name, amount } in self.limits {
            limits.extend(typed::limit(&name, &amount)?.map(|limit| (typed::text(&name), limit)));
        }
        if features.is_empty() && limits.is_empty() {
            return Err(Problem::new(400, "Choose a feature, or fill in a limit."));
        }
        let end = |day: String| billing::Time::parse_end(&day).filter(|end| *end > now);
        let passed = || Problem::new(400, "Choose a last day that has not passed, or none.");
        Ok(wire::GrantEntry {
            org_id: Some(typed::id(&self.org_id)),
            app_key,
            features: Some(features),
            limits: Some(limits),
            while_paid: Some(self.while_paid),
            ends_at: typed::optional(Some(self.last_day)).map(|day| end(day).ok_or_else(passed)).transpose()?,
            reason: typed::text(&self.reason),
            ..Default::default()
        })
    }
}

/// `id` is the app's key.
#[server(prefix = "/console", endpoint = "give_terms")]
async fn give_terms(
    id: String,
    #[server(default)] terms: TermsFields,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let grant_id = typed::id(&terms.grant_id);
    let entry = terms.entry(typed::id(&id), engine.config.clock.now())?;
    crate::pages::repairs::grant::save(&engine, &by, "Give the terms", &grant_id, entry, confirmed).await
}

#[component]
pub fn Terms(offers: Vec<TermsOffer>) -> impl IntoView {
    (!offers.is_empty()).then(|| {
        view! {
            <Panel title="Negotiated terms">
                <p class="muted">"Features and limits that were agreed beyond the plan. Alone, they give no access."</p>
                {offers.into_iter().map(|offer| view! { <TermsForm offer /> }).collect_view()}
            </Panel>
        }
    })
}

#[component]
fn TermsForm(offer: TermsOffer) -> impl IntoView {
    let TermsOffer { grant_id, org_id, app_key, app_name, features, limits } = offer;
    let action = use_action::<GiveTerms>();
    view! {
        {app_name.map(|name| view! { <h3>{name}</h3> })}
        <Form action id=app_key button="Give the terms" primary=true folded="Agree terms">
            <Hidden name="terms[grant_id]" value=grant_id />
            <Hidden name="terms[org_id]" value=org_id />
            {(!features.is_empty()).then(|| view! { <Checks label="Features" checks=features /> })}
            <Field name="terms[new_features]" label="Other features" hint="Separate them with commas." optional=true />
            <Limits limits />
            <Field name="terms[last_day]" label="Last day of the terms (UTC)" kind="date" optional=true />
            <Presets name="terms[while_paid]" label="They count" choices=LENGTHS value="true" />
            <Field name="terms[reason]" label="Agreed in" hint="Such as the order form. It is kept on the timeline." />
        </Form>
    }
    .into_any()
}

#[component]
fn Limits(limits: Vec<(String, String)>) -> impl IntoView {
    let limit = |(index, (name, now)): (usize, (String, String))| {
        view! {
            <Hidden name=format!("terms[limits][{index}][name]") value=name.clone() />
            <span>{name.clone()} <small>{format!(" now {now}")}</small></span>
            <GridField name=format!("terms[limits][{index}][amount]") label=name value=String::new() placeholder="" />
        }
    };
    (!limits.is_empty()).then(|| {
        view! {
            <fieldset class="field">
                <legend>"Limits"</legend>
                <div class="agreed">{limits.into_iter().enumerate().map(limit).collect_view()}</div>
                <small>"A number, or unlimited. It never lowers what the plan gives."</small>
            </fieldset>
        }
    })
}
