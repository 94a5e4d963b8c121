//! Tables that people bring: grants, owners, and their own list of who has access.
//!
//! No node keeps a file. Each step posts it again, from the field where it is still chosen.

#[cfg(feature = "ssr")]
pub mod answer;

use billing::access::Lookup;

use super::accounts::AccountsTab;
use crate::{
    Upload,
    browser::Console,
    prelude::*,
    upload::{Report, Rows, Verdict},
};

/// Names, and what they hold.
type Columns = &'static [(&'static str, &'static str)];

const GRANT_COLUMNS: Columns = &[
    ("org_id or email", "Who gets it. An owner key such as user_id counts as org_id."),
    ("app_key", "An app of the catalog."),
    ("plan", "Its key. Needed if the app has paid plans."),
    ("reason", "Why, for the timeline."),
    ("ends_at", "Optional. A date alone lasts through that day."),
    ("status", "Optional. A row that is refunded, expired or otherwise over makes no grant."),
    ("quantity", "Optional, such as a number of seats."),
    ("id", "Optional. With it, a later file can change the same grant."),
];
const LINK_COLUMNS: Columns = &[
    ("id", "A subscription's or a transaction's."),
    ("org_id", "Its owner."),
    ("app_key", "Optional. Needed only if the catalog lists none of its prices."),
];
const COMPARE_COLUMNS: Columns = &[
    ("org_id, customer_id or email", "The account."),
    ("active", "Optional: yes or no. Without it, everyone in the file has access."),
    ("plan", "Optional. Its key."),
];

#[component]
pub fn ImportGrants() -> impl IntoView {
    let lead = "Give many accounts access at once, such as customers from another provider.";
    view! { <Import upload=Upload::Grants lead columns=GRANT_COLUMNS /> }
}

#[component]
pub fn ImportLinks() -> impl IntoView {
    let lead = "Name the org of many subscriptions and purchases at once.";
    view! { <Import upload=Upload::Links lead columns=LINK_COLUMNS /> }
}

#[component]
fn Import(upload: Upload, lead: &'static str, columns: Columns) -> impl IntoView {
    let report = use_report(upload);
    let is_ready = Memo::new(move |_| report().is_some_and(|it| it.verdict == Verdict::ReadyToImport));
    let import = move || {
        is_ready.get().then(|| {
            view! {
                <button class="button primary" name=Upload::STEP value=Upload::IMPORT>
                    "Import"
                </button>
                <span class="muted unscripted">"Choose the file again to import it."</span>
            }
        })
    };
    view! {
        <UploadPage upload lead columns>
            <UploadForm upload>
                <Defaults upload />
                <ColumnChoices />
                <div class="cluster">
                    <button class=move || if is_ready.get() { "button" } else { "button primary" }>"Preview"</button>
                    {import}
                </div>
            </UploadForm>
            <p class="muted">
                "You see what would change first. A file with a bad row changes nothing, nor does the same file twice."
            </p>
        </UploadPage>
    }
    .into_any()
}

#[component]
fn Defaults(upload: Upload) -> impl IntoView {
    let open = ["app_key", "plan", "reason"].into_iter().any(FormScope::has_typed);
    view! {
        <Fold summary="Fill in what the file lacks" open>
            <div class="stack">
                <Field name="app_key" label="App" optional=true hint="Its key or name, for rows that name none." />
                {(upload == Upload::Grants)
                    .then(|| {
                        view! {
                            <Field
                                name="plan"
                                label="Plan"
                                optional=true
                                hint="Its key or name, for rows that name none."
                            />
                            <Field name="reason" label="Reason" optional=true hint="Such as “Moved from Stripe”." />
                        }
                    })}
            </div>
        </Fold>
    }
    .into_any()
}

#[component]
fn ColumnChoices() -> impl IntoView {
    let hint = "One on each line, such as email=Buyer. With nothing after the =, that column is not read.";
    view! {
        <Fold summary="Say which column is which" open=FormScope::has_typed("columns")>
            <Lines name="columns" label="Columns" hint />
        </Fold>
    }
    .into_any()
}

#[server(prefix = "/console", endpoint = "app_choices", input = GetUrl)]
async fn read_app_choices() -> Result<Choices, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let choices = naming::apps(&engine.catalog.apps().await?).into_iter();
    Ok(choices.chain([(String::new(), "Any app".to_owned())]).collect())
}

#[component]
pub fn Compare() -> impl IntoView {
    let lead = "Hold your app's own list against what was paid: who is locked out, and who doesn't pay.";
    let draw = |choices: Choices| {
        view! {
            <UploadForm upload=Upload::Compare>
                {(choices.len() > 1).then(|| view! { <Pick name="app_key" label="App" choices /> })} <ColumnChoices />
                <div class="cluster">
                    <button class="button primary">"Compare"</button>
                    <button class="button" name=Upload::STEP value=Upload::DOWNLOAD>
                        <Icon glyph=Glyph::Download />
                        "Download the differences"
                    </button>
                </div>
            </UploadForm>
        }
    };
    view! {
        <UploadPage upload=Upload::Compare lead columns=COMPARE_COLUMNS>
            <Loaded read=read_app_choices children=draw />
            <p class="muted">"Nothing is changed, and the file is not kept."</p>
        </UploadPage>
    }
}

fn use_report(upload: Upload) -> impl Fn() -> Option<Report> + Copy + Send + Sync + 'static {
    let outcome = Console::get().outcome;
    move || match outcome.get() {
        Some(Outcome::Report(report)) if report.upload == upload => Some(*report),
        _ => None,
    }
}

#[component]
fn UploadPage(upload: Upload, lead: &'static str, columns: Columns, children: Children) -> impl IntoView {
    let (report, path) = (use_report(upload), upload.page());
    let column = |&(name, holds): &(&'static str, &'static str)| {
        view! {
            <dt>
                <code>{name}</code>
            </dt>
            <dd>{holds}</dd>
        }
    };
    let columns = columns.iter().map(column).collect_view();
    view! {
        <AccountsTab path lead>
            <div class="uploading">
                <Panel title="Your table">{children()}</Panel>
                <div class="stack" aria-live="polite">
                    {move || report().map(|report| view! { <Findings report /> })}
                </div>
                <Panel title="Its columns">
                    <dl class="columns">{columns}</dl>
                    <p class="muted">"Headers can be in any case or order, and other columns are passed over."</p>
                </Panel>
            </div>
        </AccountsTab>
    }
    .into_any()
}

#[component]
fn Findings(report: Report) -> impl IntoView {
    let Report { verdict, title, notes, impact, tables, .. } = report;
    let tone = match verdict {
        Verdict::Unreadable => Tone::Bad,
        Verdict::Differs => Tone::Warn,
        _ if impact.as_ref().is_some_and(wire::Impact::has_loss) => Tone::Warn,
        Verdict::ReadyToImport | Verdict::NothingToDo => Tone::Good,
    };
    let impact = impact.map(|impact| {
        view! {
            <Panel title="Effect on access">
                <Preview impact />
            </Panel>
        }
    });
    let tables = tables.into_iter().filter(|table| !table.rows.is_empty()).map(|table| view! { <ReportTable table /> });
    view! {
        <Banner tone title detail=notes.join(" ") />
        {impact}
        {tables.collect_view()}
    }
    .into_any()
}

#[component]
fn ReportTable(table: Rows) -> impl IntoView {
    let Rows { caption, headings, rows } = table;
    let row = |(mut account, cells): (Option<Lookup>, Vec<String>)| {
        let cell = |(text, label): (String, &String)| {
            let label = label.clone();
            let content = match account.take() {
                Some(account) => view! { <AccountLink account /> }.into_any(),
                None => text.into_any(),
            };
            view! { <td data-label=label>{content}</td> }
        };
        let cells = cells.into_iter().zip(&headings).map(cell).collect_view();
        view! { <tr>{cells}</tr> }
    };
    let rows = rows.into_iter().map(row).collect_view();
    let headings = headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect_view();
    view! {
        <Panel title=caption>
            <table class="rows report">
                <thead>
                    <tr>{headings}</tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
        </Panel>
    }
    .into_any()
}
