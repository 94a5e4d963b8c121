//! What the reply to the request that is being handled must warn of.

tokio::task_local! {
    pub(super) static WARNINGS: Vec<String>;
}

/// For the reply to the request that is being handled.
pub fn warnings() -> Vec<String> {
    WARNINGS.try_with(Clone::clone).unwrap_or_default()
}
