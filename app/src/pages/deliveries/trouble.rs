//! Says why deliveries are failing, and offers the repair.

use leptos::prelude::*;
use wire::{Filter, SignatureStatus, Trouble};

use super::List;
use crate::{command::Command, routes, ui::*};

pub fn view(list: &List) -> AnyView {
    let mut banners: Vec<_> = list.status.trouble.iter().map(rejections).collect();
    if list.status.failed_events > 0 {
        let failed = Filter { signature_status: Some(SignatureStatus::Valid), errors: true, ..Filter::default() };
        let events = words::count(list.status.failed_events, "signed event", "signed events");
        let title = format!("{events} could not be processed, so someone may have paid and got nothing.");
        banners.push(banner(Tone::Warn, &title, "", vec![link(routes::deliveries(&failed), "Review")]));
    }
    banners.into_any()
}

fn rejections(trouble: &Trouble) -> AnyView {
    let held =
        Filter { provider: Some(trouble.provider), errors: true, from: Some(trouble.since), ..Filter::default() };
    let mut actions = vec![link(routes::deliveries(&held), "Show them")];
    let count = words::deliveries(trouble.held);
    if trouble.held > 0 {
        let rescue = Form::new(Command::Rescue, &format!("Rescue {count}")).on(&held.to_query());
        actions.push(if trouble.rescuable_now { rescue.primary() } else { rescue }.view());
    }
    if trouble.rescuable_now {
        let detail = format!("{} When they arrived: {}", trouble.remedy, trouble.cause);
        banner(Tone::Warn, "Rejected deliveries can be rescued.", &detail, actions)
    } else {
        banner(Tone::Bad, &format!("Deliveries are being rejected. {}", trouble.cause), &trouble.remedy, actions)
    }
}
