//! Plans across, features and limits down.

#[cfg(feature = "ssr")]
use billing::{
    catalog::App,
    plan::{Plan, PlanKind},
    price::Price,
};
use serde::{Deserialize, Serialize};

use super::editor::DeletePlan;
use crate::{browser::Console, prelude::*};

#[derive(Clone, Serialize, Deserialize)]
pub struct Pricing {
    plans: Vec<Column>,
    features: Vec<Line>,
    limits: Vec<Line>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Column {
    key: String,
    name: String,
    /// What sets it apart from an ordinary paid plan.
    kind: Option<String>,
    costs: Vec<String>,
    accounts: i64,
}

/// A name, and what each plan gives of it.
type Line = (String, Vec<Cell>);

#[derive(Clone, Serialize, Deserialize)]
enum Cell {
    No,
    Yes,
    Amount(String),
}

#[cfg(feature = "ssr")]
impl Pricing {
    pub fn new(app: &App, prices: &[Price], counts: &wire::StandingCounts) -> Self {
        let plans = naming::plans_in_order(app);
        // Every account has the free plan, so the paid ones give what it gives.
        let free =
            |beside: &Plan| app.plans.iter().find(|it| it.kind == PlanKind::Free && beside.kind == PlanKind::Paid);
        let feature = |name: &String| {
            let has =
                |plan: &Plan| plan.features.contains(name) || free(plan).is_some_and(|it| it.features.contains(name));
            (name.clone(), plans.iter().map(|plan| if has(plan) { Cell::Yes } else { Cell::No }).collect())
        };
        let limit = |name: &String| (name.clone(), plans.iter().map(|plan| amount(plan, free(plan), name)).collect());
        let column = |plan: &&Plan| Column {
            key: plan.plan_key.clone(),
            name: plan.title().to_owned(),
            kind: match (plan.kind, plan.days) {
                (PlanKind::AddOn, Some(days)) => Some(format!("{days}-day add-on")),
                (PlanKind::AddOn, None) => Some("Add-on".to_owned()),
                (_, days) => days.map(|days| format!("{days}-day pass")),
            },
            costs: costs(plan, prices),
            accounts: counts.plans.get(&app.app_key).and_then(|it| it.get(&plan.plan_key)).copied().unwrap_or(0),
        };
        Self {
            plans: plans.iter().map(column).collect(),
            features: naming::feature_names(app).into_iter().map(feature).collect(),
            limits: naming::limit_names(app).into_iter().map(limit).collect(),
        }
    }
}

#[cfg(feature = "ssr")]
fn amount(plan: &Plan, free: Option<&Plan>, name: &str) -> Cell {
    let (own, each) = (plan.limits.get(name).copied(), plan.per_unit.get(name));
    let text = match (own, each.map(|each| naming::limit(billing::plan::Limit::Count(*each)))) {
        (Some(base), Some(each)) => format!("{} + {each} per unit", naming::limit(base)),
        (None, Some(each)) => format!("{each} per unit"),
        (_, None) => match own.max(free.and_then(|it| it.limits.get(name).copied())) {
            Some(limit) => naming::limit(limit),
            None => return Cell::No,
        },
    };
    Cell::Amount(if plan.kind == PlanKind::AddOn { format!("+ {text}") } else { text })
}

#[cfg(feature = "ssr")]
fn costs(plan: &Plan, prices: &[Price]) -> Vec<String> {
    let cost = |id: &String| {
        let price = prices.iter().find(|it| it.price_id.as_ref() == Some(id));
        price.and_then(|it| it.cost().or_else(|| it.title())).unwrap_or_else(|| id.clone())
    };
    let product = |id: &String| {
        let name =
            prices.iter().filter(|it| it.product_id.as_ref() == Some(id)).find_map(|it| it.product_name.as_ref());
        format!("Any price of {}", name.unwrap_or(id))
    };
    let retired = plan.retired_price_ids.iter().map(|id| format!("{} (retired)", cost(id)));
    let costs: Vec<_> =
        plan.price_ids.iter().map(cost).chain(plan.product_ids.iter().map(product)).chain(retired).collect();
    match plan.kind {
        _ if !costs.is_empty() => costs,
        PlanKind::Free => vec!["Everyone has it".to_owned()],
        _ => vec!["Only by grant".to_owned()],
    }
}

#[component]
pub fn PricingTable(app_key: String, pricing: Pricing) -> impl IntoView {
    let Pricing { plans, features, limits } = pricing;
    if plans.is_empty() {
        let advice = "Start from your pricing page: a free plan if you have one, then one for each tier.";
        return view! { <Empty title="No plans yet" advice /> }.into_any();
    }
    let width = plans.len() + 1;
    let actions = |plan: &Column| view! { <PlanActions app_key=app_key.clone() plan_key=plan.key.clone() /> };
    let footer = Console::get().is_admin().then(|| {
        let actions = plans.iter().map(actions).collect_view();
        view! {
            <tfoot>
                <tr>
                    <td></td>
                    {actions}
                </tr>
            </tfoot>
        }
    });
    let headings = plans.into_iter().map(|plan| view! { <PlanHeading app_key=app_key.clone() plan /> }).collect_view();
    view! {
        <div class="panel pricing" role="region" aria-label="Pricing table" tabindex="0">
            <table>
                <thead>
                    <tr>
                        <td></td>
                        {headings}
                    </tr>
                </thead>
                <Lines title="Features" lines=features width />
                <Lines title="Limits" lines=limits width />
                {footer}
            </table>
        </div>
    }
    .into_any()
}

#[component]
fn PlanHeading(app_key: String, plan: Column) -> impl IntoView {
    let Column { key, name, kind, costs, accounts } = plan;
    let href = paths::accounts(&wire::StandingFilter {
        app_key: vec![app_key],
        plan: vec![key.clone()],
        ..Default::default()
    });
    let text = words::count(accounts, "account", "accounts");
    view! {
        <th scope="col">
            <strong>{name}</strong>
            <div class="cluster">
                <Copyable value=key />
                {kind.map(|text| view! { <Badge text /> })}
            </div>
            {costs.into_iter().map(|cost| view! { <p>{cost}</p> }).collect_view()}
            <Link href text />
        </th>
    }
    .into_any()
}

#[component]
fn Lines(title: &'static str, lines: Vec<Line>, width: usize) -> impl IntoView {
    let cell = |cell: Cell| {
        let mark = |tone: Tone, text: &'static str| {
            view! { <span data-tone=tone.name()>{tone.icon()} <span class="unseen">{text}</span></span> }.into_any()
        };
        let content = match cell {
            Cell::No => mark(Tone::Off, "No"),
            Cell::Yes => mark(Tone::Good, "Yes"),
            Cell::Amount(text) => text.into_any(),
        };
        view! { <td>{content}</td> }
    };
    let line = move |(name, cells): Line| {
        view! {
            <tr>
                <th scope="row">{name}</th>
                {cells.into_iter().map(cell).collect_view()}
            </tr>
        }
    };
    (!lines.is_empty()).then(|| {
        view! {
            <tbody>
                <tr>
                    <th scope="rowgroup" colspan=width.to_string()>
                        <span>{title}</span>
                    </th>
                </tr>
                {lines.into_iter().map(line).collect_view()}
            </tbody>
        }
    })
}

#[component]
fn PlanActions(app_key: String, plan_key: String) -> impl IntoView {
    let action = use_action::<DeletePlan>();
    let (href, label) = (paths::plans(&app_key, Some(&plan_key)), format!("Edit {plan_key}"));
    view! {
        <td>
            <div class="cluster">
                <a class="button" href=href aria-label=label data-noscroll>
                    "Edit"
                </a>
                <Form action id=plan_key button="Remove" destructive=true>
                    <Hidden name="app_key" value=app_key />
                </Form>
            </div>
        </td>
    }
    .into_any()
}
