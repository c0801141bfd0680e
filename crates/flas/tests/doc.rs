//! `flas doc`, and the pages of `docs/` that must keep up with the binary.

use std::fs;

use expect_test::{expect, expect_file};

use crate::support::{TestProject, repository};

const SHOP: &str = "\
Things for sale.

What is on a shelf. <script>alert(1)</script> [a link](javascript:alert(1))
\tstruct Item
In pence.
\t\tNumber price

The cost of `count` items.
\tcost 0 (Item item) = 0
\tcost count (Item item) = count * item.price

\tobject Till
\t\tstate
\t\t\tNumber total <- 0
\t\tctor open
Adds an item's price.
\t\tmethod ring (Item item)
\t\t\ttotal <- total + item.price
";

fn documented(arguments: &[&str]) -> TestProject {
    let project = TestProject::with(&[("shop/stock.fl", SHOP)]);
    let run = project.flas(&[&["doc"], arguments].concat());
    assert_eq!(run.status, 0, "{}", run.transcript());
    project
}

#[test]
fn markdown_has_comments_and_inferred_types() {
    expect![[r#"
        # shop

        [stock](#stock)

        ## stock

        Things for sale.

        | Use | Type | Meaning |
        |---|---|---|
        | `cost count item` | `Number->Item->Number` | The cost of `count` items. |

        ### `struct Item`

        What is on a shelf. <script>alert(1)</script> [a link](javascript:alert(1))

        | Use | Meaning |
        |---|---|
        | `Number price` | In pence. |

        ### `object Till`

        | Use | Type | Meaning |
        |---|---|---|
        | `ctor open` | `Till` |  |
        | `method ring item` | `Item->Send` | Adds an item's price. |
    "#]]
    .assert_eq(&documented(&["--markdown"]).read("dist-doc/shop.md"));
}

#[test]
fn html_links_types_and_keeps_comments_as_text() {
    let project = documented(&[]);
    let page = project.read("dist-doc/shop.package.html");
    assert!(page.contains("The cost of <code>count</code> items."));
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script")
            && !page.contains("javascript:")
    );
    let index = project.read("dist-doc/index.html");
    assert!(
        index.contains("shop.package.html#cost") && page.contains("library.package.html#Number")
    );
    for link in format!("{page}{index}").split("href=\"").skip(1) {
        if let Some((file, id)) = link.split('"').next().unwrap().split_once('#') {
            let target = if file.is_empty() {
                page.clone()
            } else {
                project.read(&format!("dist-doc/{file}"))
            };
            assert!(target.contains(&format!("id=\"{id}\"")), "{file}#{id}");
        }
    }
}

#[test]
fn a_parameter_has_its_name_however_its_pattern_is_spaced() {
    let source = "\tfirst ( Number count ) (List[String]words) = (count, words)\n";
    let project = TestProject::with(&[("shop/stock.fl", source)]);
    assert_eq!(project.flas(&["doc", "--markdown"]).status, 0);
    assert!(project.read("dist-doc/shop.md").contains("| `first count words` |"));
}

#[test]
fn a_project_with_errors_is_not_documented() {
    let project = TestProject::with(&[("shop/stock.fl", "\tbroken = missing\n")]);
    assert_eq!(project.flas(&["doc"]).status, 1);
    assert!(!project.path("dist-doc").exists());
}

/// `UPDATE_EXPECT=1` writes the page again.
#[test]
fn the_page_of_the_library_is_current() {
    let page = documented(&["--markdown"]).read("dist-doc/flas.library.md");
    let mut rows =
        page.lines().filter(|line| line.matches(" | ").count() == 2 && line.ends_with("|  |"));
    assert_eq!(rows.next(), None, "each function needs a literate comment");
    expect_file![repository("docs/library.md")].assert_eq(&page);
}

#[test]
fn the_page_of_the_command_line_has_every_command_and_flag() {
    let (page, folder) =
        (fs::read_to_string(repository("docs/cli.md")).unwrap(), TestProject::with(&[]));
    let help = folder.flas(&["--help"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<&str> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"build"));
    for command in commands.into_iter().filter(|&command| command != "help") {
        assert!(page.contains(&format!("`flas {command}")), "{command}");
        let help = folder.flas(&[command, "-h"]).stdout;
        for flag in help.split([' ', '\n', ';', '`']).filter(|word| word.starts_with("--")) {
            assert!(page.contains(&format!("`{flag}")), "{command} {flag}");
        }
    }
}
