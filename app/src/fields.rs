use serde::{Deserialize, Serialize};

/// The pairs of a query string or a posted form.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Fields(pub Vec<(String, String)>);

impl Fields {
    pub fn parse(encoded: &[u8]) -> Self {
        Self(form_urlencoded::parse(encoded).into_owned().collect())
    }

    /// The value exactly as it was typed.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.to_owned(), value.to_owned()));
    }

    /// A query string, without the blank fields.
    pub fn to_query(&self) -> String {
        let filled = self.0.iter().filter(|(_, value)| !value.trim().is_empty());
        form_urlencoded::Serializer::new(String::new()).extend_pairs(filled).finish()
    }
}

#[cfg(feature = "ssr")]
impl Fields {
    /// The value without the spaces that come with pasting.
    pub fn text(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().trim().replace('\0', "\u{fffd}")
    }

    pub fn optional(&self, name: &str) -> Option<String> {
        Some(self.text(name)).filter(|text| !text.is_empty())
    }

    /// Values separated by commas or spaces.
    pub fn list(&self, name: &str) -> Vec<String> {
        self.text(name).replace(',', " ").split_whitespace().map(str::to_owned).collect()
    }

    pub fn choice<T>(&self, name: &str, parse: fn(&str) -> Option<T>) -> Result<T, crate::Problem> {
        parse(&self.text(name)).ok_or_else(|| crate::Problem::new(400, format!("Choose a {name} from the list.")))
    }

    pub fn page(&self) -> u32 {
        self.text("page").parse().unwrap_or(1).max(1)
    }

    /// What may be sent back to refill a form.
    pub fn without_secrets(mut self) -> Self {
        self.0.retain(|(name, _)| !name.contains("password") && name != "secret");
        self
    }
}
