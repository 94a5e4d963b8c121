//! Imports or compares a table, and puts what came of it in words.

use engine::{Caller, Download, Engine};
use futures_util::stream::BoxStream;
use wire::{Comparison, Difference, DifferenceKind, TableChoices, TableImport, TableReport};

use crate::{
    Fields, Upload,
    prelude::*,
    upload::{Report, Rows, Verdict},
};

const MAX_PROBLEMS: usize = 100;

pub enum UploadAnswer {
    Outcome(Outcome),
    Csv(BoxStream<'static, engine::Result<Vec<u8>>>),
}

impl Upload {
    /// The caller must be known to have [`Right::Support`].
    pub async fn answer(
        self,
        engine: &Engine,
        by: &Caller,
        fields: &Fields,
        file: Vec<u8>,
    ) -> Result<UploadAnswer, Problem> {
        let (step, given) = (fields.get(Self::STEP), |name| typed::optional(fields.get(name).map(str::to_owned)));
        let columns = fields.get("columns").unwrap_or_default().lines().map(str::to_owned).collect();
        let choices = TableChoices {
            app_key: given("app_key"),
            plan: given("plan"),
            reason: given("reason"),
            columns,
            overwrite: false,
        };
        let dry_run = step != Some(Self::IMPORT);
        let quietly: engine::OnProgress = &|_, _| {};
        let outcome = match self {
            Self::Grants => imported(self, engine.imports.grants_from(by, file, &choices, dry_run, quietly).await?),
            Self::Links => imported(self, engine.imports.links_from(by, file, &choices, dry_run, quietly).await?),
            Self::Compare if step == Some(Self::DOWNLOAD) => {
                match engine.imports.compare_to_csv(file, choices).await? {
                    Download::Csv(csv) => return Ok(UploadAnswer::Csv(csv)),
                    Download::Refused(comparison) => compared(comparison),
                }
            }
            Self::Compare => compared(engine.imports.compare(file, &choices, quietly, None).await?),
        };
        Ok(UploadAnswer::Outcome(outcome))
    }
}

fn count(value: u64, one: &str, many: &str) -> String {
    words::count(value.try_into().unwrap_or(i64::MAX), one, many)
}

fn first_of(shown: usize, all: u64, one: &str, many: &str) -> String {
    if shown as u64 == all { count(all, one, many) } else { format!("The first {shown} of {}", count(all, one, many)) }
}

fn unreadable(upload: Upload, table: TableReport) -> Outcome {
    let shown = table.problems.into_iter().take(MAX_PROBLEMS);
    let cells = shown
        .map(|it| vec![it.row.map(|row| row.to_string()).unwrap_or_default(), it.column.unwrap_or_default(), it.cause]);
    let rows: Vec<_> = cells.map(|cells| (None, cells)).collect();
    Outcome::Report(Box::new(Report {
        upload,
        verdict: Verdict::Unreadable,
        title: "The file can't be used as it is, and nothing was changed.".to_owned(),
        notes: table.notes,
        impact: None,
        tables: vec![Rows {
            caption: first_of(rows.len(), table.problem_count, "problem", "problems"),
            headings: ["Row", "Column", "Problem"].map(str::to_owned).into(),
            rows,
        }],
    }))
}

fn imported(upload: Upload, import: TableImport) -> Outcome {
    let TableImport { table, is_applied, created, changed, unchanged, columns, sample, replacing, impact } = import;
    if table.problem_count > 0 {
        return unreadable(upload, table);
    }
    let counts = match upload {
        Upload::Grants => {
            format!("{}, {}", count(created, "new grant", "new grants"), count(changed, "changed", "changed"))
        }
        // A link that is new still changes the owner that events had named.
        _ => count(created + changed, "row sets an owner", "rows set an owner"),
    };
    let counts = format!("{counts}, {}", count(unchanged, "unchanged", "unchanged"));
    let (verdict, title) = match created + changed {
        _ if is_applied => return Outcome::done(format!("Imported: {counts}.")),
        0 => (Verdict::NothingToDo, format!("Importing it would change nothing: {counts}.")),
        _ => (Verdict::ReadyToImport, format!("Ready to import: {counts}.")),
    };
    let rows = |rows: Vec<Vec<String>>, all, one, many| Rows {
        caption: first_of(rows.len(), all, one, many),
        headings: columns.iter().map(|name| words::label(name)).collect(),
        rows: rows.into_iter().map(|cells| (None, cells)).collect(),
    };
    let tables = vec![
        rows(replacing, changed, "row changes what is stored", "rows change what is stored"),
        rows(sample, created + changed + unchanged, "row, as it was understood", "rows, as they were understood"),
    ];
    let impact = (verdict == Verdict::ReadyToImport).then_some(impact);
    Outcome::Report(Box::new(Report { upload, verdict, title, notes: table.notes, impact, tables }))
}

fn compared(comparison: Comparison) -> Outcome {
    let Comparison { table, agreed, locked_out, unpaid, other_plan, differences } = comparison;
    if table.problem_count > 0 {
        return unreadable(Upload::Compare, table);
    }
    let (differing, agreed) = (locked_out + unpaid + other_plan, count(agreed, "account agrees", "accounts agree"));
    let kinds = [(locked_out, "locked out"), (unpaid, "unpaid"), (other_plan, "on another plan")];
    let kinds = kinds.map(|(value, kind)| count(value, kind, kind)).join(", ");
    let (verdict, title) = match differing {
        0 => (Verdict::NothingToDo, format!("No differences: {agreed}.")),
        _ => (Verdict::Differs, format!("{kinds}. {agreed}.")),
    };
    let row = |Difference { account, kind, sentence, row, .. }: Difference| {
        let kind = match kind {
            DifferenceKind::LockedOut => "Locked out",
            DifferenceKind::Unpaid => "Unpaid",
            DifferenceKind::OtherPlan => "Another plan",
        };
        let row = row.map_or("None".to_owned(), |row| row.to_string());
        let cells = vec![account.value().to_owned(), kind.to_owned(), sentence, row];
        (Some(account), cells)
    };
    let mut caption = first_of(differences.len(), differing, "difference", "differences");
    if differing > differences.len() as u64 {
        caption += ". The download has them all";
    }
    Outcome::Report(Box::new(Report {
        upload: Upload::Compare,
        verdict,
        title,
        notes: table.notes,
        impact: None,
        tables: vec![Rows {
            caption,
            headings: ["Account", "Difference", "Why", "Row"].map(str::to_owned).into(),
            rows: differences.into_iter().map(row).collect(),
        }],
    }))
}
