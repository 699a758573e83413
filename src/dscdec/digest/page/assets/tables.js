// Lets the tables sort and filter. They are whole without this.
"use strict";
for (const table of document.querySelectorAll("table.list")) {
  const body = table.tBodies[0];
  const heads = [...table.tHead.rows[0].cells];
  const rows = [...body.rows].map(row => {
    const cells = [...row.cells].map(cell => cell.textContent.trim());
    return { row, cells, text: cells.join(" ").toLowerCase() };
  });
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  const search = make("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter" });
  const rank = make("select", { ariaLabel: "Category" });
  const shown = make("output");
  rank.append(new Option("all categories", ""));
  for (const name of ["distress", "urgency", "safety", "routine"])
    if (body.querySelector("tr." + name))
      rank.append(new Option(name));
  rank.hidden = rank.length < 3;

  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    let count = 0;
    for (const { row, text } of rows) {
      row.hidden = !words.every(word => text.includes(word)) ||
                   (rank.value !== "" && row.className !== rank.value);
      count += !row.hidden;
    }
    shown.value = count === rows.length ? "" : `${count} of ${rows.length}`;
  };
  const filters = make("div", { className: "filters", oninput: filter });
  filters.append(search, rank, shown);
  table.parentNode.before(filters);

  // Empty cells go last, whichever way the rest run.
  const collator = new Intl.Collator("en", { numeric: true });
  const sort = (head, column) => {
    const numeric = head.classList.contains("number");
    const order = numeric ? (a, b) => parseFloat(a) - parseFloat(b) : collator.compare;
    const was = head.getAttribute("aria-sort");
    const sign = (was ? was === "ascending" : numeric) ? -1 : 1;
    heads.forEach(other => other.removeAttribute("aria-sort"));
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort(({ cells: { [column]: a } }, { cells: { [column]: b } }) =>
      a && b ? sign * order(a, b) : !a - !b);
    body.replaceChildren();
    body.append(...rows.map(({ row }) => row));
  };
  heads.forEach((head, column) => head.replaceChildren(
    make("button", { textContent: head.textContent.trim(), onclick: () => sort(head, column) })));
}
