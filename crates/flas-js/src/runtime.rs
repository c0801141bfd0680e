//! The modules of the JavaScript runtime, built into the binary.

macro_rules! modules {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../", $path))),)*]
    };
}

/// Each module's path in a build, and its text, in the order of the paths.
pub(crate) const MODULES: &[(&str, &str)] = modules![
    "runtime/actors/actor.js",
    "runtime/actors/assign.js",
    "runtime/actors/batch.js",
    "runtime/actors/call.js",
    "runtime/actors/create.js",
    "runtime/actors/dispatch.js",
    "runtime/actors/environment.js",
    "runtime/actors/handler.js",
    "runtime/actors/holding.js",
    "runtime/actors/lifecycle.js",
    "runtime/actors/load.js",
    "runtime/actors/messages.js",
    "runtime/actors/queue.js",
    "runtime/actors/scope.js",
    "runtime/actors/send.js",
    "runtime/actors/services.js",
    "runtime/actors/subscription.js",
    "runtime/app/actions.js",
    "runtime/app/address.js",
    "runtime/app/application.js",
    "runtime/app/links.js",
    "runtime/app/router.js",
    "runtime/app/start.js",
    "runtime/builtins/calendar.js",
    "runtime/builtins/compare.js",
    "runtime/builtins/crobag-keys.js",
    "runtime/builtins/crobag.js",
    "runtime/builtins/format.js",
    "runtime/builtins/hashes.js",
    "runtime/builtins/json-fit.js",
    "runtime/builtins/json-read.js",
    "runtime/builtins/json-write.js",
    "runtime/builtins/json.js",
    "runtime/builtins/maths.js",
    "runtime/builtins/random.js",
    "runtime/builtins/strings.js",
    "runtime/builtins/text.js",
    "runtime/builtins/time.js",
    "runtime/builtins/web.js",
    "runtime/builtins/zones.js",
    "runtime/core/apply.js",
    "runtime/core/arithmetic.js",
    "runtime/core/cast.js",
    "runtime/core/copy.js",
    "runtime/core/entity.js",
    "runtime/core/equal.js",
    "runtime/core/failure.js",
    "runtime/core/hash.js",
    "runtime/core/heap.js",
    "runtime/core/list.js",
    "runtime/core/settle.js",
    "runtime/core/shape.js",
    "runtime/core/sharing.js",
    "runtime/core/show.js",
    "runtime/core/thunk.js",
    "runtime/core/types.js",
    "runtime/core/unset.js",
    "runtime/events/click.js",
    "runtime/events/drag.js",
    "runtime/events/event.js",
    "runtime/events/forms.js",
    "runtime/events/keys.js",
    "runtime/events/pointer.js",
    "runtime/events/prevent.js",
    "runtime/events/reorder.js",
    "runtime/events/scroll.js",
    "runtime/interop/contracts.js",
    "runtime/interop/mount.js",
    "runtime/interop/start.js",
    "runtime/interop/values.js",
    "runtime/services/ajax-values.js",
    "runtime/services/ajax.js",
    "runtime/services/cancel.js",
    "runtime/services/navigation.js",
    "runtime/services/network.js",
    "runtime/services/repeater.js",
    "runtime/services/replies.js",
    "runtime/services/storage.js",
    "runtime/services/time.js",
    "runtime/services/timers.js",
    "runtime/testing/applications.js",
    "runtime/testing/clock.js",
    "runtime/testing/dom.js",
    "runtime/testing/embedded.js",
    "runtime/testing/events.js",
    "runtime/testing/interaction.js",
    "runtime/testing/match.js",
    "runtime/testing/mocks.js",
    "runtime/testing/page.js",
    "runtime/testing/run.js",
    "runtime/testing/servers.js",
    "runtime/testing/steps.js",
    "runtime/testing/test.js",
    "runtime/testing/text.js",
    "runtime/testing/world.js",
    "runtime/testing/zones.js",
    "runtime/view/addresses.js",
    "runtime/view/attributes.js",
    "runtime/view/cards.js",
    "runtime/view/controls.js",
    "runtime/view/events.js",
    "runtime/view/items.js",
    "runtime/view/moving.js",
    "runtime/view/punnet.js",
    "runtime/view/reconcile.js",
    "runtime/view/scrollable.js",
    "runtime/view/scrolling.js",
    "runtime/view/slot.js",
    "runtime/view/template.js",
    "runtime/view/view.js",
];

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::MODULES;

    fn files_under(folder: &str) -> Vec<String> {
        let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
        let mut files = Vec::new();
        for entry in entries.map(Result::unwrap) {
            let path = format!("{folder}/{}", entry.file_name().to_string_lossy());
            if entry.path().is_dir() {
                files.extend(files_under(&path));
            } else {
                files.push(path);
            }
        }
        files
    }

    #[test]
    fn the_list_matches_the_folder() {
        let mut files = files_under("runtime");
        files.sort();
        let listed: Vec<_> = MODULES.iter().map(|&(path, _)| path).collect();
        assert_eq!(listed, files);
    }
}
