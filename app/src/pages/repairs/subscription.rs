//! What support does with a subscription at its provider, once its effect has been seen.

use billing::{Time, fact::Status};
#[cfg(feature = "ssr")]
use engine::{Caller, Engine, SupportAction};
use serde::{Deserialize, Serialize};
use wire::Effective;

#[cfg(feature = "ssr")]
use super::result::{Subject, how_it_stands};
use crate::prelude::*;

/// What the viewer could do with one subscription now.
#[derive(Clone, Serialize, Deserialize)]
pub struct Actions {
    pub subscription_id: String,
    /// The first is the usual one.
    pub cancels: Vec<Effective>,
    /// What it is set to become, if that can be undone.
    pub scheduled: Option<Status>,
    /// Set if it can be moved.
    pub trial_ends_at: Option<Time>,
    pub has_payment_method: bool,
}

/// A page can have a form twice: in a finding, and where the thing itself is shown. This starts the first one's id.
pub const IN_FINDING: &str = "finding:";

#[server(prefix = "/console", endpoint = "cancel_subscription")]
async fn cancel_subscription(
    id: String,
    when: Effective,
    reason: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let (ask, says, did) = match when {
        Effective::Now => ("Cancel {} now?", "It ends at once, and can't be brought back.", "Canceled."),
        Effective::PeriodEnd => {
            ("Cancel {}?", "It lasts as long as it is paid for, and is not billed again.", "It won't renew.")
        }
    };
    let says = &format!("{says} Nothing is refunded.");
    let (id, wording) = (id.trim_start_matches(IN_FINDING), Wording { ask, yes: "Cancel the subscription", says, did });
    act(&engine, &by, id, SupportAction::Cancel(when), &reason, confirmed, wording).await
}

#[server(prefix = "/console", endpoint = "undo_scheduled")]
async fn undo_scheduled(id: String, reason: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let says = "It will renew, and be billed, as before. Nothing is charged now.";
    let wording = Wording { ask: "Keep {}?", yes: "Keep the subscription", says, did: "It will renew again." };
    act(&engine, &by, &id, SupportAction::Undo, &reason, confirmed, wording).await
}

#[server(prefix = "/console", endpoint = "undo_change")]
async fn undo_change(id: String, reason: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let says = "It goes back to what it was before the refunded change. Nothing is charged, and no credit is given.";
    let wording = Wording { ask: "Undo the change to {}?", yes: "Undo the change", says, did: "The change is undone." };
    act(&engine, &by, &id, SupportAction::UndoRefundedChange, &reason, confirmed, wording).await
}

#[server(prefix = "/console", endpoint = "extend_trial")]
async fn extend_trial(
    id: String,
    ends_at: String,
    reason: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let end = Time::parse_end(&ends_at).ok_or_else(|| Problem::new(400, "Choose the trial's last day."))?;
    let before = Subject::of_subscription(&engine, &typed::id(&id)).await?.trial_ends_at;
    let before = before.map(|end| format!(" instead of {}", end.as_end())).unwrap_or_default();
    let says = &format!("It will last {}{before}, and is first billed after that.", end.as_end());
    let did = &format!("The trial now lasts {}.", end.as_end());
    let wording = Wording { ask: "Extend the trial of {}?", yes: "Extend the trial", says, did };
    act(&engine, &by, &id, SupportAction::ExtendTrial(end), &reason, confirmed, wording).await
}

#[server(prefix = "/console", endpoint = "card_link")]
async fn card_link(id: String, reason: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let id = typed::id(&id);
    let Subject { buyer, product, .. } = Subject::of_subscription(&engine, &id).await?;
    let usage = format!("Send it to {buyer} only. It updates the card for {product}, and pays whatever is overdue.");
    if !confirmed {
        let says = "Whoever opens it can enter a card for this subscription. Nothing is charged until they do.";
        return Question::new(format!("Make a link for {buyer} to update their card?"), says, "Make the link").ask();
    }
    let opened = engine.lifecycle.support_payment_method(&by, &id, &typed::text(&reason)).await?;
    let no_link = || Problem::new(409, "Paddle gave no link. Set a default payment link in its checkout settings.");
    let title = "A link to update the card".to_owned();
    Ok(Outcome::Reveal(Secret { title, usage, warning: None, value: opened.url.ok_or_else(no_link)? }))
}

#[cfg(feature = "ssr")]
struct Wording<'a> {
    /// The question, with `{}` where it names the product and the buyer.
    ask: &'a str,
    yes: &'a str,
    says: &'a str,
    did: &'a str,
}

#[cfg(feature = "ssr")]
async fn act(
    engine: &Engine,
    by: &Caller,
    id: &str,
    action: SupportAction,
    reason: &str,
    confirmed: bool,
    Wording { ask, yes, says, did }: Wording<'_>,
) -> Result<Outcome, Problem> {
    let (id, reason) = (typed::id(id), typed::text(reason));
    let Subject { account, buyer, product, .. } = Subject::of_subscription(engine, &id).await?;
    if !confirmed {
        let impact = engine.lifecycle.support_impact(by, &id, action, &reason).await?;
        let question = Question::previewing(ask.replacen("{}", &format!("{product} for {buyer}"), 1), impact, yes);
        let question = question.saying([says.to_owned(), format!("The subscription is {id}.")]).checked_again();
        return if matches!(action, SupportAction::Cancel(_)) { question.destructive() } else { question }.ask();
    }
    let changed = engine.lifecycle.support(by, &id, action, &reason).await?.changed;
    how_it_stands(engine, if changed { did } else { "It was so already, and nothing was sent." }, &account).await
}

#[component]
pub fn SubscriptionActions(actions: Actions) -> impl IntoView {
    let Actions { subscription_id: id, cancels, scheduled, trial_ends_at, has_payment_method } = actions;
    let undo = scheduled.map(|what| {
        let folded = if what == Status::Paused { "Undo the pause" } else { "Undo the cancel" };
        let action = use_action::<UndoScheduled>();
        view! {
            <Form action id=id.clone() button="Keep the subscription" primary=true folded>
                <Reason />
            </Form>
        }
    });
    let extend = trial_ends_at.map(|end| {
        let value = (end + 7 * billing::DAY).floor(billing::DAY).as_start();
        let action = use_action::<ExtendTrial>();
        view! {
            <Form action id=id.clone() button="Extend the trial" primary=true folded="Extend the trial">
                <Field name="ends_at" label="Last day (UTC)" kind="date" value />
                <Reason />
            </Form>
        }
    });
    let card = has_payment_method.then(|| {
        let action = use_action::<CardLink>();
        view! {
            <Form action id=id.clone() button="Make the link" primary=true folded="Link to update the card">
                <Reason />
            </Form>
        }
    });
    let cancel =
        (!cancels.is_empty()).then(|| view! { <CancelForm subscription_id=id.clone() cancels is_remedy=false /> });
    view! { <div class="folds">{undo} {extend} {card} {cancel}</div> }.into_any()
}

/// A finding's remedy is open, and a page can have it beside the subscription's own.
#[component]
pub fn CancelForm(subscription_id: String, cancels: Vec<Effective>, is_remedy: bool) -> impl IntoView {
    let label = |when: &Effective| match when {
        Effective::Now => (when.to_string(), "Now".to_owned()),
        Effective::PeriodEnd => (when.to_string(), "At the period's end".to_owned()),
    };
    let id = if is_remedy { format!("{IN_FINDING}{subscription_id}") } else { subscription_id };
    let choices: Choices = cancels.iter().map(label).collect();
    let (action, folded) = (use_action::<CancelSubscription>(), (!is_remedy).then_some("Cancel the subscription"));
    view! {
        <Form action id button="Cancel the subscription" primary=is_remedy destructive=!is_remedy folded>
            <Pick name="when" label="When" choices />
            <Reason />
        </Form>
    }
    .into_any()
}

#[component]
pub fn UndoChangeForm(id: String) -> impl IntoView {
    let action = use_action::<UndoChange>();
    view! {
        <Form action id button="Undo the change" primary=true>
            <Reason />
        </Form>
    }
    .into_any()
}

#[component]
pub fn Reason() -> impl IntoView {
    view! { <Field name="reason" label="Reason for the audit trail" /> }
}
