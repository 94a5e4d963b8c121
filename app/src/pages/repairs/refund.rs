//! Gives a payment back, once the effect of that has been seen.

use super::subscription::{IN_FINDING, Reason};
use crate::prelude::*;

const THEN: &[(&str, &str)] = &[("true", "Cancel it now"), ("false", "Leave it")];

#[server(prefix = "/console", endpoint = "refund")]
async fn refund_payment(
    id: String,
    #[server(default)] cancel: bool,
    reason: String,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    use super::result::{buyer_of, how_it_stands};

    let (engine, by) = authorize(Right::Admin).await?;
    let id = typed::id(id.trim_start_matches(IN_FINDING));
    let request = wire::RefundRequest { cancel: Some(cancel), reason: typed::text(&reason) };
    let (payment, account) = engine.lifecycle.payment(&id).await?;
    if !confirmed && !cancel && (payment.has_pending_refund || payment.is_refunded) {
        return Err(Problem::new(409, "A refund of this payment has been asked for already. Nothing was sent."));
    }
    if !confirmed {
        let title = format!("Refund {} to {}?", payment.refundable, buyer_of(&engine, &account).await?);
        let goods = engine::name_items(&payment.items, &engine.catalog.apps().await?);
        let what =
            format!("It was paid on {}, for {goods}. A refund can't be taken back.", words::instant(payment.paid_at));
        let then = payment.subscription_id.map(|id| match cancel {
            true => format!("Its subscription, {id}, is canceled at once, even if Paddle then rejects the refund."),
            false => format!("Its subscription, {id}, is left as it is: a refund cancels nothing."),
        });
        let approval = "Paddle has to approve the refund. Below is their access after that.";
        let twice = "A later change gave credit for some of this payment. A refund may give that part back twice.";
        let impact = engine.lifecycle.refund_impact(&by, &id, &request).await?;
        let question = Question::previewing(title, impact, "Refund").saying([what]).saying(then).saying([approval]);
        let warning = payment.was_credited.then(|| twice.to_owned());
        return Question { warning, ..question }.checked_again().destructive().ask();
    }
    let did = match engine.lifecycle.refund(&by, &id, request).await?.status {
        wire::RefundStatus::Pending => "The refund waits for Paddle's approval.",
        wire::RefundStatus::Approved => "The refund is approved.",
    };
    how_it_stands(&engine, did, &account).await
}

/// `can_cancel` if it has a subscription that is not canceled. A finding's remedy is open.
#[component]
pub fn RefundForm(transaction_id: String, can_cancel: bool, is_remedy: bool) -> impl IntoView {
    let id = if is_remedy { format!("{IN_FINDING}{transaction_id}") } else { transaction_id };
    let action = use_action::<RefundPayment>();
    view! {
        <Form action id button="Refund in full" destructive=true folded=(!is_remedy).then_some("Refund")>
            {can_cancel
                .then(|| view! { <Presets name="cancel" label="Its subscription" choices=THEN value="false" /> })}
            <Reason />
        </Form>
    }
    .into_any()
}
