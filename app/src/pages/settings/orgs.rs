use billing::access::Lookup;
use leptos::prelude::*;
use wire::{Org, OrgPage};

use crate::{command::Command, routes, ui::*};

pub fn view(wanted: &str, found: &OrgPage) -> AnyView {
    let list = if wanted.is_empty() && found.pagination.total == 0 {
        empty("No orgs listed", "Access works without this: an org exists as soon as an event names it.", vec![])
    } else {
        let mut parts = vec![search_form(routes::ORGS, "org", "Search orgs", "Id, name or an admin's email", wanted)];
        parts.extend(found.orgs.iter().map(org));
        parts.extend(found.orgs.is_empty().then(|| paragraph("No org matches.")));
        parts.push(pager_with(&found.pagination, "Previous", "Next"));
        panel("Orgs", parts)
    };
    let mut fields = vec![Field::text("org_id", "Org id")];
    fields.extend(self::fields(None, ""));
    let add = Form::new(Command::PutOrg, "Add org").primary().fields(fields);
    let lead = "Who administers each org. They can read its entitlement and start its checkout.";
    super::frame(routes::ORGS, lead, columns(vec![list], vec![panel("Add an org", vec![add.view()])]))
}

fn org(org: &Org) -> AnyView {
    let admins = org.admin_emails.join(", ");
    let details = facts(vec![
        ("Org id", Some(account_link(&Lookup::Org(org.org_id.clone())))),
        ("Admins", Some(text(if admins.is_empty() { "None" } else { &admins }))),
    ]);
    let edit =
        Form::new(Command::PutOrg, "Save").on(&org.org_id).primary().fields(fields(org.name.as_deref(), &admins));
    let delete = Form::new(Command::DeleteOrg, "Delete").on(&org.org_id).destructive();
    entry(
        vec![text(org.name.as_deref().unwrap_or(&org.org_id))],
        vec![delete.view()],
        vec![details, edit.folded("Edit").view()],
    )
}

fn fields(name: Option<&str>, admins: &str) -> Vec<Field> {
    vec![
        Field::text("name", "Name").optional().value(name),
        Field::text("admin_emails", "Admin emails").optional().value(Some(admins)).hint("Separated by commas."),
    ]
}
