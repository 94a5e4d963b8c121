//! Users, keys and what they did.

use billing::{Time, named_enum};

pub const MIN_PASSWORD_CHARS: usize = 8;

named_enum! {
    pub enum Role { Superadmin = "superadmin", Support = "support", Member = "member" }
}

named_enum! {
    pub enum Scope { Admin = "admin", Support = "support", Read = "read", Billing = "billing", Access = "access" }
}

records! {
    pub struct User {
        pub id: String,
        pub email: String,
        pub role: Role,
        pub created_at: Time,
        /// Whether signing in also takes a code.
        pub totp: bool,
    }

    pub struct NewUser {
        pub email: String,
        pub password: String,
        pub role: Role,
    }

    pub struct Login {
        pub email: String,
        pub password: String,
        /// With a second factor: the authenticator's six digits, or a recovery code.
        pub code: Option<String>,
    }

    pub struct Session {
        pub token: String,
        pub expires_at: Time,
        pub user: User,
    }

    pub struct PasswordChange {
        pub current_password: String,
        pub new_password: String,
    }

    pub struct TotpStatus {
        pub enabled: bool,
        pub recovery_codes_left: i64,
    }

    pub struct TotpStart {
        pub password: String,
    }

    /// One secret in three forms, for an authenticator app.
    pub struct TotpEnrolment {
        /// In base32, for typing.
        pub secret: String,
        /// An `otpauth://` address.
        pub url: String,
        /// That address as a QR code: an `<svg>` element.
        pub qr_svg: String,
    }

    pub struct TotpCode {
        /// The authenticator's six digits.
        pub code: String,
    }

    pub struct RecoveryCodes {
        /// Each stands in for the authenticator once. They are shown this once.
        pub recovery_codes: Vec<String>,
    }

    pub struct TotpRemoval {
        pub password: String,
        /// The authenticator's six digits, or a recovery code.
        pub code: String,
    }

    pub struct Key {
        pub id: String,
        pub name: String,
        pub scope: Scope,
        /// Its last characters, to tell keys apart.
        pub hint: String,
        pub created_at: Time,
        /// To the minute. Null if no use has been recorded.
        pub last_used_at: Option<Time>,
    }

    pub struct NewKey {
        pub name: String,
        pub scope: Scope,
    }

    pub struct CreatedKey {
        pub id: String,
        pub name: String,
        pub scope: Scope,
        /// Shown this once.
        pub key: String,
    }

    pub struct AuditEntry {
        pub at: Time,
        pub actor: String,
        /// Such as `link.put` or `delivery.retry`.
        pub action: String,
        pub target: String,
        pub detail: Option<String>,
    }

    pub struct AuditPage {
        pub entries: Vec<AuditEntry>,
        pub pagination: crate::Pagination,
    }
}
