//! Paying by invoice.

use billing::{ProviderId, Time, named_enum};

named_enum! {
    pub enum CollectionMode {
        /// From a saved payment method.
        Automatic = "automatic",
        /// By invoice.
        Manual = "manual",
    }
}

impl CollectionMode {
    pub fn new(is_invoiced: bool) -> Self {
        if is_invoiced { Self::Manual } else { Self::Automatic }
    }
}

records! {
    /// One that is billed or past due.
    pub struct OpenInvoice {
        pub transaction_id: String,
        pub provider: ProviderId,
        pub subscription_id: Option<String>,
        /// The provider may give it only some time after billing.
        pub number: Option<String>,
        pub purchase_order_number: Option<String>,
        pub company: Option<String>,
        /// What is left to pay after credit, in the currency's smallest unit.
        pub total: Option<String>,
        pub currency_code: Option<String>,
        pub due_at: Option<Time>,
        /// `null` unless it is overdue, and 0 on the day that it falls due.
        pub days_overdue: Option<i64>,
    }
}

impl OpenInvoice {
    pub fn new(invoice: &billing::access::OpenInvoice, now: Time) -> Self {
        Self {
            transaction_id: invoice.transaction_id.clone(),
            provider: invoice.provider,
            subscription_id: invoice.subscription_id.clone(),
            number: invoice.number.clone(),
            purchase_order_number: invoice.purchase_order.clone(),
            company: invoice.company.clone(),
            total: invoice.total.as_ref().map(|it| it.amount.to_string()),
            currency_code: invoice.total.as_ref().map(|it| it.currency.clone()),
            due_at: invoice.due_at,
            days_overdue: invoice.days_overdue(now),
        }
    }
}
