// Keeps the page up to date without losing the reader's place, and warns when it is not.
{
  const MINUTE_MS = 60000, STALE_MS = 15 * MINUTE_MS, IDLE_MS = 10000;
  const made = one("#made"), age = made.parentNode.appendChild(make("span"));
  const banner = make("div", { id: "banner" });
  const warning = banner.appendChild(make("p", { role: "alert" }));
  document.body.prepend(banner);

  function tellAge() {
    const ms = Date.now() - Date.parse(made.dateTime), minutes = Math.floor(ms / MINUTE_MS);
    const words = minutes < 120 ? `${minutes} min`
      : minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h` : `${Math.floor(minutes / 1440)} days`;
    age.textContent = minutes > 0 ? `, ${words} ago` : "";
    const stale = document.body.classList.toggle("stale", Math.abs(ms) > STALE_MS);
    const text = !stale ? ""
      : ms > 0 ? `This page is stale: it was made ${words} ago, and shows nothing since.`
      : "This page is dated in the future: a clock is wrong, and the page may be stale.";
    if (warning.textContent !== text)
      warning.textContent = text;
  }

  parts.folds = {
    save: () => all("details[open]").map(fold => fold.id),
    restore: ids => all("details").forEach(fold => fold.open = ids.includes(fold.id)),
  };

  // A reader who is down the page is told of an open case that is new or has changed its outcome,
  // and is told again after each reload until they have been to the top.
  const news = make("a", {
    href: "#top", textContent: "There is news of a distress.", onclick: () => news.remove(),
  });
  const statesOf = selector => all(selector).map(item => item.dataset.key + item.className);
  parts.news = {
    save: () => scrollY === 0 ? undefined
      : news.isConnected ? [] : statesOf("#cases > article, #more-open article"),
    restore(seen) {
      if (statesOf("#cases > article").some(state => !seen.includes(state)))
        banner.append(news);
    },
  };

  // What is above the reader may grow, so the place is that of whatever is in view. This part
  // comes last, since the others change the page's height.
  parts.place = {
    save() {
      const seen = document.elementFromPoint(40, innerHeight / 3)?.closest("[data-key], section");
      const selector = seen?.dataset.key ? `[data-key="${seen.dataset.key}"]` : "#" + seen?.id;
      return {
        y: scrollY, selector, top: seen?.getBoundingClientRect().top,
        focus: document.activeElement.matches("input, svg") && document.activeElement.id,
      };
    },
    restore({ y, selector, top, focus }) {
      const seen = y > 0 && one(selector);
      const isShown = seen && !seen.closest("details:not([open])");
      scrollTo(0, isShown ? scrollY + seen.getBoundingClientRect().top - top : y);
      if (focus)
        one("#" + focus)?.focus({ preventScroll: true });
    },
  };

  // Reloading while the server is down, or the file half written, would leave a page that never
  // reloads again. A page cannot read itself from a disk, so there it must take that risk.
  async function hasSuccessor() {
    if (location.protocol === "file:")
      return true;
    try {
      const options = { cache: "no-cache", signal: AbortSignal.timeout(MINUTE_MS) };
      const text = await (await fetch(location.href, options)).text();
      const stamp = text.match(/<time id=made datetime="(.*?)"/)?.[1];
      return stamp && stamp !== made.dateTime && text.trimEnd().endsWith("</html>");
    } catch {
      return false;
    }
  }

  let touchedMs = -Infinity;
  for (const type of ["pointerdown", "keydown", "wheel"])
    addEventListener(type, () => touchedMs = Date.now(), { capture: true, passive: true });

  // A reader who is busy puts the reload off, but only twice, since there may be news.
  let postponed = 0;
  async function refresh() {
    tellAge();
    if (!await hasSuccessor() || (Date.now() - touchedMs < IDLE_MS && postponed++ < 2))
      return;
    const saved = Object.entries(parts).map(([name, part]) => [name, part.save()]);
    history.scrollRestoration = "manual";
    history.replaceState(Object.fromEntries(saved), "", location.href.split("#")[0]);
    location.reload();
  }

  tellAge();
  setInterval(refresh, MINUTE_MS);
  // A phone stops the timer while it sleeps.
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  for (const [name, part] of Object.entries(parts))
    if (history.state?.[name] !== undefined)
      part.restore(history.state[name]);
  history.replaceState(null, "");
  addEventListener("pageshow", () => setTimeout(() => history.scrollRestoration = "auto"));
}
