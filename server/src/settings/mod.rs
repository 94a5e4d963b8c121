//! Settings. A flag beats the environment, which beats `.env`, which beats the file that `NAME_FILE` names.
//! An empty value is unset.

mod config;
mod database;
mod emulated;
mod env_file;
mod per_provider;
mod shared;
mod value_file;

use std::{
    collections::{BTreeSet, HashMap},
    str::FromStr,
};

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Arg, ArgAction, ArgMatches};
pub use config::local_url;
pub use database::{database_flag, exists, open};
pub use emulated::{Link, new_webhook_secret, saved_account};
pub use per_provider::Signing;
pub use shared::*;

pub struct Variable {
    /// The first is its name; the rest are also read.
    pub names: &'static [&'static str],
    pub flag: &'static str,
    /// What the flag's value is called. Empty for a flag that takes none.
    pub value: &'static str,
    pub default: Option<&'static str>,
    pub help: &'static str,
}

/// Declares variables as constants, and `ALL` as their list.
macro_rules! variables {
    ($($constant:ident: $($name:literal)|+, $flag:literal $value:literal $(= $default:literal)?, $help:literal;)*) => {
        $(pub const $constant: &$crate::settings::Variable = &$crate::settings::Variable {
            names: &[$($name),+],
            flag: $flag,
            value: $value,
            default: [$(Some($default),)? None][0],
            help: $help,
        };)*
        pub const ALL: &[&$crate::settings::Variable] = &[$($constant),*];
    };
}
pub(crate) use variables;

impl Variable {
    pub fn flag(&self) -> Arg {
        let default = self.default.map(|value| format!(" [default: {value}]")).unwrap_or_default();
        let flag = Arg::new(self.flag).long(self.flag).help(format!("{}{default} [env: {}]", self.help, self.names[0]));
        if self.value.is_empty() {
            flag.action(ArgAction::Set).num_args(0).default_missing_value("1")
        } else {
            // PEM starts with dashes. Taken for an unknown flag, a private key would be quoted in the error.
            flag.value_name(self.value).allow_hyphen_values(self.value == "KEY")
        }
    }
}

impl std::fmt::Display for Variable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.flag {
            "" => formatter.write_str(self.names[0]),
            flag => write!(formatter, "{} (--{flag})", self.names[0]),
        }
    }
}

pub struct Settings {
    flags: ArgMatches,
    file: HashMap<String, String>,
    /// By a variable's first name: the `NAME_FILE` that gave it, and its value.
    from_files: HashMap<&'static str, (String, String)>,
    /// Whether the providers' settings count as unset, even where they are wrong.
    ignores_providers: bool,
}

impl Settings {
    pub fn load<'a>(
        matches: &ArgMatches,
        variables: impl IntoIterator<Item = &'a Variable>,
        ignores_providers: bool,
    ) -> Result<Self> {
        let innermost = std::iter::successors(Some(matches), |it| Some(it.subcommand()?.1)).last().unwrap_or(matches);
        let mut settings =
            Self { flags: innermost.clone(), file: env_file::load()?, from_files: HashMap::new(), ignores_providers };
        for variable in variables {
            if !settings.ignores(variable.names[0])
                && settings.given(variable).is_none()
                && let Some(found) = settings.read_file_of(variable)?
            {
                settings.from_files.insert(variable.names[0], found);
            }
        }
        Ok(settings)
    }

    pub fn text(&self, variable: &Variable) -> Option<String> {
        let from_file = || Some(self.from_files.get(variable.names[0])?.1.clone());
        self.given(variable).or_else(from_file).or(variable.default.map(str::to_owned))
    }

    pub fn is_set(&self, variable: &Variable) -> bool {
        self.given(variable).is_some() || self.from_files.contains_key(variable.names[0])
    }

    /// Those that are set, and ignored.
    pub fn ignored_names(&self) -> Vec<String> {
        let environment = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        let variables = environment.chain(self.file.keys().cloned()).filter(|name| {
            name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
                && first_set(self.values_of(&[name])).is_some()
        });
        let flags = ALL.iter().filter(|it| self.flag(it).is_some()).map(|it| it.names[0].to_owned());
        Vec::from_iter(variables.chain(flags).filter(|name| self.ignores(name)).collect::<BTreeSet<_>>())
    }

    fn ignores(&self, name: &str) -> bool {
        self.ignores_providers
            && ["PADDLE_", "WAFFO_", ALLOWED_IPS.names[0]].iter().any(|start| name.starts_with(start))
    }

    fn flag(&self, variable: &Variable) -> Option<String> {
        self.flags.try_get_one::<String>(variable.flag).ok().flatten().cloned()
    }

    fn given(&self, variable: &Variable) -> Option<String> {
        let values = self.flag(variable).into_iter().chain(self.values_of(variable.names));
        first_set(values).filter(|_| !self.ignores(variable.names[0]))
    }

    /// From the environment, then from `.env`.
    fn values_of(&self, names: &[&str]) -> Vec<String> {
        let environment = names.iter().filter_map(|name| Some(std::env::var_os(name)?.to_string_lossy().into_owned()));
        environment.chain(names.iter().filter_map(|name| self.file.get(*name).cloned())).collect()
    }

    fn read_file_of(&self, variable: &Variable) -> Result<Option<(String, String)>> {
        for name in variable.names {
            let pointer = format!("{name}_FILE");
            if let Some(path) = first_set(self.values_of(&[&pointer])) {
                // Without the path, which may be the secret itself.
                let value = value_file::read(&path, name)
                    .with_context(|| format!("{pointer} must name a file that holds the value of {name}"))?;
                let value = first_set([value]);
                // Falling back on a local file would put events where nobody looks for them.
                ensure!(value.is_some() || variable.names != DATABASE_URL.names, "The file of {pointer} is empty.");
                return Ok(value.map(|value| (pointer, value)));
            }
        }
        Ok(None)
    }

    /// The error never quotes the value, which may be a secret put in the wrong place.
    pub fn read<T>(&self, variable: &Variable, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        let wrong = || anyhow!("{} must be {expected}.", self.source_of(variable));
        self.text(variable).map(|text| parse(&text).ok_or_else(wrong)).transpose()
    }

    /// What to call the value in a message.
    fn source_of(&self, variable: &Variable) -> String {
        match self.from_files.get(variable.names[0]) {
            Some((pointer, _)) => format!("What the file of {pointer} holds"),
            None => variable.to_string(),
        }
    }

    pub fn required(&self, variable: &Variable) -> Result<String> {
        self.text(variable).ok_or_else(|| anyhow!("{variable} is not set. {}.", variable.help))
    }

    pub fn number<T: FromStr + Default>(&self, variable: &Variable) -> Result<T> {
        Ok(self.read(variable, "a whole number, 0 or more", |text| text.parse().ok())?.unwrap_or_default())
    }

    pub fn switch(&self, variable: &Variable) -> Result<bool> {
        let parse = |text: &str| match text.to_lowercase().as_str() {
            "1" | "true" | "yes" | "on" => Some(true),
            "0" | "false" | "no" | "off" => Some(false),
            _ => None,
        };
        Ok(self.read(variable, "true or false, or 1 or 0", parse)?.unwrap_or_default())
    }

    /// Items separated by commas or line breaks.
    pub fn list<T>(&self, variable: &Variable, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Vec<T>> {
        let items =
            |text: &str| text.split([',', '\n']).map(unpasted).filter(|item| !item.is_empty()).map(&parse).collect();
        Ok(self.read(variable, &format!("{expected}, separated by commas"), items)?.unwrap_or_default())
    }

    pub fn words(&self, variable: &Variable) -> Result<Vec<String>> {
        self.list(variable, "text", |item| Some(item.to_owned()))
    }

    /// An http or https URL, without a trailing slash.
    pub fn url(&self, variable: &Variable) -> Result<Option<String>> {
        self.read(variable, "a URL that starts with https:// or http://", |text| {
            Some(web_url(text)?.as_str().trim_end_matches('/').to_owned())
        })
    }
}

/// `None` unless it is http or https.
pub fn web_url(text: &str) -> Option<url::Url> {
    url::Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
}

fn first_set(values: impl IntoIterator<Item = String>) -> Option<String> {
    values.into_iter().map(|value| unpasted(&value).to_owned()).find(|value| !value.is_empty())
}

/// Without the quotes, spaces and invisible marks that come along when a value is pasted.
pub fn unpasted(value: &str) -> &str {
    fn trim(text: &str) -> &str {
        text.trim_matches(|it: char| it.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&it))
    }
    let value = trim(value);
    let inside =
        |(open, close)| value.strip_prefix(open)?.strip_suffix(close).filter(|inner: &&str| !inner.contains(close));
    [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')].into_iter().find_map(inside).map_or(value, trim)
}
