//! Trees and errors in a form that a person can judge.

use std::fmt::Write;

use flas_syntax::{Parse, SyntaxElement, SyntaxError, SyntaxKind, SyntaxNode};

/// One line for each logical line. A keyword is shown as `#word`, and free text as `«text»`.
pub(crate) fn tree(parse: &Parse) -> String {
    let mut out = String::new();
    lines(&parse.syntax(), 0, &mut out);
    out
}

fn lines(block: &SyntaxNode, depth: usize, out: &mut String) {
    for line in block.children() {
        writeln!(out, "{}{:?} {}", "    ".repeat(depth), line.kind(), contents(&line)).unwrap();
        for block in line.children().filter(|child| child.kind() == SyntaxKind::Block) {
            lines(&block, depth + 1, out);
        }
    }
}

fn contents(node: &SyntaxNode) -> String {
    let shown = |it: &SyntaxElement| !it.kind().is_trivia() && it.kind() != SyntaxKind::Block;
    node.children_with_tokens().filter(shown).map(element).collect::<Vec<_>>().join(" ")
}

fn element(element: SyntaxElement) -> String {
    match (element.kind(), element.as_node()) {
        (SyntaxKind::Keyword, _) => format!("#{element}"),
        (SyntaxKind::FreeText, _) => format!("«{element}»"),
        (SyntaxKind::NameExpr | SyntaxKind::LiteralExpr, _) | (_, None) => element.to_string(),
        (kind, Some(node)) => format!("{kind:?}‹{}›", contents(node)),
    }
}

/// The line of the mistake with its range in `⟦ ⟧`, and all that is said about it.
pub(crate) fn error(text: &str, error: &SyntaxError) -> String {
    let (start, end) = (usize::from(error.range.start()), usize::from(error.range.end()));
    let before = text[..start].rsplit('\n').next().unwrap();
    let after = text[end..].split('\n').next().unwrap();
    let mut out = format!("{before}⟦{}⟧{after}\n", &text[start..end]).replace('\t', "→");
    writeln!(out, "  {:?}: {}", error.kind, error.message).unwrap();
    if let Some((range, label)) = &error.related {
        writeln!(out, "  `{}`: {label}", &text[*range]).unwrap();
    }
    if let Some(help) = &error.help {
        writeln!(out, "  help: {help}").unwrap();
    }
    if let Some((title, replacements)) = &error.fix {
        let mut fixed = text.to_owned();
        for it in replacements.iter().rev() {
            fixed.replace_range(std::ops::Range::<usize>::from(it.range), &it.text);
        }
        writeln!(out, "  fix: {title}: {}", fixed.replace('\t', "→").replace('\n', "⏎")).unwrap();
    }
    out
}
