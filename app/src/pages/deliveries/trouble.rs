//! Says what is wrong with the settings and why deliveries are failing, and offers the repair.

use wire::{Filter, SignatureStatus, Status, Trouble};

use super::toolbar::RetryMatching;
use crate::{pages::delivery::DismissFailure, prelude::*};

#[component]
pub fn Troubles(status: Status) -> impl IntoView {
    let failures = (status.failed_events > 0).then(|| {
        let failed = Filter { signature_status: vec![SignatureStatus::Valid], errors: true, ..Filter::default() };
        let action = use_action::<DismissFailure>();
        let events = words::count(status.failed_events, "signed event", "signed events");
        let title = format!("{events} could not be processed, so someone may have paid and got nothing.");
        view! {
            <Banner tone=Tone::Warn title>
                <Link href=paths::deliveries(&failed) text="Review" />
                <Form action button="Dismiss" />
            </Banner>
        }
    });
    view! {
        {status.warnings.into_iter().map(|title| view! { <Banner tone=Tone::Warn title /> }).collect_view()}
        {status.held.into_iter().map(|trouble| view! { <Rejections trouble /> }).collect_view()}
        {failures}
        <Behind since=status.standings_behind_since />
    }
}

#[component]
fn Rejections(trouble: Trouble) -> impl IntoView {
    let Trouble { provider, diagnosis, cause, remedy, held, since, rescuable_now, is_ongoing } = trouble;
    let filter = Filter { provider: vec![provider], errors: true, from: Some(since), ..Filter::default() };
    let (action, query) = (use_action::<RetryMatching>(), filter.to_query());
    // The button says how many, so there is nothing left to ask.
    let rescue = (held > 0).then(|| {
        view! {
            <Form
                action
                id=format!("{provider}-{}", diagnosis.map(wire::Diagnosis::as_str).unwrap_or_default())
                button=format!("Rescue {}", words::deliveries(held))
                primary=rescuable_now
            >
                <Hidden name="query" value=query />
                <Hidden name="confirmed" value="true" />
            </Form>
        }
    });
    let (tone, title, detail) = if rescuable_now {
        (Tone::Warn, "Rejected deliveries can be rescued.".to_owned(), format!("{remedy} When they arrived: {cause}"))
    } else if is_ongoing {
        (Tone::Bad, format!("Deliveries are being rejected. {cause}"), remedy)
    } else {
        (Tone::Plain, format!("Earlier deliveries were rejected, and are held for 7 days. {cause}"), remedy)
    };
    view! {
        <Banner tone title detail>
            <Link href=paths::deliveries(&filter) text="Show them" />
            {rescue}
        </Banner>
    }
}
