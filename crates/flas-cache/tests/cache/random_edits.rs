//! Whatever is edited, renamed, deleted, damaged or restarted, the cache changes no result.
//!
//! Set `FLAS_SEEDS` to a number for a longer run.

use std::fs;

use fastrand::Rng;

use crate::support::{Folder, plain_results};

const STEPS: usize = 25;

/// Each file with the texts that it can have. The first texts together have no errors; the others
/// differ in bodies, in types, in which packages they use, and in being right.
const FILES: &[(&str, &[&str])] = &[
    (
        "root.package/shared.fl",
        &[
            "\tunit = 1\n",
            "\tunit = 2\n",
            "\tunit = 1\n\tlength x = 0\n",
            "\tunit = 1\n\tunion Cell\n\t\tNumber\n\t\tString\n",
            "\tunit = 1\n\tunion Figure\n\t\tshapes.Shape\n\t\tString\n",
        ],
    ),
    (
        "shapes/types.fl",
        &[
            "\tstruct Dot\n\tstruct Box\n\t\tNumber side\n\tunion Shape\n\t\tDot\n\t\tBox\n",
            "Moved down.\n\tstruct Dot\n\tstruct Box\n\t\tNumber side\n\tunion Shape\n\t\tDot\n\t\tBox\n",
            "\tstruct Dot\n\tstruct Box\n\t\tNumber side\n\t\tString tag <- \"\"\n\tunion Shape\n\t\tBox\n\t\tDot\n",
            "\tstruct Dot\n\tstruct Box\n\t\tString side\n\tunion Shape\n\t\tDot\n\t\tBox\n",
        ],
    ),
    (
        "shapes/make.fl",
        &[
            "\tbox n = Box n\n\tobject Pen\n\t\tctor make\n\t\tacor width = 1\n",
            "\tbox n = Box n\n\tobject Pen\n\t\tctor make\n\t\tacor width = 2\n    lost = 1\n",
            "\tbox = Box\n\tobject Pen\n\t\tctor make\n\t\tacor width = \"wide\"\n",
            "\tbox n = Box (n + sums.one)\n\tobject Pen\n\t\tctor make\n\t\tacor width = 1\n",
        ],
    ),
    (
        "shapes/shapes.ut",
        &[
            "\ttest a box\n\t\tassert (box 1).side\n\t\t\t1\n",
            "\ttest a later package\n\t\tassert sums.one\n\t\t\t1\n",
        ],
    ),
    (
        "sums/sums.fl",
        &[
            "\tone = 1\n\tfirst = shapes.box 1\n\tpen (shapes.Pen p) = p\n",
            "\tone = length [0]\n\tfirst = shapes.box 2\n\tpen (shapes.Pen p) = p\n",
            "\tone = \"one\"\n\tfirst = shapes.box 1\n\tpen (shapes.Pen p) = p\n",
            "\tone = 1\n\tfirst = shapes.box 1\n\tpen (shapes.Pen p) = p\n\teither 0 = 1\n\teither 1 = \"a\"\n",
            "\tone = (\n\tfirst = shapes.box 1\n\tpen (shapes.Pen p) = p\n",
        ],
    ),
    (
        "view/view.fl",
        &[
            "\twidth p = (sums.pen p).width + 1\n\tcard View\n\t\ttemplate view\n\t\t\tlabel <- show (sums.first.side + 1)\n",
            "\tcard View\n\t\ttemplate view\n\t\t\tlabel <- show (sums.one + unit)\n",
            "\tstruct Own\n\t\tNumber two\n\tsums = Own 2\n\tcard View\n\t\ttemplate view\n\t\t\tlabel <- show sums.two\n",
        ],
    ),
    (
        "checks/view.ut",
        &[
            "\ttest the label\n\t\tdata view.View shown\n\t\tmatch shown text label\n",
            "\ttest the note\n\t\tdata view.View shown\n\t\tmatch shown text note\n",
        ],
    ),
    ("web/extra.html", &["<div id=flas-item-spare></div>", "<div id=flas-card-view></div>"]),
    (
        "web/view.html",
        &[
            "<div id=flas-card-view><p id=flas-content-label></p><p id=flas-content-note></p></div>",
            "<div id=flas-card-view><b id=flas-content-label></b></div>",
            "<div id=flas-card-view><p id=flas-content-note></p></div>",
        ],
    ),
];

fn change(folder: &Folder, random: &mut Rng) {
    let (path, texts) = FILES[random.usize(..FILES.len())];
    let moved = folder.root().join(path.replacen('/', "/moved-", 1));
    match random.u32(..20) {
        0 => _ = fs::remove_file(folder.root().join(path)),
        1 | 2 => _ = fs::rename(folder.root().join(path), moved),
        3 => _ = random.choice(folder.cache_files()).map(|file| fs::write(file, "damaged")),
        // Without a way back, the project would nearly always have errors, and so no code.
        4..=7 => {
            for (path, texts) in FILES {
                _ = fs::remove_file(folder.root().join(path.replacen('/', "/moved-", 1)));
                folder.write(path, texts[0]);
            }
        }
        _ => {
            _ = fs::remove_file(moved);
            folder.write(path, texts[random.usize(..texts.len())]);
        }
    }
}

#[test]
fn results_equal_those_of_a_clean_build() {
    let seeds = std::env::var("FLAS_SEEDS").map_or(3, |count| count.parse().unwrap());
    let (mut with_code, mut with_reuse) = (0, 0);
    for seed in 0..seeds {
        let random = &mut Rng::with_seed(seed);
        let folder =
            Folder::new(&FILES.iter().map(|(path, texts)| (*path, texts[0])).collect::<Vec<_>>());
        let (mut server, _) = folder.open();
        for step in 0..STEPS {
            change(&folder, random);
            let clean = folder.build_clean();
            if random.u32(..4) == 0 {
                assert_eq!(
                    folder.check().results.diagnostics,
                    clean.diagnostics,
                    "check, seed {seed}, step {step}"
                );
            }
            server.refresh();
            assert!(plain_results(server.db()) == clean, "server, seed {seed}, step {step}");
            if random.u32(..4) == 0 {
                flas_cache::save(server.db(), folder.root(), |_, _| true);
            }
            let run = folder.build();
            assert_eq!(
                run.results.diagnostics, clean.diagnostics,
                "build, seed {seed}, step {step}"
            );
            assert!(run.results == clean, "build, seed {seed}, step {step}");
            with_code += usize::from(!clean.modules.is_empty());
            with_reuse += usize::from(run.compiled.len() < 3);
            if random.u32(..3) == 0 {
                server = folder.open().0;
                flas_cache::restore(server.db_mut(), folder.root());
            }
        }
    }
    assert!(
        with_code >= STEPS / 2 && with_reuse >= STEPS / 2,
        "too few steps had code or used the cache"
    );
}
