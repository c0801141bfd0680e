//! Counts the queries that run again after an edit.

use flas_check::check_project;
use flas_db::{Database, File, FileKind, Name, Origin, Package, QueryLog};
use salsa::Setter;

const SHAPES: &str = "\
\tstruct Square
\t\tNumber side
\tarea (Square square) = square.side * square.side
\ttotal Nil = 0
\ttotal (Cons first rest) = area first + total rest
\tisEven 0 = True
\tisEven n = isOdd (n - 1)
\tisOdd 0 = False
\tisOdd n = isEven (n - 1)
";
const REPORT: &str = "\
\tsummary squares = show (shapes.total squares)
\tcard Report
\t\ttemplate report
\t\t\tline <- summary []
";
const DESIGN: &str = "<div id=flas-card-report><p id=flas-content-line></p></div>";

struct Project {
    db: Database,
    log: QueryLog,
    shapes: File,
    design: File,
}

impl Project {
    fn checked() -> Self {
        let (mut db, log) = Database::with_query_log();
        let project = flas_hir::empty_project(&db);
        let file = |path: &str, kind, package, text: &str| {
            File::new(
                &db,
                path.to_owned(),
                kind,
                Origin::Project,
                Name::from(package),
                text.to_owned(),
            )
        };
        let shapes = file("shapes/a.fl", FileKind::Source, "shapes", SHAPES);
        let report = file("report/a.fl", FileKind::Source, "report", REPORT);
        let design = file("web/a.html", FileKind::Design, "", DESIGN);
        let packages =
            [report, shapes].map(|file| Package::new(&db, file.package(&db), vec![file]));
        project.set_packages(&mut db).to(packages.into());
        project.set_designs(&mut db).to(vec![design]);
        assert_eq!(check_project(&db), []);
        log.take(&db);
        Self { db, log, shapes, design }
    }

    /// The number of groups that are inferred again once a file has this text.
    fn inferences_after(&mut self, file: File, text: String) -> usize {
        file.set_text(&mut self.db).to(text);
        assert_eq!(check_project(&self.db), []);
        let queries = self.log.take(&self.db);
        assert!(queries.iter().any(|query| query == "parse" || query == "design"));
        queries.iter().filter(|query| *query == "infer_group").count()
    }
}

fn inferences_after(from: &str, to: &str) -> usize {
    let mut project = Project::checked();
    assert!(SHAPES.contains(from));
    project.inferences_after(project.shapes, SHAPES.replace(from, to))
}

#[test]
fn a_comment_reruns_no_inference() {
    assert_eq!(
        inferences_after("\tarea", "\nThe area of a square.\n\t// It moves all below.\n\tarea"),
        0
    );
}

#[test]
fn layout_reruns_no_inference() {
    assert_eq!(inferences_after("area first + total", "(area  first)\n\t   + total"), 0);
}

#[test]
fn a_body_that_keeps_its_type_reruns_one_group() {
    assert_eq!(inferences_after("square.side * square.side", "square.side * 4"), 1);
}

#[test]
fn functions_that_call_each_other_are_one_group() {
    assert_eq!(inferences_after("isEven (n - 1)", "isEven (n - 3)"), 1);
}

#[test]
fn a_new_definition_reruns_only_its_own() {
    assert_eq!(inferences_after("\tisEven 0", "\tunit = Square 1\n\tisEven 0"), 1);
}

#[test]
fn a_change_of_type_reaches_users_only_as_far_as_their_types_change() {
    // `area` and `total` change, and so does `summary`, which the template uses.
    assert_eq!(
        inferences_after("area (Square square) = square.side * square.side", "area _ = 1"),
        4
    );
}

#[test]
fn moving_a_template_within_its_design_reruns_no_inference() {
    let mut project = Project::checked();
    assert_eq!(project.inferences_after(project.design, format!("<h1>Designs</h1>\n{DESIGN}")), 0);
}
