// The table in plain DOM code, which makes only the changes that each action needs.

import { makeRows, swapped } from "./rows.js";

const main = document.body.appendChild(document.createElement("main"));
const table = document.createElement("table");
const body = table.createTBody();
const blank = document.createElement("tr");
blank.innerHTML = '<td> </td><td><a class="label"> </a></td><td><a class="remove">x</a></td>';

/** @type {{ element: HTMLElement, label: Text }[]} */
let rows = [];
/** @type {Element | null} */
let selected = null;

/** @param {number} count */
function append(count) {
  for (const row of makeRows(count)) {
    const element = /** @type {HTMLElement} */ (blank.cloneNode(true));
    const cell = element.firstChild;
    const label = /** @type {Text} */ (cell?.nextSibling?.firstChild?.firstChild);
    const number = /** @type {Text} */ (cell?.firstChild);
    number.data = `${row.number}`;
    label.data = row.label;
    rows.push({ element, label });
    body.appendChild(element);
  }
}

/** @param {number} count */
function replace(count) {
  body.textContent = "";
  rows = [];
  append(count);
}

function update() {
  for (let index = 0; index < rows.length; index += 10) rows[index].label.data += " !!!";
}

function swap() {
  const after = rows[998].element.nextSibling;
  body.insertBefore(rows[998].element, rows[1].element);
  body.insertBefore(rows[1].element, after);
  rows = swapped(rows);
}

const actions = {
  create: () => replace(1000),
  createMany: () => replace(10_000),
  append: () => append(1000),
  update,
  swap,
  clear: () => replace(0),
};
for (const [name, act] of Object.entries(actions)) {
  const button = main.appendChild(document.createElement("button"));
  button.name = button.textContent = name;
  button.addEventListener("click", act);
}
main.appendChild(table);

body.addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target);
  const element = link.closest("tr");
  if (link.className === "remove") {
    rows = rows.filter((row) => row.element !== element);
    element?.remove();
  } else if (link.className === "label") {
    selected?.removeAttribute("class");
    selected = element;
    selected?.setAttribute("class", "selected");
  }
});
