//! What a superadmin's forms do. A dangerous command runs twice: first it asks, then, confirmed, it acts.

mod catalog;
mod channels;
mod people;
mod repair;

use engine::{Caller, Engine};

use crate::{
    Problem,
    command::{CONFIRMED, Command, SUBJECT},
    fields::Fields,
    screen::{Outcome, Question},
};

type Answer = Result<Outcome, Problem>;

pub struct Order<'a> {
    pub engine: &'a Engine,
    pub by: &'a Caller,
    /// The page that the form is on.
    pub address: &'a str,
    pub form: &'a Fields,
}

impl Order<'_> {
    pub async fn run(&self, command: Command) -> Answer {
        match command {
            Command::SignIn | Command::SignOut => Err(super::load::no_such_page()),
            Command::Retry => self.retry().await,
            Command::RetryMatching => self.retry_matching().await,
            Command::Rescue => self.retry_all(&self.subject()).await,
            Command::Sync => self.sync().await,
            Command::Replay => self.replay().await,
            Command::Erase => self.erase().await,
            Command::PutApp => self.put_app().await,
            Command::DeleteApp => self.delete_app().await,
            Command::PutOrg => self.put_org().await,
            Command::DeleteOrg => self.delete_org().await,
            Command::PutLink => self.put_link().await,
            Command::DeleteLink => self.delete_link().await,
            Command::AddUser => self.add_user().await,
            Command::RemoveUser => self.remove_user().await,
            Command::CreateKey => self.create_key().await,
            Command::RevokeKey => self.revoke_key().await,
            Command::ChangePassword => self.change_password().await,
            Command::AddChannel => self.add_channel().await,
            Command::EditChannel => self.edit_channel().await,
            Command::PauseChannel => self.switch_channel(false).await,
            Command::ResumeChannel => self.switch_channel(true).await,
            Command::DeleteChannel => self.delete_channel().await,
            Command::TestChannel => self.test_channel().await,
            Command::Resend => self.resend().await,
        }
    }

    /// Untrimmed: it is an id that the console wrote, not something typed.
    fn subject(&self) -> String {
        self.form.get(SUBJECT).unwrap_or_default().to_owned()
    }

    fn is_confirmed(&self) -> bool {
        self.form.get(CONFIRMED).is_some()
    }

    fn question(&self, title: String, consequences: Vec<String>, yes: &str) -> Question {
        let fields = self.form.clone();
        Question { title, consequences, payload: None, yes: yes.to_owned(), destructive: false, fields }
    }

    fn warn(&self, title: String, consequence: &str, yes: &str) -> Answer {
        Ok(Outcome::Ask(Question { destructive: true, ..self.question(title, vec![consequence.to_owned()], yes) }))
    }
}

fn done(message: impl Into<String>) -> Answer {
    Ok(Outcome::Done(message.into()))
}
