//! The tables that Paidup takes, and the headers that their columns usually have.

use crate::{Column, Kind, Layout};

pub const GRANTS: Layout =
    Layout { required: &[&[ORG_ID, EMAIL], &[APP_KEY], &[REASON]], optional: &[GRANT_ID, PLAN, QUANTITY, ENDS_AT] };

pub const LINKS: Layout =
    Layout { required: &[&[SUBSCRIPTION_ID, TRANSACTION_ID, LINK_ID], &[ORG_ID]], optional: &[APP_KEY] };

/// An app's own list of who has access.
pub const ACCOUNTS: Layout = Layout { required: &[&[ORG_ID, CUSTOMER_ID, EMAIL]], optional: &[ACTIVE, PLAN] };

pub const ORG_ID: Column =
    Column { name: "org_id", kind: Kind::Id, aliases: &["organization id", "organisation id", "org", "owner id"] };

pub const CUSTOMER_ID: Column =
    Column { name: "customer_id", kind: Kind::Id, aliases: &["paddle customer id", "paddle customer"] };

pub const EMAIL: Column = Column {
    name: "email",
    kind: Kind::Email,
    aliases: &[
        "email address",
        "customer email",
        "billing email",
        "user email",
        "owner email",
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
        "current period end",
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

pub const GRANT_ID: Column = Column { name: "id", kind: Kind::Id, aliases: &["grant id"] };

pub const LINK_ID: Column = Column { name: "id", kind: Kind::Id, aliases: &[] };

pub const SUBSCRIPTION_ID: Column = Column {
    name: "subscription_id",
    kind: Kind::Id,
    aliases: &["paddle subscription id", "subscription", "order id"],
};

pub const TRANSACTION_ID: Column =
    Column { name: "transaction_id", kind: Kind::Id, aliases: &["paddle transaction id", "transaction"] };
