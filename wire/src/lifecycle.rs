//! The billing API. An amount is a string of the currency's smallest unit.

use std::collections::BTreeMap;

use billing::{
    ProviderId, Time, fact::Status, lifecycle::BillingAction, named_enum, offer::BillingInterval, plan::Plan,
};

use crate::{CollectionMode, OpenInvoice};

named_enum! {
    #[derive(Default)]
    pub enum Effective {
        #[default]
        PeriodEnd = "period_end",
        Now = "now",
    }
}

named_enum! {
    pub enum RefundStatus { Pending = "pending", Approved = "approved" }
}

records! {
    pub struct PricingPlans {
        /// Lowest rank first.
        pub plans: Vec<PricedPlan>,
    }

    pub struct PricedPlan {
        #[serde(flatten)]
        pub plan: Plan,
        /// Those that checkout would sell, in the order of `price_ids`.
        pub prices: Vec<PlanPrice>,
    }

    pub struct PlanPrice {
        pub price_id: String,
        pub interval: BillingInterval,
        /// How many intervals one period has.
        pub frequency: i64,
        /// Of one unit.
        pub amount: String,
        pub currency_code: String,
        pub trial_days: Option<i64>,
    }

    pub struct BillingSummary {
        /// As an access check gives it, so while a downgrade waits it is the plan that is kept.
        pub plan: Option<String>,
        pub customer_id: Option<String>,
        pub subscription: Option<BillingSubscription>,
        /// The newest 100 that cost something, newest first.
        pub payments: Vec<BillingPayment>,
        /// The first to be due comes first.
        pub open_invoices: Vec<OpenInvoice>,
        /// The routes that would do something now.
        pub actions: Vec<BillingAction>,
    }

    pub struct BillingSubscription {
        pub id: String,
        pub provider: ProviderId,
        pub status: Status,
        pub collection_mode: CollectionMode,
        /// What it is billed for. `null` if it has only add-ons, or a price that is in no plan.
        pub plan: Option<String>,
        pub interval: Option<BillingInterval>,
        /// How many intervals one period has.
        pub frequency: Option<i64>,
        pub quantity: Option<i64>,
        /// By the plan's key.
        pub add_ons: BTreeMap<String, i64>,
        /// `null` while it is paused, or set to cancel or pause.
        pub renews_at: Option<Time>,
        pub trial_ends_at: Option<Time>,
        pub cancels_at: Option<Time>,
        pub pauses_at: Option<Time>,
        pub resumes_at: Option<Time>,
        /// Set while a downgrade waits for the period's end.
        pub keeps: Option<KeptPlan>,
    }

    pub struct KeptPlan {
        pub plan: Option<String>,
        pub quantity: Option<i64>,
        pub add_ons: BTreeMap<String, i64>,
        pub until: Time,
    }

    pub struct BillingPayment {
        pub transaction_id: String,
        pub paid_at: Time,
        /// Before any credit.
        pub total: String,
        pub currency_code: String,
        /// It was refunded in full, or charged back.
        pub refunded: bool,
        /// A refund waits for the provider's approval.
        pub refund_pending: bool,
    }

    pub struct BillingChange {
        /// False if it already was as the request says, so that nothing was sent.
        pub changed: bool,
        #[serde(flatten)]
        pub summary: BillingSummary,
    }

    /// What is left out stays as it is.
    #[derive(Default)]
    pub struct ChangeRequest {
        pub plan: Option<String>,
        /// The plan's price of that interval, with a frequency of 1.
        pub interval: Option<BillingInterval>,
        pub price_id: Option<String>,
        pub quantity: Option<u32>,
        /// By the plan's key. A quantity of 0 removes it.
        pub add_ons: Option<BTreeMap<String, u32>>,
        /// The `due_now` that the buyer was shown. If it is more by now, nothing is changed.
        pub expected_due_now: Option<String>,
        /// Another than the summary's.
        pub subscription_id: Option<String>,
        /// The app's own name for its user, for the audit trail.
        pub actor: Option<String>,
    }

    pub struct ChangePreview {
        pub due_now: String,
        /// What goes to the customer's balance, for later payments.
        pub credit: String,
        /// Before any credit. `null` while it is set to cancel or pause.
        pub next_total: Option<String>,
        pub next_billed_at: Option<Time>,
        pub currency_code: String,
        pub effective: Effective,
    }

    #[derive(Default)]
    pub struct SubscriptionRequest {
        /// Another than the summary's.
        pub subscription_id: Option<String>,
        /// The app's own name for its user, for the audit trail.
        pub actor: Option<String>,
    }

    pub struct CancelRequest {
        /// `period_end` by default. A paused or past-due subscription is always canceled now.
        pub when: Option<Effective>,
        /// Another than the summary's.
        pub subscription_id: Option<String>,
        /// The app's own name for its user, for the audit trail.
        pub actor: Option<String>,
    }

    pub struct PauseRequest {
        /// Without it, the pause has no end.
        pub resume_at: Option<Time>,
        /// Another than the summary's.
        pub subscription_id: Option<String>,
        /// The app's own name for its user, for the audit trail.
        pub actor: Option<String>,
    }

    pub struct InvoiceRequest {
        pub transaction_id: String,
        /// If it is given, it must be one of the org's.
        pub subscription_id: Option<String>,
        /// Accepted as on the other routes. Reading an invoice is not in the audit trail.
        pub actor: Option<String>,
    }

    pub struct InvoiceLink {
        /// Of the PDF. It lasts an hour.
        pub url: String,
    }

    pub struct PaymentMethodCheckout {
        pub transaction_id: String,
        /// `null` if Paddle gives none. Paddle.js can still open the transaction.
        pub url: Option<String>,
    }

    pub struct SupportRequest {
        /// For the audit trail.
        pub reason: String,
    }

    pub struct SupportCancelRequest {
        /// `period_end` by default. Only a superadmin may cut paid time short.
        pub when: Option<Effective>,
        /// For the audit trail.
        pub reason: String,
    }

    pub struct ExtendTrialRequest {
        pub ends_at: Time,
        /// For the audit trail.
        pub reason: String,
    }

    pub struct RefundRequest {
        /// Also cancels the payment's subscription now.
        pub cancel: Option<bool>,
        /// For the audit trail, and for Paddle.
        pub reason: String,
    }

    pub struct Refund {
        /// False if the refund, and any cancel that was asked for, were there already.
        pub changed: bool,
        pub adjustment_id: String,
        pub status: RefundStatus,
        /// Whether the payment's subscription is canceled.
        pub canceled: bool,
    }
}
