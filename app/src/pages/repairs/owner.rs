//! Names the owner of a subscription or purchase.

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
        let impact = engine.catalog.link_impact(&id, Some(entry)).await?;
        return Ok(Outcome::Ask(Question::weighing(format!("Make {org} the owner of {id}?"), &impact, "Set owner")));
    }
    engine.catalog.put_link(&by, &id, entry).await?;
    engine.standings.settled().await?;
    Ok(Outcome::done(format!("{org} now owns {id}.")))
}
