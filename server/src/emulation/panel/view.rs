//! Draws the panel.

use billing::catalog::{App, product_name};
use emulator::{
    Account, Time,
    account::{Delivery, Status},
    pages::{Form, PATH, Page, date},
};
use maud::{Markup, html};
use serde_json::json;
use wire::paths;

use super::purchases::{self, Purchase};
use crate::emulation::{auth::Admin, host::unavailable};

const MODES: [(Delivery, &str); 5] = [
    (Delivery::Normal, "Send"),
    (Delivery::Dropped, "Drop"),
    (Delivery::Held, "Hold"),
    (Delivery::Shuffled, "Shuffle"),
    (Delivery::Duplicated, "Send twice"),
];

struct Overview {
    now: Time,
    days_ahead: i64,
    delivery: Delivery,
    dropped: u64,
    held: usize,
    /// The value of each choice, and its words.
    offers: Vec<(String, String)>,
    /// One that has bought nothing yet.
    new_org: String,
}

/// `form` is the query, or what was posted and refused for `problem`.
pub(super) async fn page(admin: &Admin, form: &Form, problem: Option<String>) -> Result<Page, Page> {
    let apps = admin.engine.catalog.apps().await.map_err(unavailable)?;
    let overview = admin.emulator.run(move |account| Ok(Overview::of(account, &apps))).await?;
    let search = form.get("q");
    let purchases = purchases::newest(admin, search).await?;
    let just_paid = purchases.iter().find(|it| it.transaction_id == form.get("_ptxn"));
    let body = html! {
        p {
            "Here you play Paddle and its buyers. To see a payer locked out, choose Drop, buy a plan, and then repair it in "
            a href=(paths::DELIVERIES) { "the console" } "."
        }
        @if let Some(problem) = problem { p.problem role="alert" { (problem) } }
        @if let Some(purchase) = just_paid { (outcome(purchase)) }
        div.cards { (overview.webhooks()) (overview.shop(form)) (overview.clock()) }
        section {
            h2 { "Newest purchases" }
            form action=(PATH) role="search" {
                label.inline { "Email, org or id" input type="search" name="q" value=(search); }
                button { "Find" }
            }
            @if purchases.is_empty() {
                p { "There are none." }
            } @else {
                table.rows {
                    thead { tr { th { "Buyer" } th { "Paddle says" } th { "Paidup says" } th { "Actions" } } }
                    tbody { @for purchase in &purchases { (purchase.row(search)) } }
                }
            }
        }
    };
    Ok(Page::new("Emulator", body))
}

fn outcome(purchase: &Purchase) -> Markup {
    let has_heard = purchase.entitlement.is_some();
    html! {
        p.notice[has_heard].problem[!has_heard] role="status" {
            (purchase.email) " has bought " (purchase.bought)
            @if has_heard {
                ", and Paidup knows. " a href=(purchase.account_page()) { "Open their account" } "."
            } @else {
                ", but no webhook has reached Paidup, so they are locked out. "
                a href=(purchase.account_page()) { "Open their account" } " and refresh it from Paddle, or "
                a href=(paths::RECOVERY) { "sync" } " to fetch all that was lost."
            }
        }
    }
}

impl Overview {
    fn of(account: &Account, apps: &[App]) -> Self {
        let offers = apps.iter().flat_map(|app| {
            // The plans' prices come first, as an app's own give no plan.
            let ids = app.plans.iter().flat_map(|plan| &plan.price_ids).chain(&app.price_ids);
            ids.filter_map(move |id| {
                let price = account.price(id).ok().filter(|it| it.status == Status::Active)?;
                let plan = app.plan_of_price(id).map(|it| it.plan_key.as_str());
                let words = format!("{}: {}", product_name(apps, &app.app_key, plan), price.terms());
                Some((plan.is_none(), (json!([app.app_key, id]).to_string(), words)))
            })
        });
        let mut offers: Vec<_> = offers.collect();
        offers.sort_by_key(|(has_no_plan, _)| *has_no_plan);
        let has_bought =
            |org: &String| account.transactions.all().any(|it| it.is_purchase() && it.custom_data["org_id"] == *org);
        let mut orgs = (1..).map(|number| if number == 1 { "acme".to_owned() } else { format!("acme-{number}") });
        Self {
            now: account.now(),
            days_ahead: account.ahead().num_days(),
            delivery: account.delivery(),
            dropped: account.dropped_webhooks(),
            held: account.held_webhooks(),
            offers: offers.into_iter().map(|(_, offer)| offer).collect(),
            new_org: orgs.find(|org| !has_bought(org)).unwrap_or_default(),
        }
    }

    fn webhooks(&self) -> Markup {
        html! {
            section {
                h2 { "Webhooks" }
                p {
                    @match self.delivery {
                        Delivery::Normal => "They are sent as they happen.",
                        Delivery::Dropped => strong { "They are being dropped." },
                        Delivery::Held => strong { "They are being held. Waiting: " (self.held) "." },
                        Delivery::Shuffled => "They are sent in a random order.",
                        Delivery::Duplicated => "Each is sent twice.",
                    }
                    @if self.dropped > 0 { " Dropped so far: " (self.dropped) "." }
                }
                form method="post" action=(PATH) {
                    input type="hidden" name="action" value="delivery";
                    @for (mode, text) in MODES {
                        button name="mode" value=[json!(mode).as_str()] aria-pressed=(mode == self.delivery) { (text) }
                    }
                }
            }
        }
    }

    fn shop(&self, form: &Form) -> Markup {
        let org = Some(form.get("org")).filter(|it| !it.is_empty()).unwrap_or(&self.new_org);
        html! {
            section {
                h2 { "Buy a plan" }
                @if self.offers.is_empty() {
                    p { "The catalog lists no price yet. Add an app and a plan under Settings in the console." }
                } @else {
                    form method="post" action=(PATH) {
                        label {
                            "Plan"
                            select name="offer" {
                                @for (value, words) in &self.offers {
                                    option value=(value) selected[value == form.get("offer")] { (words) }
                                }
                            }
                        }
                        label.inline { "Org" input name="org" value=(org) required; }
                        button.primary name="action" value="buy" { "Check out" }
                        button name="action" value="invoice" { "Send an invoice" }
                    }
                }
            }
        }
    }

    fn clock(&self) -> Markup {
        html! {
            section {
                h2 { "Clock" }
                p {
                    "It is " (date(self.now))
                    @match self.days_ahead { 0 => ".", 1 => ", one day ahead.", days => { ", " (days) " days ahead." } }
                    " As it moves, trials end and subscriptions renew. It can't go back."
                }
                form method="post" action=(PATH) {
                    input type="hidden" name="action" value="clock";
                    button name="days" value="1" { "+1 day" }
                    button name="days" value="7" { "+7 days" }
                    button name="days" value="31" { "+31 days" }
                }
            }
        }
    }
}
