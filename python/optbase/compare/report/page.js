// Sorting and filtering of the table of instances, which has a <tbody> for each.
"use strict";

const table = document.getElementById("instances");
const headings = [...table.tHead.rows[0].cells];
const [filter, difference, config] = ["filter", "difference", "config"].map((id) =>
  document.getElementById(id),
);
const collator = new Intl.Collator(undefined, { numeric: true });
const instances = [...table.tBodies].map((body) => {
  const cells = [...body.querySelectorAll("th, td.text")];
  return { body, text: cells.map((cell) => cell.textContent.toLowerCase()).join(" ") };
});

// The name, or what the chosen configuration has in the column; undefined if it has nothing.
function sortKey(body, column) {
  if (column === 0) return body.rows[0].textContent;
  const cell = body.querySelector(`[data-config="${config.selectedIndex}"]`)?.cells[column];
  return cell?.classList.contains("text") ? cell.textContent : cell?.dataset.value;
}

function sort() {
  const column = headings.findIndex((heading) => heading.ariaSort);
  if (column < 0) return;
  const direction = headings[column].ariaSort === "ascending" ? 1 : -1;
  const order = headings[column].classList.contains("text") ? collator.compare : (a, b) => a - b;
  const keyed = instances.map(({ body }) => [sortKey(body, column), body]);
  keyed.sort(([a], [b]) => {
    if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
    return direction * order(a, b);
  });
  table.replaceChildren(table.tHead);
  for (const [, body] of keyed) table.append(body);
}

function applyFilters() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const { body, text } of instances) {
    const differs = body.dataset.differences.includes(difference.value);
    body.hidden = !(differs && words.every((word) => text.includes(word)));
  }
}

for (const heading of headings) {
  heading.addEventListener("click", () => {
    const next = heading.ariaSort === "ascending" ? "descending" : "ascending";
    for (const other of headings) other.ariaSort = other === heading ? next : null;
    sort();
  });
}
config.addEventListener("change", sort);
filter.addEventListener("input", applyFilters);
difference.addEventListener("change", applyFilters);
// After Back a browser refills the controls, as late as this event and with none of their own.
window.addEventListener("pageshow", () => setTimeout(applyFilters));
