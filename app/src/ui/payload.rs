//! JSON in colour, with each object and list foldable. Folds are `<details>`, so they need no WASM.

use leptos::prelude::*;

/// A longer payload is shown as plain text, as an element for each token would stall the page.
const MAX_LINES: usize = 3000;
/// A longer field of `data` starts folded.
const FEW_LINES: usize = 8;

/// `json` is indented by two spaces a level.
#[component]
pub fn Payload(json: String) -> impl IntoView {
    let lines: Vec<_> = json.lines().collect();
    let shown = if lines.len() > MAX_LINES { json.clone().into_any() } else { blocks(&lines).into_any() };
    view! {
        <div class="payload">
            <button type="button" class="button scripted" data-copy=json>
                "Copy payload"
            </button>
            <div class="json" role="group" aria-label="JSON" tabindex="0">
                {shown}
            </div>
        </div>
    }
    .into_any()
}

fn blocks(mut lines: &[&str]) -> Vec<AnyView> {
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let mut views = Vec::new();
    while let [line, rest @ ..] = lines {
        let inside = rest.iter().take_while(|next| indent(next) > indent(line)).count();
        let Some(end) = rest.get(inside).filter(|_| inside > 0 && indent(line) > 0) else {
            views.push(view! { <div>{coloured(line)}</div> }.into_any());
            lines = rest;
            continue;
        };
        let open = indent(line) != 4 || inside <= FEW_LINES;
        let fold = view! {
            <details open=open>
                <summary data-end=end.trim_start().to_owned()>{coloured(line)}</summary>
                {blocks(&rest[..=inside])}
            </details>
        };
        views.push(fold.into_any());
        lines = &rest[inside + 1..];
    }
    views
}

fn coloured(line: &str) -> Vec<AnyView> {
    let span = |(class, text): (&'static str, &str)| view! { <span class=class>{text.to_owned()}</span> }.into_any();
    tokens(line).into_iter().map(span).collect()
}

/// The stretches of a line, each with its class. Together they are the whole line.
fn tokens(line: &str) -> Vec<(&'static str, &str)> {
    let (mut quoted, mut escaped) = (false, false);
    let class = |byte: u8| {
        let was_quoted = quoted;
        quoted ^= byte == b'"' && !escaped;
        escaped = quoted && byte == b'\\' && !escaped;
        match byte {
            _ if quoted || was_quoted => "string",
            b' ' | b',' | b':' | b'[' | b']' | b'{' | b'}' => "mark",
            _ => "literal",
        }
    };
    let classes: Vec<_> = line.bytes().map(class).collect();
    let mut rest = line;
    let stretch = |run: &[&'static str]| {
        let text;
        (text, rest) = rest.split_at_checked(run.len())?;
        Some((if rest.starts_with(':') { "name" } else { run[0] }, text))
    };
    classes.chunk_by(|a, b| a == b).filter_map(stretch).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_is_one_token_whatever_it_holds() {
        let line = r#"  "é\": {": "a\\", "n": -1.5,"#;
        let marked: Vec<_> = tokens(line).into_iter().filter(|(class, _)| *class != "mark").collect();
        let expected = [("name", r#""é\": {""#), ("string", r#""a\\""#), ("name", r#""n""#), ("literal", "-1.5")];
        assert_eq!(marked, expected);
        assert_eq!(tokens(line).into_iter().map(|(_, text)| text).collect::<String>(), line);
    }
}
