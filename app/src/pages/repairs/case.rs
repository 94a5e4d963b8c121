//! A finding, with the button that repairs it.

use billing::{access::Lookup, findings::FindingKind};
use serde::{Deserialize, Serialize};
use wire::Effective;

use super::{
    grant::SetGrantPlan,
    list_price::ListPrice,
    owner::PutLink,
    refresh::RefreshButton,
    refund::RefundForm,
    subscription::{CancelForm, UndoChangeForm},
};
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Case {
    pub account: Lookup,
    /// What to call the account, and its other names. Its own page leaves them out.
    pub buyer: Option<(String, String)>,
    pub kind: FindingKind,
    pub sentence: String,
    /// What causes it: what each one is and costs, and its id.
    pub causes: Vec<(String, String)>,
    pub remedies: Vec<Remedy>,
}

/// `id` is that of a subscription, a purchase or a grant.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Remedy {
    SetOwner { id: String },
    ListPrice { id: String, prices: Choices, targets: Choices },
    GivePlan { id: String, plans: Choices },
    Refresh { id: String },
    Cancel { id: String, cancels: Vec<Effective> },
    UndoChange { id: String },
    Refund { id: String },
    Open { id: String, text: String, href: String },
    Advice(String),
}

#[server(prefix = "/console", endpoint = "dismiss")]
async fn dismiss_finding(lookup: Lookup, finding: FindingKind, note: Option<String>) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let dismissal = wire::Dismissal { account: typed::lookup(lookup), kind: finding, note: typed::optional(note) };
    engine.standings.dismiss(&by, dismissal).await?;
    Ok(Outcome::done("Dismissed. It comes back if it has a new cause, or if you undo this under Dismissed."))
}

/// `buyer` is what to call the account, and its other names.
#[component]
pub fn CaseHeading(account: Lookup, buyer: Option<(String, String)>, kind: FindingKind, tone: Tone) -> impl IntoView {
    let buyer = buyer.map(|(text, other_names)| {
        view! {
            <Link href=with_way_back(paths::account(&account), paths::ACCOUNTS) text />
            {(!other_names.is_empty()).then(|| view! { <span class="muted">{other_names}</span> })}
        }
    });
    view! {
        <h2 class="cluster">
            <Badge tone text=words::label(kind.as_str()) />
            {buyer}
        </h2>
    }
    .into_any()
}

#[component]
pub fn CaseCard(case: Case) -> impl IntoView {
    let Case { account, buyer, kind, sentence, causes, remedies } = case;
    let (action, id) = (use_action::<DismissFinding>(), format!("{kind}-{}", account.value()));
    let cause = |(text, value): (String, String)| view! { <li class="cluster muted">{text} <Copyable value /></li> };
    let is_one_of_several = remedies.len() > 1;
    let remedies = remedies
        .into_iter()
        .map(|remedy| view! { <RemedyForm remedy account=account.clone() is_one_of_several /> })
        .collect_view();
    view! {
        <article class="panel case">
            <CaseHeading account=account.clone() buyer kind tone=Tone::Warn />
            <p>{sentence}</p>
            <ul>{causes.into_iter().map(cause).collect_view()}</ul>
            <div class="actions">
                <div class="mends">{remedies}</div>
                <Form action id button="Dismiss the finding" folded="Dismiss">
                    <HiddenAccount account />
                    <Hidden name="finding" value=kind.as_str() />
                    <Field name="note" label="Note for the audit trail" optional=true />
                </Form>
            </div>
        </article>
    }
    .into_any()
}

#[component]
fn RemedyForm(remedy: Remedy, account: Lookup, is_one_of_several: bool) -> impl IntoView {
    let which = |id: &String| is_one_of_several.then(|| view! { <code>{id.clone()}</code> });
    let (which, form) = match remedy {
        Remedy::SetOwner { id } => {
            let (which, action) = (which(&id), use_action::<PutLink>());
            let form = view! {
                <Form action id button="Set owner" primary=true>
                    <Field name="org_id" label="Org id" />
                </Form>
            };
            (which, form.into_any())
        }
        Remedy::ListPrice { id, prices, targets } => {
            let (which, action) = (which(&id), use_action::<ListPrice>());
            let form = view! {
                <Form action id button="List the price" primary=true>
                    <HiddenAccount account />
                    <Pick name="price" label="Price" choices=prices />
                    <Pick name="product" label="Unlocks" choices=targets />
                </Form>
            };
            (which, form.into_any())
        }
        Remedy::GivePlan { id, plans } => {
            let (which, action) = (which(&id), use_action::<SetGrantPlan>());
            let form = view! {
                <Form action id button="Set the plan" primary=true>
                    <Pick name="plan" label="Plan" choices=plans />
                </Form>
            };
            (which, form.into_any())
        }
        Remedy::Refresh { id } => {
            (which(&id), view! { <RefreshButton account=Lookup::Subscription(id) primary=true /> }.into_any())
        }
        Remedy::Cancel { id, cancels } => {
            (which(&id), view! { <CancelForm subscription_id=id cancels is_remedy=true /> }.into_any())
        }
        Remedy::UndoChange { id } => (which(&id), view! { <UndoChangeForm id /> }.into_any()),
        Remedy::Refund { id } => {
            (which(&id), view! { <RefundForm transaction_id=id can_cancel=false is_remedy=true /> }.into_any())
        }
        Remedy::Open { id, text, href } => {
            let link = view! {
                <a class="button primary" href=href target="_blank" rel="noreferrer">
                    {text}
                    <Icon glyph=Glyph::Outside />
                </a>
            };
            (which(&id), link.into_any())
        }
        Remedy::Advice(text) => (None, view! { <p class="muted">{text}</p> }.into_any()),
    };
    view! { <div>{which} {form}</div> }.into_any()
}
