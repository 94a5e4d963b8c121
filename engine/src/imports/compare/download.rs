//! Every difference as a CSV file, which is written while it is read.

use std::sync::Arc;

use futures_util::{StreamExt, stream, stream::BoxStream};
use tables::inert;
use tokio::sync::mpsc;
use tokio_util::task::AbortOnDropHandle;
use wire::{Comparison, Difference, TableChoices};

use crate::{Error, Result, imports::Imports};

const HEADER: &str = "kind,found_by,account,reason,plan,listed_plan,row\r\n";

pub enum Download {
    Csv(BoxStream<'static, Result<Vec<u8>>>),
    /// The table has problems.
    Refused(Comparison),
}

impl Imports {
    /// The comparison goes on only as fast as the file is read, and ends when that is dropped.
    pub async fn compare_to_csv(self: &Arc<Self>, file: Vec<u8>, choices: TableChoices) -> Result<Download> {
        let (this, (sender, mut found)) = (self.clone(), mpsc::channel(1));
        let comparing = async move { this.compare(file, &choices, &|_, _| {}, Some(sender)).await };
        let task = AbortOnDropHandle::new(tokio::spawn(comparing));
        let outcome = async { task.await.map_err(Error::internal)? };
        let header = stream::iter([Ok(HEADER.into())]);
        let Some(first) = found.recv().await else {
            let comparison = outcome.await?;
            let is_sound = comparison.table.problem_count == 0;
            return Ok(if is_sound { Download::Csv(header.boxed()) } else { Download::Refused(comparison) });
        };
        let rows = stream::iter([first]).chain(stream::poll_fn(move |context| found.poll_recv(context))).map(rows);
        let ending = stream::once(async { outcome.await.map(|_| Vec::new()) });
        Ok(Download::Csv(header.chain(rows).chain(ending).boxed()))
    }
}

fn rows(differences: Vec<Difference>) -> Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    for it in differences {
        let (reason, row) = (it.reason.map(|reason| reason.as_str()), it.row.map(|row| row.to_string()));
        let known = [reason, it.plan.as_deref(), it.listed_plan.as_deref(), row.as_deref()];
        let named = [it.kind.as_str(), it.account.field(), it.account.value()];
        let cells = named.into_iter().chain(known.map(Option::unwrap_or_default));
        csv.write_record(cells.map(inert)).map_err(Error::internal)?;
    }
    csv.into_inner().map_err(|error| Error::internal(error.into_error()))
}
