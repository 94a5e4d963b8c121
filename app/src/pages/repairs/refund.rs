//! Gives a payment back, once the effect of that has been seen.

use super::subscription::Reason;
use crate::prelude::*;

const THEN: &[(&str, &str)] = &[("true", "Cancel it now"), ("false", "Leave it")];

#[server(prefix = "/console", endpoint = "refund")]
async fn refund_payment(
    transaction_id: String,
    #[server(default)] cancel: bool,
    reason: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    use super::result::{buyer_of, how_it_stands};

    let (engine, by) = authorize(Right::Admin).await?;
    let (id, request) =
        (typed::id(&transaction_id), wire::RefundRequest { cancel: Some(cancel), reason: typed::text(&reason) });
    let (payment, account) = engine.lifecycle.payment(&id).await?;
    if !confirmed {
        let title = format!("Refund {} to {}?", payment.total, buyer_of(&engine, &account).await?);
        let when = format!("It was paid on {}. A refund can't be taken back.", words::instant(payment.paid_at));
        let then = payment.subscription_id.map(|_| match cancel {
            true => "Its subscription is canceled at once, even if Paddle then rejects the refund.",
            false => "Its subscription is not canceled, so it is billed again unless it is set to end.",
        });
        let approval = "Paddle has to approve the refund. What follows is the access once it has.";
        let impact = engine.lifecycle.refund_impact(&by, &id, &request).await?;
        let question = Question::previewing(title, impact, "Refund").saying([when]).saying(then).saying([approval]);
        return question.checked_again().destructive().ask();
    }
    let did = match engine.lifecycle.refund(&by, &id, request).await?.status {
        wire::RefundStatus::Pending => format!("The refund of {} waits for Paddle's approval.", payment.total),
        wire::RefundStatus::Approved => format!("The refund of {} is approved.", payment.total),
    };
    how_it_stands(&engine, &did, &account).await
}

/// `can_cancel` if it has a subscription that is not canceled. A finding's remedy is open.
#[component]
pub fn RefundForm(transaction_id: String, can_cancel: bool, is_remedy: bool) -> impl IntoView {
    let (action, id) = (use_action::<RefundPayment>(), format!("{transaction_id}-{is_remedy}"));
    view! {
        <Form action id button="Refund in full" destructive=true folded=(!is_remedy).then_some("Refund")>
            <Hidden name="transaction_id" value=transaction_id />
            {can_cancel
                .then(|| view! { <Presets name="cancel" label="Its subscription" choices=THEN value="false" /> })}
            <Reason />
        </Form>
    }
    .into_any()
}
