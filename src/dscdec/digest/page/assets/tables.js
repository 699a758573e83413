// Lets the tables sort and filter, and lets a link with `data-find` pick out its calls.
for (const table of all("table.list")) {
  const body = table.tBodies[0], box = table.parentNode;
  const heads = [...table.tHead.rows[0].cells];
  const rows = [...body.rows].map(row => {
    const cells = [...row.cells].map(cell => cell.textContent.trim());
    return { row, cells, text: cells.join(" ").toLowerCase() };
  });

  const search = make("input", {
    type: "search", id: table.id + "-filter", placeholder: "Filter", ariaLabel: "Filter",
  });
  const rank = make("select", { ariaLabel: "Category" });
  const shown = make("output");
  const clear = make("button", { textContent: "Show all", hidden: true, onclick: () => find("") });
  rank.append(new Option("all categories", ""));
  for (const name of ["distress", "urgency", "safety", "routine"])
    if (one("tr." + name, body))
      rank.append(new Option(name));
  rank.hidden = rank.length < 3;

  // Thousands of rows take seconds to lay out, so they are added as the reader scrolls to them.
  const BATCH = 300;
  let matching = rows;
  const extend = (count = BATCH) => body.append(
    ...matching.slice(body.rows.length, body.rows.length + count).map(({ row }) => row));
  box.addEventListener("scroll", () => {
    if (box.scrollTop + 3 * box.clientHeight > box.scrollHeight)
      extend();
  });
  addEventListener("beforeprint", () => extend(rows.length));
  body.replaceChildren();
  extend();
  box.classList.add("live");

  // "case 3" asks for the calls of that case. Any other words must all be in a row.
  const caseAskedFor = () => search.value.match(/^case (\d+)$/i)?.[1];
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/), number = caseAskedFor();
    matching = rows.filter(({ row, text }) =>
      (number ? row.dataset.case === number : words.every(word => text.includes(word))) &&
      (rank.value === "" || row.className === rank.value));
    clear.hidden = search.value + rank.value === "";
    shown.value = clear.hidden ? "" : `${matching.length} of ${rows.length}`;
    body.replaceChildren();
    extend();
    box.scrollTop = 0;
  };
  const find = (words, category = "") => {
    search.value = words;
    rank.value = category;
    filter();
  };
  const filters = make("div", { className: "filters", oninput: filter });
  filters.append(search, rank, shown, clear);
  box.before(filters);

  // Empty cells go last, whichever way the rest run.
  const collator = new Intl.Collator("en", { numeric: true });
  const isNumeric = column => heads[column].classList.contains("number");
  let sorted = null;
  const sort = (column, sign) => {
    const order = isNumeric(column) ? (a, b) => parseFloat(a) - parseFloat(b) : collator.compare;
    sorted = [column, sign];
    heads.forEach(head => head.removeAttribute("aria-sort"));
    heads[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort(({ cells: { [column]: a } }, { cells: { [column]: b } }) =>
      a && b ? sign * order(a, b) : !a - !b);
    filter();
  };
  heads.forEach((head, column) => head.replaceChildren(make("button", {
    textContent: head.textContent.trim(),
    onclick: () => sort(column, sorted?.[0] === column ? -sorted[1] : isNumeric(column) ? -1 : 1),
  })));

  if (table.id === "call-table") {
    addEventListener("click", event => {
      const link = !event.defaultPrevented && event.target.closest?.("[data-find]");
      if (link)
        find(link.dataset.find);
    });
  }

  // New calls push the rows down, so the place is that of a row, which its first cell identifies.
  // Cases are numbered afresh when old ones leave the watch, so a case is known by its key.
  parts[table.id] = {
    save() {
      const top = box.scrollTop > 0 && matching.find(({ row }) => row.offsetTop >= box.scrollTop);
      return {
        words: search.value, category: rank.value, sorted,
        caseKey: one("#case-" + caseAskedFor())?.dataset.key,
        top: top && [top.cells[0], top.row.offsetTop - box.scrollTop],
      };
    },
    restore({ words, category, sorted, caseKey, top }) {
      if (sorted && heads[sorted[0]])
        sort(...sorted);
      if (caseKey)
        words = one(`[data-key="${caseKey}"]`)?.id.replace("-", " ") ?? "";
      find(words, category);
      const index = top ? matching.findIndex(({ cells }) => cells[0] === top[0]) : -1;
      if (index >= 0) {
        extend(index);
        box.scrollTop = matching[index].row.offsetTop - top[1];
      }
    },
  };
}
