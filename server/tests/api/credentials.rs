//! What a superadmin is told of keys, secrets and colleagues, and can do about them.

use crate::harness::*;
