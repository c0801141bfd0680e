//! Prints tables as Markdown, and collects how each target fared.

/// Starts a table whose first column is a label and whose others are figures.
pub(super) fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |", columns.join(" | "));
    println!("|---|{}", "--:|".repeat(columns.len() - 1));
}

pub(super) fn row(label: &str, figures: &[f64]) {
    let cells: Vec<String> = figures.iter().map(|&value| figure(value)).collect();
    println!("| {label} | {} |", cells.join(" | "));
}

/// About three significant digits, and nothing for NaN.
fn figure(value: f64) -> String {
    match value {
        _ if value.is_nan() => String::new(),
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => format!("{value:.0}"),
    }
}

#[derive(Default)]
pub(super) struct Targets(Vec<String>);

impl Targets {
    pub(super) fn at_most(&mut self, measure: &str, value: f64, limit: f64) {
        let verdict = if value <= limit { "met" } else { "**missed**" };
        self.0.push(format!("| {measure} | {} | {limit} | {verdict} |", figure(value)));
    }

    pub(super) fn print(&self) {
        table("Targets", &["Measure", "Result", "At most", ""]);
        println!("{}", self.0.join("\n"));
    }
}
