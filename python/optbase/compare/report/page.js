// Sorting and filtering of the table of instances.
"use strict";

const table = document.getElementById("instances");
const body = table.tBodies[0];
const headings = [...table.tHead.rows[1].cells];
const collator = new Intl.Collator(undefined, { numeric: true });

// A cell without a figure goes last in either direction.
function compareCells(first, second, isText, direction) {
  if (isText) return direction * collator.compare(first.textContent, second.textContent);
  const [a, b] = [first.dataset.value, second.dataset.value];
  if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
  return direction * (a - b);
}

function sortBy(heading, column) {
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  const isText = heading.classList.contains("text");
  for (const other of headings) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";
  const rows = [...body.rows];
  rows.sort((a, b) => compareCells(a.cells[column], b.cells[column], isText, direction));
  body.replaceChildren();
  for (const row of rows) body.append(row);
}

headings.forEach((heading, column) => {
  heading.addEventListener("click", () => sortBy(heading, column));
});

document.getElementById("filter").addEventListener("input", (event) => {
  const wanted = event.target.value.toLowerCase();
  for (const row of [...body.rows]) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});
