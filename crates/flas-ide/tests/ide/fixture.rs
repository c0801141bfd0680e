//! A project in memory, and ways to show places in it.

use std::collections::BTreeMap;

use flas_db::{Database, Edit, File, FileKind, Name, Origin, Package, Span, TextSize, lines};
use flas_ide::Position;
use salsa::Setter;

macro_rules! shop {
    ($path:literal) => {
        ($path, include_str!(concat!("../../../../test-data/shop/", $path)))
    };
}

pub(crate) const STOCK: &str = "shop.stock/stock.fl";
pub(crate) const BASKET: &str = "shop/basket.fl";
pub(crate) const TESTS: &str = "shop/basket.ut";
pub(crate) const DESIGN: &str = "web/basket.html";
pub(crate) const STYLE_SHEET: &str = shop!("web/basket.css").1;
const SHOP: [(&str, &str); 4] = [
    shop!("shop.stock/stock.fl"),
    shop!("shop/basket.fl"),
    shop!("shop/basket.ut"),
    shop!("web/basket.html"),
];

/// Marks the cursor in a text.
const CURSOR: char = '‸';

pub(crate) struct Fixture {
    pub db: Database,
    files: BTreeMap<String, File>,
}

impl Fixture {
    pub(crate) fn shop() -> Self {
        Self::shop_with(&[])
    }

    /// The shop with more files, or with others in place of its own.
    pub(crate) fn shop_with(extra: &[(&str, &str)]) -> Self {
        let mut db = Database::default();
        let project = flas_hir::empty_project(&db);
        let texts: BTreeMap<_, _> = SHOP.iter().chain(extra).copied().collect();
        let mut files = BTreeMap::new();
        let mut packages = BTreeMap::<Name, Vec<File>>::new();
        for (path, text) in texts {
            let kind = FileKind::of_path(path).unwrap();
            let folder = path.split('/').next().filter(|_| kind != FileKind::Design);
            let package = Name::from(folder.unwrap_or_default());
            // The checkout may have CRLF, which only the texts of a test should bring in.
            let is_own = extra.iter().any(|it| it.0 == path);
            let text = if is_own { text.to_owned() } else { text.replace('\r', "") };
            let file = File::new(&db, path.into(), kind, Origin::Project, package, text);
            packages.entry(package).or_default().push(file);
            files.insert(path.to_owned(), file);
        }
        project.set_designs(&mut db).to(packages.remove(&Name::default()).unwrap());
        let packages = packages.into_iter().map(|(name, files)| Package::new(&db, name, files));
        let packages = packages.collect();
        project.set_packages(&mut db).to(packages);
        Self { db, files }
    }

    /// The shop with one more file, which has the cursor in it.
    pub(crate) fn typing(path: &str, text: &str) -> (Self, Position) {
        let fixture = Self::shop_with(&[(path, &text.replace(CURSOR, ""))]);
        let offset = TextSize::new(text.find(CURSOR).expect("no cursor") as u32);
        let position = Position { file: fixture.file(path), offset };
        (fixture, position)
    }

    /// The shop with a part of one file replaced by text that has the cursor in it.
    pub(crate) fn changing(path: &str, old: &str, new: &str) -> (Self, Position) {
        let text = Self::shop().text(path).to_owned();
        assert!(text.contains(old), "`{old}` is not in {path}");
        Self::typing(path, &text.replacen(old, new, 1))
    }

    pub(crate) fn file(&self, path: &str) -> File {
        self.files[path]
    }

    pub(crate) fn text(&self, path: &str) -> &str {
        self.file(path).text(&self.db)
    }

    /// The cursor's place in the first match of `excerpt`.
    pub(crate) fn at(&self, path: &str, excerpt: &str) -> Position {
        let start = self.text(path).find(&excerpt.replace(CURSOR, "")).expect("no such excerpt");
        let offset = start + excerpt.find(CURSOR).expect("no cursor");
        Position { file: self.file(path), offset: TextSize::new(offset as u32) }
    }

    /// The path and the line, with the span in guillemets.
    pub(crate) fn show(&self, Span { file, range }: Span) -> String {
        let (text, lines) = (file.text(&self.db), lines(&self.db, file));
        let line = |offset| lines.range(lines.index_at(offset)).unwrap();
        let before = text[line(range.start()).start().into()..range.start().into()].trim_start();
        let after = text[range.end().into()..line(range.end()).end().into()].trim_end();
        format!("{}: {before}«{}»{after}\n", file.path(&self.db), &text[range])
    }

    pub(crate) fn apply(&mut self, edits: &[Edit]) {
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| edit.place.range.start());
        for Edit { place, text: new } in edits.iter().rev() {
            let mut text = place.file.text(&self.db).to_owned();
            text.replace_range(std::ops::Range::<usize>::from(place.range), new);
            place.file.set_text(&mut self.db).to(text);
        }
    }

    pub(crate) fn errors(&self) -> Vec<String> {
        let all = self.files.values().flat_map(|&file| flas_ide::diagnostics(&self.db, file, &[]));
        all.map(|it| format!("{} {}", it.message, self.show(it.primary.place))).collect()
    }
}

#[test]
fn the_shop_has_no_mistakes() {
    assert_eq!(Fixture::shop().errors(), [""; 0]);
}
