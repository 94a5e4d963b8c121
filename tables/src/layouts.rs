//! The tables that Paidup takes, and the headers that their columns usually have.

use crate::{Column, Kind, Layout};

pub const GRANTS: Layout = Layout {
    required: &[&[ORG_ID, EMAIL], &[APP_KEY], &[REASON]],
    optional: &[GRANT_ID, PLAN, QUANTITY, ENDS_AT, STATUS],
    rare: &[
        INTERVAL,
        TRIAL_ENDS_AT,
        REFUNDED,
        DISPUTED,
        CANCELED,
        REVOKED,
        IS_ACTIVE,
        FULLY_REFUNDED,
        DISPUTE_WON,
        GIFTEE_EMAIL,
        STACKS,
        NEGOTIATED_TERMS,
        WHILE_PAID,
        SUBSCRIPTION,
        DESCRIPTION,
        AMOUNT,
        AMOUNT_REFUNDED,
        DISPUTE_STATUS,
        TEST_MODE,
    ],
};

pub const LINKS: Layout =
    Layout { required: &[&[SUBSCRIPTION_ID, TRANSACTION_ID, LINK_ID], &[ORG_ID]], optional: &[APP_KEY], rare: &[] };

/// An app's own list of who has access.
pub const ACCOUNTS: Layout =
    Layout { required: &[&[ORG_ID, CUSTOMER_ID, EMAIL]], optional: &[ACTIVE, PLAN], rare: &[] };

pub const ORG_ID: Column =
    Column { name: "org_id", kind: Kind::Account, aliases: &["organization id", "organisation id", "org", "owner id"] };

pub const CUSTOMER_ID: Column =
    Column { name: "customer_id", kind: Kind::Account, aliases: &["paddle customer id", "paddle customer"] };

pub const EMAIL: Column = Column {
    name: "email",
    kind: Kind::Email,
    aliases: &[
        "email address",
        "customer email",
        "billing email",
        "user email",
        "owner email",
        "purchase email",
        "buyer email",
        "mail",
        "email adresse",
        "adresse email",
        "courriel",
        "correo electrónico",
        "correo",
        "メールアドレス",
        "メール",
        "邮箱",
    ],
};

pub const APP_KEY: Column = Column { name: "app_key", kind: Kind::Id, aliases: &["app", "application", "app id"] };

pub const PLAN: Column =
    Column { name: "plan", kind: Kind::Id, aliases: &["plan key", "plans", "plan id", "plan name", "tier", "tarif"] };

pub const QUANTITY: Column = Column {
    name: "quantity",
    kind: Kind::Whole,
    aliases: &["qty", "seats", "licenses", "licences", "anzahl", "menge", "quantité", "cantidad", "数量"],
};

pub const ENDS_AT: Column = Column {
    name: "ends_at",
    kind: Kind::End,
    aliases: &[
        "ends",
        "end",
        "ends on",
        "end at",
        "end date",
        "expires at",
        "expires",
        "expires on",
        "expiry",
        "expiry date",
        "expiration",
        "expiration date",
        "valid until",
        "valid to",
        "until",
        "paid until",
        "paid through",
        "period end",
        "current period end",
        "current period ends at",
        "ended at",
        "cancel at",
        "renews at",
        "renews on",
        "renewal date",
        "next billing date",
        "next billed at",
        "next payment date",
        "gültig bis",
        "enddatum",
        "ablaufdatum",
        "date de fin",
        "fecha de fin",
        "有効期限",
        "終了日",
    ],
};

pub const REASON: Column = Column {
    name: "reason",
    kind: Kind::Text,
    aliases: &["note", "notes", "comment", "comments", "grund", "motif", "raison", "motivo", "理由"],
};

pub const ACTIVE: Column = Column {
    name: "active",
    kind: Kind::YesNo,
    aliases: &[
        "is active",
        "has access",
        "access",
        "subscribed",
        "is subscribed",
        "paid",
        "is paid",
        "enabled",
        "subscription status",
        "status",
        "aktiv",
        "actif",
        "activo",
        "有効",
    ],
};

pub const STATUS: Column =
    Column { name: "status", kind: Kind::Status, aliases: &["order status", "payment status", "statut", "state"] };

pub const INTERVAL: Column = Column {
    name: "interval",
    kind: Kind::Recurrence,
    aliases: &[
        "recurring interval",
        "billing cycle",
        "billing period",
        "billing frequency",
        "billing type",
        "recurrence",
        "recurring",
        "is recurring",
        "recurring charge",
        "auto renew",
        "cancel at period end",
    ],
};

pub const TRIAL_ENDS_AT: Column =
    Column { name: "trial_ends_at", kind: Kind::End, aliases: &["trial end", "trial ends", "trial end date"] };

pub const REFUNDED: Column = Column { name: "refunded", kind: Kind::Flag, aliases: &["is refunded", "refunded at"] };

/// Gumroad's `Refunded?` says yes to a partial refund too.
pub const FULLY_REFUNDED: Column = Column { name: "fully_refunded", kind: Kind::Flag, aliases: &[] };

pub const DISPUTED: Column = Column {
    name: "disputed",
    kind: Kind::Flag,
    aliases: &["is disputed", "chargeback", "charged back", "chargebacked", "disputed at"],
};

pub const DISPUTE_WON: Column = Column { name: "dispute_won", kind: Kind::Flag, aliases: &[] };

pub const CANCELED: Column = Column {
    name: "canceled",
    kind: Kind::Flag,
    aliases: &["cancelled", "is canceled", "is cancelled", "canceled at", "cancelled at", "cancellation date"],
};

pub const REVOKED: Column = Column { name: "revoked", kind: Kind::Flag, aliases: &["revoked at"] };

/// Unlike [`ACTIVE`], it leaves a status to [`STATUS`].
pub const IS_ACTIVE: Column = Column {
    name: "is_active",
    kind: Kind::YesNo,
    aliases: &["active", "has access", "subscription active", "is paid", "paid"],
};

pub const GIFTEE_EMAIL: Column = Column { name: "giftee_email", kind: Kind::Email, aliases: &[] };

pub const STACKS: Column = Column { name: "stacks", kind: Kind::YesNo, aliases: &[] };

/// A grant's `features` and `limits`, as a JSON object.
pub const NEGOTIATED_TERMS: Column = Column { name: "negotiated_terms", kind: Kind::Text, aliases: &[] };

pub const WHILE_PAID: Column = Column { name: "while_paid", kind: Kind::YesNo, aliases: &[] };

/// Another provider's id for it. To have one is to recur.
pub const SUBSCRIPTION: Column = Column {
    name: "subscription_id",
    kind: Kind::Text,
    aliases: &["stripe subscription id", "paddle subscription id", "lemon squeezy subscription id"],
};

/// This and the next three are of Stripe's payments.
pub const DESCRIPTION: Column = Column { name: "description", kind: Kind::Text, aliases: &[] };

pub const AMOUNT: Column = Column { name: "amount", kind: Kind::Text, aliases: &[] };

pub const AMOUNT_REFUNDED: Column = Column { name: "amount_refunded", kind: Kind::Text, aliases: &[] };

pub const DISPUTE_STATUS: Column = Column { name: "dispute_status", kind: Kind::Text, aliases: &[] };

pub const TEST_MODE: Column = Column { name: "test_mode", kind: Kind::YesNo, aliases: &[] };

pub const GRANT_ID: Column = Column { name: "id", kind: Kind::Id, aliases: &["grant id"] };

pub const LINK_ID: Column = Column { name: "id", kind: Kind::Id, aliases: &[] };

pub const SUBSCRIPTION_ID: Column = Column {
    name: "subscription_id",
    kind: Kind::Id,
    aliases: &["paddle subscription id", "subscription", "order id", "waffo order id"],
};

pub const TRANSACTION_ID: Column =
    Column { name: "transaction_id", kind: Kind::Id, aliases: &["paddle transaction id", "transaction"] };
