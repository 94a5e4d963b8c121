//! Grants and links as the tables that their imports read.

use std::io::Write;

use billing::{access::Reason, plan::NegotiatedTerms};
use tables::{
    Column, id_cell, inert,
    layouts::{
        APP_KEY, EMAIL, ENDS_AT, GRANT_ID, LINK_ID, NEGOTIATED_TERMS, ORG_ID, PLAN, QUANTITY, REASON, STACKS,
        WHILE_PAID,
    },
};
use wire::Grant;

use super::Imports;
use crate::{Error, Result};

impl Imports {
    /// Leaves out those that were revoked.
    pub async fn export_grants(&self, out: impl Write) -> Result<()> {
        let columns =
            [GRANT_ID, ORG_ID, EMAIL, APP_KEY, PLAN, QUANTITY, STACKS, ENDS_AT, REASON, NEGOTIATED_TERMS, WHILE_PAID];
        let mut csv = table(out, &columns)?;
        let mut after = None;
        loop {
            let page = self.grants.list(&[], &[], after.as_deref()).await?;
            for grant in page.grants.into_iter().filter(|it| it.status != Reason::Revoked) {
                csv.write_record(cells(grant)).map_err(unwritten)?;
            }
            after = page.next;
            if after.is_none() {
                return csv.flush().map_err(unwritten);
            }
        }
    }

    pub async fn export_links(&self, out: impl Write) -> Result<()> {
        let mut csv = table(out, &[LINK_ID, ORG_ID, APP_KEY])?;
        for link in self.catalog.links().await? {
            let cells = [link.id, link.org_id, link.app_key.unwrap_or_default()];
            csv.write_record(cells.map(|id| id_cell(&id))).map_err(unwritten)?;
        }
        csv.flush().map_err(unwritten)
    }
}

fn table<W: Write>(out: W, columns: &[Column]) -> Result<csv::Writer<W>> {
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(columns.iter().map(|column| column.name)).map_err(unwritten)?;
    Ok(csv)
}

fn cells(grant: Grant) -> [String; 11] {
    let negotiated = NegotiatedTerms { features: grant.features, limits: grant.limits };
    [
        id_cell(&grant.id),
        id_cell(&grant.org_id.unwrap_or_default()),
        inert(&grant.email.unwrap_or_default()),
        id_cell(&grant.app_key),
        id_cell(&grant.plan.unwrap_or_default()),
        grant.quantity.to_string(),
        grant.stacks.to_string(),
        grant.ends_at.map(|end| end.exact()).unwrap_or_default(),
        inert(&grant.reason),
        if negotiated.is_empty() { String::new() } else { inert(&serde_json::json!(negotiated).to_string()) },
        grant.while_paid.to_string(),
    ]
}

fn unwritten(error: impl std::fmt::Display) -> Error {
    Error::invalid(format!("The table could not be written: {error}."))
}
