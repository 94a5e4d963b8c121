//! Backups, and the move to PostgreSQL.

use std::path::Path;

use super::Maintenance;
use crate::{Database, OnProgress, Result};

impl Maintenance {
    pub async fn backup(&self, file: &Path) -> Result<()> {
        Ok(self.db.backup(file).await?)
    }

    /// Gives each table's count. The target gets everything or nothing.
    pub async fn copy_to(&self, target: &Database, progress: OnProgress<'_>) -> Result<Vec<(String, i64)>> {
        Ok(self.db.copy_to(target, progress).await?)
    }
}
