//! What a form can ask for.

/// The hidden fields of a form: what to do, to what, and whether the person has said yes.
pub const COMMAND: &str = "command";
pub const SUBJECT: &str = "subject";
pub const CONFIRMED: &str = "confirmed";

billing::named_enum! {
    pub enum Command {
        SignIn = "sign_in",
        SignOut = "sign_out",
        Retry = "retry",
        RetryMatching = "retry_matching",
        Rescue = "rescue",
        Sync = "sync",
        Replay = "replay",
        Erase = "erase",
        PutApp = "put_app",
        DeleteApp = "delete_app",
        PutOrg = "put_org",
        DeleteOrg = "delete_org",
        PutLink = "put_link",
        DeleteLink = "delete_link",
        AddUser = "add_user",
        RemoveUser = "remove_user",
        CreateKey = "create_key",
        RevokeKey = "revoke_key",
        ChangePassword = "change_password",
        AddChannel = "add_channel",
        EditChannel = "edit_channel",
        PauseChannel = "pause_channel",
        ResumeChannel = "resume_channel",
        DeleteChannel = "delete_channel",
        TestChannel = "test_channel",
        Resend = "resend",
    }
}
