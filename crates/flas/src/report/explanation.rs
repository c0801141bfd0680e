//! The explanation of a code, as plain text for a terminal.

/// Takes the fences off the examples of some Markdown. Their tabs stay, so that they can be copied.
pub(super) fn plain_text(markdown: &str) -> String {
    let mut text = String::new();
    for line in markdown.lines() {
        match line.strip_prefix("```").map(file_name) {
            Some(Some(name)) => text += &format!("In {name}:\n"),
            Some(None) => {}
            None => text += &format!("{line}\n"),
        }
    }
    text.trim_end().to_owned()
}

/// What a fence says of the file that its example is in, if it is not a source file.
fn file_name(info: &str) -> Option<String> {
    Some(match info.split_whitespace().last()? {
        "flas" | "latin-1" => return None,
        "html" => "the design".to_owned(),
        "toml" => "flas.toml".to_owned(),
        name if name.contains('.') => name.to_owned(),
        extension => format!("a .{extension} file"),
    })
}
