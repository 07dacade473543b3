"use strict";

// Cells with no figure stay at the bottom, whichever way a column is sorted.
function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const cell = (row) => row.cells[heading.cellIndex];
  const isNumeric = [...body.rows].some((row) => "value" in cell(row).dataset);
  const was = heading.getAttribute("aria-sort");
  const sign = (was ? was === "descending" : !isNumeric) ? 1 : -1;
  const compare = (a, b) => {
    if (!isNumeric) return sign * a.textContent.localeCompare(b.textContent);
    const [x, y] = [Number(a.dataset.value), Number(b.dataset.value)];
    return isNaN(x) - isNaN(y) || sign * (x - y) || 0;
  };
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  body.append(...[...body.rows].sort((a, b) => compare(cell(a), cell(b))));
}

function filter(form) {
  const { impl, kind, text } = form.elements;
  const examples = [...form.parentNode.querySelectorAll("article")];
  for (const example of examples) {
    const outputs = [...example.querySelectorAll("dd")].map((each) => each.textContent.toLowerCase());
    example.hidden = !(
      (!impl.value || example.dataset.impls.split(" ").includes(impl.value)) &&
      (!kind.value || example.dataset.kind === kind.value) &&
      outputs.some((output) => output.includes(text.value.toLowerCase()))
    );
  }
  form.querySelector("output").value = `${examples.filter((each) => !each.hidden).length} of ${examples.length}`;
}

for (const heading of document.querySelectorAll(".sortable th")) heading.addEventListener("click", () => sortBy(heading));
for (const form of document.querySelectorAll(".browser form")) {
  form.addEventListener("input", () => filter(form));
  form.addEventListener("submit", (event) => event.preventDefault());
}
