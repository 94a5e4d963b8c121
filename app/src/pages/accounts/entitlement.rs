//! What an account has bought, and who owns it.

use billing::{
    Provider,
    access::{Entitlement, Lookup},
    catalog,
    fact::Item,
};

use crate::prelude::*;

#[server(prefix = "/console", endpoint = "put_link")]
pub async fn put_link(
    id: String,
    org_id: String,
    app_key: Option<String>,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let (id, org) = (typed::id(&id), typed::text(&org_id));
    let entry = wire::LinkEntry { org_id: org.clone(), app_key: typed::optional(app_key) };
    if !confirmed {
        let impact = engine.link_impact(&id, Some(entry)).await?;
        return Ok(Outcome::Ask(Question::weighing(format!("Make {org} the owner of {id}?"), &impact, "Set owner")));
    }
    engine.put_link(&by, &id, entry).await?;
    Ok(Outcome::done(format!("{org} now owns {id}.")))
}

#[server(prefix = "/console", endpoint = "delete_link")]
async fn delete_link(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let id = typed::id(&id);
    if !confirmed {
        let (title, impact) = (format!("Let its events name the owner of {id}?"), engine.link_impact(&id, None).await?);
        return Ok(Outcome::Ask(Question::weighing(title, &impact, "Remove the link")));
    }
    engine.delete_link(&by, &id).await?;
    Ok(Outcome::done(format!("Removed the link of {id}.")))
}

/// `dashboard` is the origin of Paddle's dashboard.
#[component]
pub fn Entitlements(entitlements: Vec<Entitlement>, links: Vec<catalog::Link>, dashboard: String) -> impl IntoView {
    if entitlements.is_empty() {
        return view! { <p class="muted">"No subscription or purchase belongs to this account."</p> }.into_any();
    }
    let entry = |(index, entitlement): (usize, &Entitlement)| {
        let id = entitlement.holding_id().to_owned();
        // One subscription can give several apps, and has one owner.
        let is_first = entitlements.iter().position(|other| other.holding_id() == id) == Some(index);
        let link = links.iter().find(|link| link.id == id).cloned();
        let owner = entitlement.org_id.clone();
        view! {
            <Held entitlement=entitlement.clone() dashboard=dashboard.clone()>
                {is_first.then(|| view! { <Ownership id owner link /> })}
            </Held>
        }
    };
    entitlements.iter().enumerate().map(entry).collect_view().into_any()
}

#[component]
fn Held(entitlement: Entitlement, dashboard: String, children: Children) -> impl IntoView {
    let in_paddle = (entitlement.provider == Provider::Paddle).then(|| {
        let href =
            |page: &str, id: &Option<String>| Some(format!("{dashboard}/{page}/{}", paths::encode(id.as_deref()?)));
        view! {
            <OutsideLink href=href("subscriptions-v2", &entitlement.subscription_id) text="Subscription in Paddle" />
            <OutsideLink href=href("transactions-v2", &entitlement.transaction_id) text="Transaction in Paddle" />
            <OutsideLink href=href("customers-v2", &entitlement.customer_id) text="Customer in Paddle" />
        }
    });
    let Entitlement { reason, org_id, items, event_id, .. } = entitlement;
    let owner = match org_id {
        Some(org) => view! { <AccountLink account=Lookup::Org(org) /> }.into_any(),
        None => view! { <Badge tone=Tone::Warn text="No owner" /> }.into_any(),
    };
    let items = (!items.is_empty()).then(|| {
        view! {
            <Fact name="Items">
                <div class="cluster">
                    {items.iter().map(|item| view! { <code>{describe(item)}</code> }).collect_view()}
                </div>
            </Fact>
        }
    });
    view! {
        <article class="entry">
            <header>
                <h3 class="cluster">
                    {entitlement.app_key.unwrap_or_else(|| "No app".to_owned())}
                    <Badge tone=Tone::of(reason) text=words::label(reason.as_str()) />
                </h3>
                <div class="cluster">{in_paddle}</div>
            </header>
            <p class="reason">{reason.sentence()}</p>
            <dl class="facts">
                <TimeFact name="Access until" value=entitlement.until />
                <TimeFact name="Period ends" value=entitlement.period_end />
                <TimeFact name="Past due since" value=entitlement.past_due_since />
                <Fact name="Owner">{owner}</Fact>
                <IdFact name="Customer" value=entitlement.customer_id />
                <IdFact name="Subscription" value=entitlement.subscription_id />
                <IdFact name="Transaction" value=entitlement.transaction_id />
                {items}
                <Fact name="Decided by">
                    <Link href=paths::deliveries_naming(&event_id) text=event_id.clone() />
                </Fact>
            </dl>
            {children()}
        </article>
    }
}

fn describe(item: &Item) -> String {
    format!("{} × {}", item.quantity, item.price_id.as_deref().or(item.product_id.as_deref()).unwrap_or("unknown"))
}

#[component]
fn OutsideLink(href: Option<String>, text: &'static str) -> impl IntoView {
    href.map(|href| {
        view! {
            <a class="link outside" href=href target="_blank" rel="noreferrer">
                {text}
                <Icon glyph=Glyph::Outside />
            </a>
        }
    })
}

/// `link` is there if the owner of the subscription or transaction `id` was named by hand.
#[component]
fn Ownership(id: String, owner: Option<String>, link: Option<catalog::Link>) -> impl IntoView {
    let (set, remove) = (use_action::<PutLink>(), use_action::<DeleteLink>());
    let folded = owner.as_ref().map(|_| "Change the owner");
    let unlink = link.as_ref().map(|_| {
        view! {
            <div class="cluster">
                <span class="muted">"Its owner was named by hand."</span>
                <Form action=remove id=id.clone() button="Remove the link" destructive=true />
            </div>
        }
    });
    let (app_key, hint) = (link.and_then(|link| link.app_key), "Needed only if the catalog lists none of its prices.");
    view! {
        <div class="stack">
            <Form action=set id button="Set owner" primary=true folded>
                <Field name="org_id" label="Org id" value=owner />
                <Field name="app_key" label="App key" value=app_key hint optional=true />
            </Form>
            {unlink}
        </div>
    }
}
