//! A table that is posted to the console. It is too large for a server function, so the server has a route for each.

use billing::access::Lookup;
use serde::{Deserialize, Serialize};

use crate::{Problem, paths};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Upload {
    Grants,
    Links,
    Compare,
}

impl Upload {
    pub const ALL: [Self; 3] = [Self::Grants, Self::Links, Self::Compare];
    pub const MAX_BYTES: usize = 50 << 20;
    /// The names of the form's file field and of its buttons, and the values of those that do more than look.
    pub const FILE: &str = "file";
    pub const STEP: &str = "step";
    pub const IMPORT: &str = "import";
    pub const DOWNLOAD: &str = "download";

    /// Where its form is posted.
    pub fn action(self) -> &'static str {
        match self {
            Self::Grants => "/console/upload/grants",
            Self::Links => "/console/upload/links",
            Self::Compare => "/console/upload/compare",
        }
    }

    pub fn page(self) -> &'static str {
        match self {
            Self::Grants => paths::IMPORT_GRANTS,
            Self::Links => paths::IMPORT_LINKS,
            Self::Compare => paths::COMPARE,
        }
    }

    pub fn too_large() -> Problem {
        Problem::new(
            413,
            format!("The file is larger than {} MB. Split it, or leave out unused columns.", Self::MAX_BYTES >> 20),
        )
    }
}

#[cfg(feature = "ssr")]
const _: () = assert!(Upload::MAX_BYTES == engine::MAX_TABLE_BYTES);

/// What was found in a table. Nothing was changed.
#[derive(Clone, Serialize, Deserialize)]
pub struct Report {
    pub upload: Upload,
    pub verdict: Verdict,
    pub title: String,
    pub notes: Vec<String>,
    /// Of an import.
    pub impact: Option<wire::Impact>,
    pub tables: Vec<Rows>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Rows {
    /// Says which rows these are.
    pub caption: String,
    pub headings: Vec<String>,
    /// With the account that a row's first cell leads to.
    pub rows: Vec<(Option<Lookup>, Vec<String>)>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Verdict {
    Unreadable,
    ReadyToImport,
    NothingToDo,
    Differs,
}
