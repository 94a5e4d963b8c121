//! Every account at once.

use std::collections::BTreeMap;
use std::collections::BTreeSet;

use billing::Time;
use billing::access::Access;
use billing::access::Clock;
use billing::access::Lookup;
use billing::access::Rules;
use billing::findings::Finding;
use billing::findings::FindingKind;
use billing::findings::findings;
use futures_util::Stream;
use futures_util::stream;
use wire::Dismissal;
use wire::Standing;
use wire::StandingCounts;
use wire::StandingFilter;
use wire::StandingPage;

use crate::Engine;
use crate::Error;
use crate::Result;
use crate::csv_cell::inert;
use crate::now;
use crate::operations::auth::Caller;
use crate::projections::accounts;
use crate::projections::projector;
use crate::text;
use store::auth::audit;
use store::ledger::names;
use store::standings;
use store::standings::dismissals;

#[rustfmt::skip]
const FIELDS: [&str; 13] = [
    "org_id", "customer_id", "subscription_id", "transaction_id", "email", "name", "active", "apps", "plans", "reasons",
    "until", "findings", "version",
];

impl Engine {
    pub async fn standings(&self, filter: &StandingFilter) -> Result<StandingPage> {
        let _turn = if filter.q.is_some() { self.scans.acquire().await.ok() } else { None };
        // Read first, or a page that is still short could be called whole.
        let percent_projected = projector::percent_projected(&self.db).await?;
        Ok(StandingPage { percent_projected, ..standings::page(&self.db, filter).await? })
    }

    /// Of all accounts. It scans nothing.
    pub async fn standing_counts(&self) -> Result<StandingCounts> {
        Ok(standings::counts(&self.db).await?.0)
    }

    /// Waits a moment for the standings to show what has just been changed.
    pub async fn standings_settled(&self) -> Result<()> {
        projector::settled(self).await
    }

    /// A page at a time, so that a slow download holds no connection.
    pub fn export_standings(&self, filter: StandingFilter) -> impl Stream<Item = Result<Vec<u8>>> + Send + use<> {
        let first = StandingFilter { limit: Some(u32::MAX), after: None, ..filter };
        stream::try_unfold((self.clone(), Some(first)), |(engine, filter)| async move {
            let Some(filter) = filter else { return Ok(None) };
            let page = engine.standings(&filter).await?;
            let bytes = csv_page(&page.accounts, filter.after.is_none()).map_err(Error::internal)?;
            let next = page.next.map(|after| StandingFilter { after: Some(after), ..filter });
            Ok(Some((bytes, (engine, next))))
        })
    }

    /// Hides a finding until another subscription or purchase causes it.
    pub async fn dismiss(&self, by: &Caller, dismissal: Dismissal) -> Result<()> {
        let note = dismissal
            .note
            .as_deref()
            .filter(|it| !it.trim().is_empty())
            .map(|it| text::note("note", it))
            .transpose()?;
        let account = Lookup::new(dismissal.account.field(), dismissal.account.value()).unwrap_or(dismissal.account);
        let found = accounts::gather(self, &account).await?;
        let access = accounts::answer(self, &found, &account, Clock::Now(now()));
        let own: Vec<_> = access.entitlements.iter().filter(|it| it.account() == account).collect();
        let finding =
            findings(&own, found.rules(self.config.policy), now()).into_iter().find(|it| it.kind == dismissal.kind);
        drop(found);
        let finding = finding
            .ok_or_else(|| Error::NotFound("The account has no such finding. It may have been mended.".into()))?;

        let id = names::of_lookup(&account);
        let mut tx = self.db.lock().await?;
        dismissals::add(&mut tx, id, &finding).await?;
        // Not the account, which may be an email that the audit trail would keep past an erasure.
        let detail = note.map_or_else(|| finding.kind.to_string(), |note| format!("{}: {note}", finding.kind));
        audit::record(&mut tx, by.name(), "finding.dismiss", &finding.ids.join(", "), Some(detail)).await?;
        tx.commit().await?;
        self.standings_settled().await
    }

    /// Those of `access` that are not dismissed.
    pub(super) async fn open_findings(&self, access: &Access, rules: Rules<'_>, time: Time) -> Result<Vec<Finding>> {
        let mut by_account = BTreeMap::<_, Vec<_>>::new();
        for entitlement in &access.entitlements {
            by_account.entry(names::of_lookup(&entitlement.account())).or_default().push(entitlement);
        }
        let dismissed = dismissals::of(&self.db, by_account.keys().copied().collect()).await?;
        let (_, has_owners) = standings::counts(&self.db).await?;
        let all =
            by_account.iter().flat_map(|(id, own)| findings(own, rules, time).into_iter().map(move |it| (*id, it)));
        let open = all.filter(|(id, it)| !dismissed.hides(*id, it) && (has_owners || it.kind != FindingKind::NoOwner));
        Ok(open.map(|(_, finding)| finding).take(20).collect())
    }
}

fn csv_page(accounts: &[Standing], is_first: bool) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    if is_first {
        csv.write_record(FIELDS)?;
    }
    for standing in accounts {
        csv.write_record(FIELDS.map(|field| inert(&cell(standing, field))))?;
    }
    csv.into_inner().map_err(|error| error.into_error())
}

fn cell(standing: &Standing, field: &str) -> String {
    fn words<'a>(words: impl Iterator<Item = &'a str>) -> String {
        words.collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(" ")
    }
    let Standing { account, access, .. } = standing;
    let entitlements = access.entitlements.iter();
    match field {
        _ if field == account.field() => account.value().to_owned(),
        "customer_id" => words(entitlements.filter_map(|it| it.customer_id.as_deref())),
        "email" => standing.email.clone().unwrap_or_default(),
        "name" => standing.name.clone().unwrap_or_default(),
        "active" => access.active.to_string(),
        "apps" => words(entitlements.filter_map(|it| it.app_key.as_deref())),
        "plans" => words(access.apps.values().filter_map(|app| app.plan.as_deref())),
        "reasons" => words(entitlements.map(|it| it.reason.as_str())),
        "until" => {
            let ends: Option<Vec<_>> = entitlements.filter(|it| it.active).map(|it| it.until).collect();
            ends.and_then(|ends| ends.into_iter().max()).map(|end| end.to_string()).unwrap_or_default()
        }
        "findings" => words(standing.findings.iter().map(|it| it.kind.as_str())),
        "version" => standing.version.to_string(),
        _ => String::new(),
    }
}
