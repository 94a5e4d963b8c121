//! Backups, and the move to PostgreSQL.

use std::path::Path;

use crate::{Database, Engine, Progress, Result};

impl Engine {
    pub async fn backup(&self, file: &Path) -> Result<()> {
        self.db.backup(file).await
    }

    /// Gives each table's count. The target gets everything or nothing.
    pub async fn copy_to(&self, target: &Database, progress: Progress<'_>) -> Result<Vec<(String, i64)>> {
        self.keep_demo_apart().await?;
        self.db.copy_to(target, progress).await
    }
}
