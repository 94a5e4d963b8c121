//! Users, keys and what they did.

use billing::{Time, named_enum};

pub const MIN_PASSWORD_CHARS: usize = 8;

named_enum! {
    pub enum Role { Superadmin = "superadmin", Member = "member" }
}

named_enum! {
    pub enum Scope { Admin = "admin", Read = "read", Access = "access" }
}

records! {
    pub struct User {
        pub id: String,
        pub email: String,
        pub role: Role,
        pub created_at: Time,
    }

    pub struct NewUser {
        pub email: String,
        pub password: String,
        pub role: Role,
    }

    pub struct Login {
        pub email: String,
        pub password: String,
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

    pub struct Key {
        pub id: String,
        pub name: String,
        pub scope: Scope,
        /// Its last characters, to tell keys apart.
        pub hint: String,
        pub created_at: Time,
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
