// The table in Preact: keyed rows, which are skipped unless they have changed.

/** @jsxImportSource preact */

import { Component, render } from "preact";
import { useCallback, useState } from "preact/hooks";
import { makeRows, swapped } from "./rows.js";

/** @import { Row } from "./rows.js" */

/** @typedef {(number: number) => void} Action */
/** @typedef {{ row: Row, selected: boolean, select: Action, remove: Action }} RowProperties */

/** @extends {Component<RowProperties>} */
class TableRow extends Component {
  /**
   * @override
   * @param {RowProperties} next
   */
  shouldComponentUpdate(next) {
    return next.row !== this.props.row || next.selected !== this.props.selected;
  }

  /** @override */
  render() {
    const { row, selected, select, remove } = this.props;
    return (
      <tr class={selected ? "selected" : undefined}>
        <td>{row.number}</td>
        <td>
          <a class="label" onClick={() => select(row.number)}>
            {row.label}
          </a>
        </td>
        <td>
          <a class="remove" onClick={() => remove(row.number)}>
            x
          </a>
        </td>
      </tr>
    );
  }
}

/** @type {(row: Row, index: number) => Row} */
const markTenth = (row, index) => (index % 10 === 0 ? { ...row, label: `${row.label} !!!` } : row);

function Table() {
  const [rows, setRows] = useState(/** @type {Row[]} */ ([]));
  const [selected, select] = useState(0);
  /** @type {Action} */
  const remove = useCallback(
    (number) => setRows((all) => all.filter((row) => row.number !== number)),
    [],
  );
  const actions = {
    create: () => setRows(makeRows(1000)),
    createMany: () => setRows(makeRows(10_000)),
    append: () => setRows(rows.concat(makeRows(1000))),
    update: () => setRows(rows.map(markTenth)),
    swap: () => setRows(swapped(rows)),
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
          {rows.map((row) => (
            <TableRow
              key={row.number}
              row={row}
              selected={row.number === selected}
              select={select}
              remove={remove}
            />
          ))}
        </tbody>
      </table>
    </main>
  );
}

render(<Table />, document.body);
