//! When a failed read of a provider's API is tried again.

use std::time::Duration;

use tokio::time::sleep;

use crate::api::{ApiError, Result};

/// After no answer, or a 5xx.
const MAX_RETRIES: u32 = 2;

/// How a provider's rate limit is waited out.
pub(crate) struct Patience {
    pub max_waits: u32,
    /// After a 429 that doesn't say how long.
    pub usual_wait: Duration,
    /// A read that is told to wait longer fails.
    pub max_wait: Duration,
}

/// Those of one read.
pub(crate) struct Retries {
    patience: Patience,
    waits: u32,
    retries: u32,
}

impl Retries {
    pub fn new(patience: Patience) -> Self {
        Self { patience, waits: 0, retries: 0 }
    }

    /// Waits until the read may be sent again, or gives `error` back if it is not to be.
    pub async fn wait_after(&mut self, error: ApiError) -> Result<()> {
        let wait = match error {
            ApiError::RateLimited { retry_after, .. } if self.waits < self.patience.max_waits => {
                self.waits += 1;
                retry_after.unwrap_or(self.patience.usual_wait)
            }
            ApiError::OutcomeUnknown { retry_after, .. } if self.retries < MAX_RETRIES => {
                self.retries += 1;
                retry_after.unwrap_or(Duration::from_millis(500) * self.retries)
            }
            _ => return Err(error),
        };
        if wait > self.patience.max_wait {
            return Err(error);
        }
        sleep(wait).await;
        Ok(())
    }
}
