use billing::catalog::App;
use leptos::prelude::*;

use crate::{command::Command, routes, ui::*};

pub fn view(apps: &[App]) -> AnyView {
    let list = if apps.is_empty() {
        let advice = "Until an app lists its prices, Paidup takes the word of custom_data, which a buyer can edit.";
        empty("No apps yet", advice, vec![])
    } else {
        panel("Apps", apps.iter().map(app).collect())
    };
    let mut fields = vec![Field::text("app_key", "App key").hint("What your app asks for, such as teams.")];
    fields.extend(self::fields(&App::default()));
    let add = Form::new(Command::PutApp, "Add app").primary().fields(fields);
    let lead = "Which prices unlock which app. A change applies to past events at once, so you see its effect first.";
    super::frame(routes::APPS, lead, columns(vec![list], vec![panel("Add an app", vec![add.view()])]))
}

fn app(app: &App) -> AnyView {
    let ids = |ids: &[String]| (!ids.is_empty()).then(|| cluster(ids.iter().map(|id| copyable(id)).collect()));
    let mut body = vec![facts(vec![
        ("App key", Some(copyable(&app.app_key))),
        ("Source tenant", app.source_tenant_id.as_deref().map(copyable)),
        ("Prices", ids(&app.price_ids)),
        ("Products", ids(&app.product_ids)),
    ])];
    if app.lists_nothing() {
        let risk = "It takes the word of custom_data, so a buyer could unlock it by paying for anything you sell.";
        body.push(banner(Tone::Warn, "This app lists no price or product.", risk, vec![]));
    }
    body.push(Form::new(Command::PutApp, "Save").on(&app.app_key).primary().fields(fields(app)).folded("Edit").view());
    let delete = Form::new(Command::DeleteApp, "Delete").on(&app.app_key).destructive();
    entry(vec![text(app.name.as_deref().unwrap_or(&app.app_key))], vec![delete.view()], body)
}

fn fields(app: &App) -> Vec<Field> {
    vec![
        Field::text("name", "Name").optional().value(app.name.as_deref()),
        Field::text("price_ids", "Price ids")
            .optional()
            .value(Some(&app.price_ids.join(", ")))
            .hint("Separated by commas. Checkout uses the first."),
        Field::text("product_ids", "Product ids").optional().value(Some(&app.product_ids.join(", "))),
        Field::text("source_tenant_id", "Source tenant id").optional().value(app.source_tenant_id.as_deref()),
    ]
}
