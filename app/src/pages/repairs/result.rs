//! Whom a repair is for, and what it has come to. That is read from the account afterwards, so that none is claimed that
//! didn't happen.

use billing::access::Lookup;
use engine::Engine;

use crate::{
    pages::accounts::summary::{buyer, summaries},
    prelude::*,
};

/// A subscription, in the words of a question about it.
pub struct Subject {
    pub account: Lookup,
    pub buyer: String,
    pub product: String,
    pub trial_ends_at: Option<billing::Time>,
}

impl Subject {
    pub async fn of_subscription(engine: &Engine, id: &str) -> Result<Self, Problem> {
        let (access, apps) =
            (engine.access.at(&Lookup::Subscription(id.to_owned()), None).await?, engine.catalog.apps().await?);
        let first = access.entitlements.first().ok_or_else(|| Problem::new(404, "There is no such subscription."))?;
        let products = access.entitlements.iter().filter_map(|it| it.product_name(&apps));
        let product = products.reduce(|all, next| format!("{all} and {next}")).unwrap_or("the subscription".to_owned());
        Ok(Self {
            buyer: buyer_of(engine, &first.account()).await?,
            account: first.account(),
            product,
            trial_ends_at: first.terms.trial_ends_at,
        })
    }
}

pub async fn buyer_of(engine: &Engine, account: &Lookup) -> Result<String, Problem> {
    Ok(buyer(&engine.accounts.page(account, None, 1).await?).0)
}

/// `did` says what was stored, and nothing of its effect.
pub async fn how_it_stands(engine: &Engine, did: &str, account: &Lookup) -> Result<Outcome, Problem> {
    engine.standings.settled().await?;
    let (page, apps) = (engine.accounts.page(account, None, 1).await?, engine.catalog.apps().await?);
    let sentences = summaries(&page, &apps).into_iter().map(|it| it.sentence);
    let now = sentences.fold(did.to_owned(), |all, next| format!("{all} {next}"));
    Ok(match page.account.findings.first() {
        Some(finding) => Outcome::Caution(format!("{now} It still needs attention. {}", finding.sentence)),
        None => Outcome::Done(now),
    })
}
