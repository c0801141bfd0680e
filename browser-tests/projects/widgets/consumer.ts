// Checked against the generated declarations. Each expected error must occur.

import { create, mount, type Book, type Library } from "./js/interop/widgets.js";

const books: Book[] = [{ title: "Emma", year: null }];

const library: Library = {
  search(query, results) {
    if (query !== "Everything" && query.$type === "ByYear") query.year.toFixed();
    results.abortSignal.throwIfAborted();
    results.found(books);
    // @ts-expect-error A book needs its title.
    results.found([{ year: 1815 }]);
  },
};

const shelf = mount("Shelf", document.body, { services: { Library: library } });
shelf.Browsing.browse({ $type: "ByTitle", text: "Em" });
shelf.close();
create("Archive").Library.search("Everything", { found: (all) => all[0].title.trim() });

// @ts-expect-error A year is a number.
shelf.Browsing.browse({ $type: "ByYear", year: "1815" });
// @ts-expect-error An agent is not mounted.
mount("Archive", document.body);
// @ts-expect-error A service needs its methods.
mount("Shelf", document.body, { services: { Library: {} } });
// @ts-expect-error The card does not implement this contract.
shelf.Library.search("Everything");
