use std::time::Duration;

use billing::lifecycle::Refusal;
use providers::ApiError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Every message here is safe to show. What is hidden is logged, and is the error's `source`.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    Unauthorized(&'static str),
    #[error("Signing in also takes the code from your authenticator app, or a recovery code.")]
    CodeRequired,
    #[error("{0}")]
    Forbidden(&'static str),
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    Conflict(String),
    #[error("Too many failed attempts. Wait five minutes, then try again.")]
    Throttled,
    #[error("{0}")]
    OrgRequired(&'static str),
    #[error("No app in the catalog has that key or source tenant id.")]
    AppNotFound,
    #[error("The org already has this app.")]
    AlreadyActive,
    #[error(
        "The org has a subscription to this app that will still be billed. Send them to the provider's customer portal to pay or cancel it."
    )]
    SubscriptionExists,
    #[error("{0}")]
    PriceRetired(String),
    #[error("{0}")]
    DiscountInvalid(String),
    #[error("The payment method was declined, so nothing was changed.")]
    PaymentFailed,
    #[error("{0}")]
    NoSubscription(&'static str),
    #[error("The org has several subscriptions to this app that rank alike. Say which with subscription_id.")]
    SeveralSubscriptions,
    #[error("The change would now cost {due_now}, which is more than expected_due_now. Nothing was changed.")]
    PriceChanged { due_now: i64 },
    #[error("The subscription has an overdue payment, which must be made first.")]
    PastDue,
    #[error("{message}")]
    Busy { retry_after: Duration, message: String },
    #[error("Another subscription to a paid plan of the same app will renew, so the org would be billed twice.")]
    WouldBillTwice,
    #[error("A downgrade is waiting for the period's end, and this goes beyond what is kept. Change back first.")]
    ChangePending,
    #[error("{0}")]
    NotChangeable(String),
    #[error("It is not known whether the provider carried this out. In two minutes it is safe to send again. {cause}")]
    OutcomeUnknown { retry_after: Duration, cause: String },
    #[error("The provider carried this out, but Paidup could not store its reply. It is safe to send again.")]
    NotStored(#[source] Cause),
    /// A request of several steps failed after the first. `done` says what stands.
    #[error("{done} {cause}")]
    Partly { done: &'static str, cause: Box<Self> },
    /// Two pieces of work failed, each by itself.
    #[error("{0} {1}")]
    Both(Box<Self>, Box<Self>),
    #[error("{0}")]
    NotConfigured(String),
    #[error(transparent)]
    Provider(ApiError),
    /// No outage: the same text will fail again, and other text won't.
    #[error("The database's encoding lacks some of these characters. Only a UTF-8 database can hold them.")]
    Unstorable,
    #[error("The database is not answering. Try again shortly.")]
    Unavailable(#[source] Cause),
    #[error("Something went wrong inside Paidup. Its process log has the cause.")]
    Internal(#[source] Cause),
    /// A stored row can't be read. Other rows may be sound.
    #[error("Something went wrong inside Paidup. Its process log has the cause.")]
    Corrupt(#[source] Cause),
}

type Cause = Box<dyn std::error::Error + Send + Sync>;

impl Error {
    pub fn status(&self) -> u16 {
        self.kind().0
    }

    pub fn code(&self) -> &'static str {
        self.kind().1
    }

    /// When the same request is worth sending again.
    pub fn retry_after(&self) -> Option<Duration> {
        match self {
            Self::Busy { retry_after, .. } | Self::OutcomeUnknown { retry_after, .. } => Some(*retry_after),
            Self::Provider(ApiError::RateLimited { retry_after, .. }) => *retry_after,
            Self::Partly { cause, .. } => cause.retry_after(),
            _ => None,
        }
    }

    /// Whether a write may still be running at the provider.
    pub(crate) fn is_outcome_unknown(&self) -> bool {
        match self {
            Self::Partly { cause, .. } => cause.is_outcome_unknown(),
            error => matches!(error, Self::OutcomeUnknown { .. }),
        }
    }

    pub(crate) fn after(self, done: &'static str) -> Self {
        Self::Partly { done, cause: Box::new(self) }
    }

    /// Fails if any did, and names each cause once.
    pub(crate) fn all_of(outcomes: Vec<Result<()>>) -> Result<()> {
        let mut errors: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
        errors.dedup_by_key(|error| error.to_string());
        errors.into_iter().reduce(|first, second| Self::Both(first.into(), second.into())).map_or(Ok(()), Err)
    }

    pub(crate) fn is_key_refused(&self) -> bool {
        match self {
            Self::Both(first, second) => first.is_key_refused() || second.is_key_refused(),
            error => matches!(error, Self::Provider(ApiError::KeyRefused(_))),
        }
    }

    fn kind(&self) -> (u16, &'static str) {
        match self {
            Self::Partly { cause, .. } | Self::Both(cause, _) => cause.kind(),
            Self::Invalid(_) | Self::Unstorable => (400, "INVALID_REQUEST"),
            Self::OrgRequired(_) => (400, "ORG_REQUIRED"),
            Self::Unauthorized(_) => (401, "UNAUTHORIZED"),
            Self::CodeRequired => (401, "CODE_REQUIRED"),
            Self::Forbidden(_) => (403, "FORBIDDEN"),
            Self::NotFound(_) => (404, "NOT_FOUND"),
            Self::AppNotFound => (404, "APP_NOT_FOUND"),
            Self::Conflict(_) => (409, "CONFLICT"),
            Self::AlreadyActive => (409, "ENTITLEMENT_ALREADY_ACTIVE"),
            Self::SubscriptionExists | Self::WouldBillTwice => (409, "SUBSCRIPTION_EXISTS"),
            Self::PriceRetired(_) => (409, "PRICE_RETIRED"),
            Self::DiscountInvalid(_) => (400, "DISCOUNT_INVALID"),
            Self::PaymentFailed => (402, "PAYMENT_FAILED"),
            Self::NoSubscription(_) => (404, "NO_SUBSCRIPTION"),
            Self::SeveralSubscriptions => (409, "SEVERAL_SUBSCRIPTIONS"),
            Self::PriceChanged { .. } => (409, "PRICE_CHANGED"),
            Self::PastDue => (409, "PAST_DUE"),
            Self::Busy { .. } => (409, "BUSY"),
            Self::ChangePending => (409, "CHANGE_PENDING"),
            Self::NotChangeable(_) => (409, "NOT_CHANGEABLE"),
            Self::OutcomeUnknown { .. } => (504, "OUTCOME_UNKNOWN"),
            Self::Throttled => (429, "TOO_MANY_REQUESTS"),
            Self::NotConfigured(_) => (500, "APP_NOT_CONFIGURED"),
            Self::Internal(_) | Self::Corrupt(_) => (500, "INTERNAL_ERROR"),
            Self::Provider(_) => (502, "PROVIDER_ERROR"),
            Self::Unavailable(_) | Self::NotStored(_) => (503, "UNAVAILABLE"),
        }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(crate) fn no_such(thing: &str) -> Self {
        Self::NotFound(format!("There is no such {thing}."))
    }

    pub(crate) fn internal(cause: impl Into<Cause>) -> Self {
        let cause = cause.into();
        tracing::error!(%cause, "internal error");
        Self::Internal(cause)
    }
}

impl From<ApiError> for Error {
    fn from(error: ApiError) -> Self {
        match error {
            ApiError::NotConfigured(what) => Self::NotConfigured(what),
            ApiError::OrderRefused(cause) => Self::Invalid(cause),
            ApiError::DiscountRefused(cause) => Self::DiscountInvalid(cause),
            error => Self::Provider(error),
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Invalid(sentence) => Self::Invalid(sentence),
            Refusal::PriceRetired(sentence) => Self::PriceRetired(sentence),
            Refusal::Canceled => Self::NoSubscription("The subscription is canceled, and that is final."),
            Refusal::PastDue => Self::PastDue,
            Refusal::SubscriptionExists => Self::WouldBillTwice,
            Refusal::ChangePending => Self::ChangePending,
            Refusal::CutsPaidTime => Self::Forbidden("Only a superadmin may cut paid time short."),
            Refusal::NotChangeable(sentence) => Self::NotChangeable(sentence),
        }
    }
}

impl From<store::Error> for Error {
    fn from(error: store::Error) -> Self {
        match error {
            store::Error::NotFound(thing) => Self::no_such(thing),
            store::Error::Invalid(message) => Self::Invalid(message),
            store::Error::Conflict(message) => Self::Conflict(message),
            store::Error::Unstorable => Self::Unstorable,
            store::Error::Unavailable(cause) => Self::Unavailable(cause),
            store::Error::Corrupt(cause) => Self::Corrupt(cause),
            store::Error::Internal(cause) => Self::Internal(cause),
        }
    }
}
