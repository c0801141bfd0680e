//! Puts a function's cases in the order of best match, and reports those that have none.

use flas_db::Code;
use flas_hir::body::{Function, Pattern, PatternId};

use super::Checker;
use crate::cases::{Cases, Fault};

/// How many uncovered arguments an editor is told of.
const EXAMPLE_LIMIT: usize = 16;

impl<'db> Checker<'db> {
    /// Finds the order in which to try a function's cases, now that its types are known.
    pub(super) fn order_cases(&mut self, function: &'db Function) {
        let wants_details = self.unit().details.is_some();
        let takes_whole_type = |&pattern: &PatternId| {
            matches!(self.body[pattern], Pattern::Anything(_) | Pattern::Typed(..))
        };
        if function.cases.len() == 1 && function.cases[0].patterns.iter().all(takes_whole_type) {
            return;
        }
        let columns = &self.unit().columns;
        let mut patterns = function.cases.iter().flat_map(|case| &case.patterns);
        if patterns.any(|pattern| self.solver.is_unknown(columns[pattern.index()])) {
            return;
        }
        let column = |pattern: PatternId| self.solver.head(columns[pattern.index()]);
        let Some(cases) = Cases::new(self.db, &self.solver.hierarchy, self.body, function, &column)
        else {
            return;
        };
        let uncovered = cases.uncovered(if wants_details { EXAMPLE_LIMIT } else { 1 });
        match cases.order() {
            Ok(order) if order.is_sorted() => {}
            Ok(order) => {
                self.facts().case_orders.insert(function.cases[0].name, order.into());
            }
            Err(fault) => return self.report_case_fault(function, fault),
        }
        if uncovered.is_empty() {
            return;
        }
        self.facts().partial_functions.insert(function.cases[0].name);
        if let Some((_, details)) = &mut self.unit_mut().details {
            details.uncovered.push((function.cases[function.cases.len() - 1].name, uncovered));
        }
    }

    fn report_case_fault(&mut self, function: &Function, fault: Fault) {
        let (name, heading) = (function.name, |index: usize| function.cases[index].heading);
        let error = match fault {
            Fault::Identical(first, second) => self
                .error(
                    Code::IdenticalCases,
                    heading(second),
                    format!("two cases of `{name}` match the same arguments"),
                )
                .related(self.place(heading(first)), "the other case")
                .help("make one more precise, or join them and choose with guards"),
            Fault::NoBestMatch(first, second, both) => self
                .error(
                    Code::NoBestMatch,
                    heading(second),
                    format!("no case of `{name}` is the best match for `{name} {both}`"),
                )
                .label("this case matches it")
                .related(
                    self.place(heading(first)),
                    "and so does this, and neither is more precise",
                )
                .help(format!(
                    "the order of cases does not matter in FLAS; add a case for `{name} {both}`"
                )),
        };
        self.report(error);
    }
}
