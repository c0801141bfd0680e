//! Decides which properties may have shorter names.
//!
//! Most may not: a program's fields are looked up by strings, and the browser has its own.

use rustc_hash::FxHashSet;

use crate::link::Program;
use crate::shake::Live;

/// Properties of the runtime's own objects that no object of JavaScript's or the browser's has, and
/// that pages never see. A name that is missing here costs a few bytes; a wrong one breaks programs.
const INTERNAL: &str = "application argumentsFor arriving bag binding chain Class classes codes \
    designClasses fields forget depth ended fresh given holds isFrame leaving lifetime \
    listenerEnd listeners listens made messages missing nextClasses notice \
    onClose onEnd onGone owner parent positions providers redraw removed \
    router scope self shared slots stateChanged subscribed template word";

/// The properties to shorten, unless a string spells them. Those that start with `$` are the
/// runtime's wherever they are; any other might be a field or a method of the program's too.
pub(crate) fn of_program<'a>(program: &Program<'_>, live: &Live<'a>) -> Vec<&'a str> {
    let named_in = |is_runtime: bool| -> FxHashSet<&'a str> {
        let items = live.items.iter();
        items
            .filter(|(unit, _)| {
                program.units[*unit].module.path.starts_with("runtime/") == is_runtime
            })
            .flat_map(|(_, item)| item.properties.iter().map(String::as_str))
            .collect()
    };
    let (runtime, generated) = (named_in(true), named_in(false));
    let is_internal = |name: &&str| {
        name.starts_with('$')
            || INTERNAL.split(' ').any(|it| it == *name) && !generated.contains(name)
    };
    let mut names: Vec<&str> = runtime.into_iter().filter(is_internal).collect();
    names.sort_unstable();
    names
}
