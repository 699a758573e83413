// The page is whole without its scripts. This one has what the others share.
"use strict";
const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// Each part of the page that the reader can change has an entry here, with a function to `save`
// its state before a reload and one to `restore` it afterwards.
const parts = {};

// A link to something that is folded away unfolds it, and so does printing.
addEventListener("click", event => {
  const href = event.target.closest?.("a")?.getAttribute("href");
  const fold = href && !event.defaultPrevented && one(href)?.closest("details");
  if (fold)
    fold.open = true;
});
addEventListener("beforeprint", () => all("details").forEach(fold => fold.open = true));

// A finger cannot hover, so a chart spells out the title of the bar or the outage that is touched.
// Each row of them is one stop for the Tab key, and the arrow keys move along it.
for (const chart of all(".chart")) {
  const told = chart.appendChild(make("output"));
  for (const row of all(".bars, .lane", chart)) {
    const items = all(":scope > [title]", row);
    const makeStop = stop => items.forEach(item => item.tabIndex = item === stop ? 0 : -1);
    makeStop(items.at(-1));
    row.addEventListener("focusin", ({ target }) => {
      makeStop(target);
      told.value = target.title;
    });
    row.addEventListener("keydown", event => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (step && !event.altKey)
        items[items.indexOf(event.target) + step]?.focus();
    });
  }
}
