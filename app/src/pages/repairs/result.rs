//! What a repair has come to. It is read from the account afterwards, so that none is claimed that didn't happen.

use billing::access::Lookup;
use engine::Engine;

use crate::{pages::accounts::summary::summaries, prelude::*};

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
