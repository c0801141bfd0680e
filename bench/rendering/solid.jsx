// The table in Solid: a signal for each label, and a selector.

/** @jsxImportSource solid-js */

import { For, batch, createSelector, createSignal } from "solid-js";
import { render } from "solid-js/web";
import { makeRows, swapped } from "./rows.js";

/** @param {number} count */
function makeLiveRows(count) {
  return makeRows(count).map((row) => {
    const [label, setLabel] = createSignal(row.label);
    return { number: row.number, label, setLabel };
  });
}

function Table() {
  const [rows, setRows] = createSignal(makeLiveRows(0));
  const [selected, select] = createSignal(0);
  const isSelected = createSelector(selected);
  const markTenths = () => {
    const all = rows();
    for (let index = 0; index < all.length; index += 10)
      all[index].setLabel((label) => `${label} !!!`);
  };
  const actions = {
    create: () => setRows(makeLiveRows(1000)),
    createMany: () => setRows(makeLiveRows(10_000)),
    append: () => setRows(rows().concat(makeLiveRows(1000))),
    update: () => batch(markTenths),
    swap: () => setRows(swapped(rows())),
    clear: () => setRows([]),
  };
  return (
    <main>
      {Object.entries(actions).map(([name, act]) => (
        <button name={name} onClick={act}>
          {name}
        </button>
      ))}
      <table>
        <tbody>
          <For each={rows()}>
            {(row) => (
              <tr class={isSelected(row.number) ? "selected" : undefined}>
                <td textContent={row.number} />
                <td>
                  <a class="label" onClick={() => select(row.number)} textContent={row.label()} />
                </td>
                <td>
                  <a
                    class="remove"
                    onClick={() => setRows(rows().filter((other) => other !== row))}
                  >
                    x
                  </a>
                </td>
              </tr>
            )}
          </For>
        </tbody>
      </table>
    </main>
  );
}

render(() => <Table />, document.body);
