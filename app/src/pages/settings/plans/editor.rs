//! Adds, changes and removes a plan.

#[cfg(feature = "ssr")]
use billing::{
    catalog::App,
    plan::{Plan, PlanKind},
};
use serde::{Deserialize, Serialize};

use crate::{
    browser,
    pages::settings::prices::{Bought, PriceFields, PriceOffer},
    prelude::*,
};

const KINDS: &[(&str, &str)] = &[("paid", "Paid"), ("free", "Free"), ("add_on", "Add-on")];

/// What the form starts with.
#[derive(Clone, Serialize, Deserialize)]
pub struct Draft {
    /// The plan's key and its mark. `None` for a new one.
    edited: Option<(String, String)>,
    plan: PlanFields,
    features: Vec<Check>,
    /// Each of the plan's prices, ticked if it is retired.
    retired: Vec<Check>,
    offer: PriceOffer,
}

/// The argument `fields`, as it was typed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlanFields {
    key: String,
    name: String,
    kind: String,
    features: Vec<String>,
    new_features: String,
    retired: Vec<String>,
    limits: Vec<LimitFields>,
    rank: String,
    days: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct LimitFields {
    name: String,
    amount: String,
    per_unit: String,
}

#[cfg(feature = "ssr")]
impl Draft {
    pub fn new(app: &App, edited: Option<&Plan>, known: &engine::PriceList) -> Self {
        const NEW_LIMITS: usize = 2;

        // Plans are mostly added from the cheapest up.
        let rank = app.plans.iter().map(|plan| plan.rank.saturating_add(1)).max().unwrap_or(0);
        let plan = edited.cloned().unwrap_or(Plan { rank, ..Plan::default() });
        let feature = |name: &String| Check {
            name: "fields[features]".to_owned(),
            value: name.clone(),
            label: None,
            checked: plan.features.contains(name),
        };
        let limit = |name: &String| LimitFields {
            name: name.clone(),
            amount: plan.limits.get(name).map(ToString::to_string).unwrap_or_default(),
            per_unit: plan.per_unit.get(name).map(ToString::to_string).unwrap_or_default(),
        };
        let blank = std::iter::repeat_n(LimitFields::default(), NEW_LIMITS);
        let is_taken = |id: &String| app.plans.iter().any(|it| it.prices().chain(&it.product_ids).any(|own| own == id));
        let prices: Vec<_> = plan.prices().cloned().collect();
        let retired = |id: &String| Check {
            name: "fields[retired]".to_owned(),
            value: id.clone(),
            label: crate::pages::settings::prices::price_name(&known.prices, id),
            checked: plan.retired_price_ids.contains(id),
        };
        Self {
            edited: edited.map(|plan| (plan.plan_key.clone(), seen::mark(plan))),
            plan: PlanFields {
                name: plan.name.clone().unwrap_or_default(),
                kind: plan.kind.to_string(),
                limits: naming::limit_names(app).into_iter().map(limit).chain(blank).collect(),
                rank: plan.rank.to_string(),
                days: plan.days.map(|days| days.to_string()).unwrap_or_default(),
                ..PlanFields::default()
            },
            features: naming::feature_names(app).into_iter().map(feature).collect(),
            retired: prices.iter().map(retired).collect(),
            offer: PriceOffer::new(known, &prices, &plan.product_ids, is_taken),
        }
    }
}

#[cfg(feature = "ssr")]
impl PlanFields {
    fn entry(self, bought: Bought) -> Result<wire::PlanEntry, Problem> {
        let kind = PlanKind::parse(&self.kind).unwrap_or_default();
        // The form hides these for a free plan, and still sends them.
        let is_sold = kind != PlanKind::Free;
        let (prices, products) = if is_sold { bought.ids() } else { Default::default() };
        let (mut limits, mut per_unit) = (std::collections::BTreeMap::new(), std::collections::BTreeMap::new());
        for LimitFields { name, amount, per_unit: each } in self.limits {
            let (name, amount) = (typed::text(&name), typed::text(&amount));
            let each = typed::whole::<u64>(&format!("The amount per unit of {name}"), &each)?.filter(|_| is_sold);
            if amount.is_empty() && each.is_none() {
                continue;
            }
            if name.is_empty() || limits.contains_key(&name) || per_unit.contains_key(&name) {
                return Err(Problem::new(400, "Give each limit a name of its own."));
            }
            limits.extend(typed::limit(&name, &amount)?.map(|limit| (name.clone(), limit)));
            per_unit.extend(each.map(|each| (name, each)));
        }
        Ok(wire::PlanEntry {
            plan_key: None,
            name: typed::optional(Some(self.name)),
            kind: Some(kind),
            // A price that was taken off the plan is gone, whether or not it was retired.
            retired_price_ids: Some(self.retired.into_iter().filter(|id| prices.contains(id)).collect()),
            price_ids: Some(prices),
            product_ids: Some(products),
            features: Some([self.features, typed::names(&self.new_features)].concat()),
            limits: Some(limits),
            per_unit: Some(per_unit),
            rank: typed::whole("The rank", &self.rank)?,
            days: if is_sold { typed::whole("The number of days", &self.days)? } else { None },
        })
    }
}

/// Changes the plan `id`, or without one adds a plan. It asks first if that changes anything for anyone.
#[server(prefix = "/console", endpoint = "put_plan")]
async fn put_plan(
    id: Option<String>,
    seen: Option<String>,
    app_key: String,
    #[server(default)] fields: PlanFields,
    #[server(default)] bought: Bought,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let (app, is_new) = (engine.catalog.app(&typed::id(&app_key)).await?, id.is_none());
    let key = id.map_or_else(|| typed::text(&fields.key), |id| typed::id(&id));
    seen::require_unchanged(&format!("The plan {key}"), seen.as_deref(), app.plan(&key))?;
    let entry = fields.entry(bought)?;
    let name = entry.name.clone().unwrap_or_else(|| key.clone());
    if !confirmed {
        let impact = engine.catalog.plan_impact(&app.app_key, &key, Some(entry.clone())).await?;
        if impact.has_loss() || impact.accounts_changing > 0 {
            return Question::previewing(format!("Save the plan {name}?"), impact, "Save").ask();
        }
    }
    engine.catalog.put_plan(&by, &app.app_key, &key, entry).await?;
    engine.standings.settled().await?;
    Ok(if is_new {
        Outcome::done(format!("Added the plan {name}."))
    } else {
        Outcome::Leave(paths::plans(&app.app_key, None))
    })
}

#[server(prefix = "/console", endpoint = "delete_plan")]
pub async fn delete_plan(id: String, app_key: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let (app_key, key) = (typed::id(&app_key), typed::id(&id));
    let name = engine.catalog.plan(&app_key, &key).await?.title().to_owned();
    if !confirmed {
        let impact = engine.catalog.plan_impact(&app_key, &key, None).await?;
        return Question::previewing(format!("Remove the plan {name}?"), impact, "Remove").destructive().ask();
    }
    engine.catalog.delete_plan(&by, &app_key, &key).await?;
    engine.standings.settled().await?;
    Ok(Outcome::done(format!("Removed the plan {name}.")))
}

#[component]
pub fn Editor(app_key: String, draft: Draft) -> impl IntoView {
    let action = use_action::<PutPlan>();
    let Some((id, seen)) = draft.edited.clone() else {
        return view! {
            <Panel title="Add a plan">
                <Form action button="Add plan" primary=true>
                    <Field name="fields[key]" label="Plan key" hint="What your app is told, such as pro." />
                    <EditorFields app_key draft />
                </Form>
            </Panel>
        }
        .into_any();
    };
    // The form is below the table, and may be out of sight.
    let first_field = format!("put_plan-{}-fields[name]", paths::encode(&id));
    Effect::new(move || browser::focus(&first_field));
    let (title, href) = (format!("Edit the plan {id}"), paths::plans(&app_key, None));
    view! {
        <Panel title>
            <Form action id button="Save plan" primary=true>
                <Seen mark=seen />
                <EditorFields app_key draft />
            </Form>
            <Link href text="Cancel" />
        </Panel>
    }
    .into_any()
}

#[component]
fn EditorFields(app_key: String, draft: Draft) -> impl IntoView {
    let Draft { plan: PlanFields { name, kind, limits, rank, days, .. }, features, retired, offer, .. } = draft;
    let retired = (!retired.is_empty()).then(|| {
        view! {
            <Checks label="Retired" checks=retired>
                <small>"A retired price still gives the plan to whoever has it, and is no longer sold."</small>
            </Checks>
        }
    });
    let kind = KINDS.iter().map(|(value, _)| *value).find(|value| *value == kind).unwrap_or("paid");
    let limit = |(index, LimitFields { name, amount, per_unit }): (usize, LimitFields)| {
        let field = |part: &str| format!("fields[limits][{index}][{part}]");
        let called = if name.is_empty() { format!("limit {}", index + 1) } else { name.clone() };
        view! {
            <GridField name=field("name") label=format!("Name of {called}") value=name placeholder="New limit" />
            <GridField name=field("amount") label=format!("Amount of {called}") value=amount placeholder="" />
            <GridField name=field("per_unit") label=format!("Per unit of {called}") value=per_unit placeholder="" />
        }
    };
    let limits = limits.into_iter().enumerate().map(limit).collect_view();
    view! {
        <Hidden name="app_key" value=app_key />
        <Field name="fields[name]" label="Name" value=name optional=true />
        <Presets name="fields[kind]" label="Kind" choices=KINDS value=kind />
        <div class="plan-parts">
            <div class="stack sold">
                <PriceFields offer />
                {retired}
                <Field
                    name="fields[rank]"
                    label="Rank"
                    kind="number"
                    value=rank
                    hint="Of several paid plans, the highest is the account's."
                    optional=true
                />
                <Field
                    name="fields[days]"
                    label="Days"
                    kind="number"
                    value=days
                    hint="Makes a one-time price a pass, which ends."
                    optional=true
                />
            </div>
            <div class="stack">
                <Checks label="Features" checks=features>
                    <Field
                        name="fields[new_features]"
                        label="New features"
                        hint="Separated by commas, such as export, sso."
                        optional=true
                    />
                </Checks>
                <fieldset class="field">
                    <legend>"Limits"</legend>
                    <div class="grid-fields">
                        <small>"Name"</small>
                        <small>"Amount"</small>
                        <small>"Per unit"</small>
                        {limits}
                    </div>
                    <small>"A whole number, or unlimited. Per unit is added for each one bought, as for seats."</small>
                </fieldset>
            </div>
        </div>
    }
    .into_any()
}
