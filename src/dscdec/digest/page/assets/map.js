// Lets the map pan and zoom, keeps its badges apart, and gives it a graticule and a scale.
if (one("#chart")) {
  const DEGREE = 100, WORLD = 360 * DEGREE, POLE = 179.4 * DEGREE; // in the map's units
  const PIXEL_MIN = 0.005, PIXEL_CLOSE = 0.3; // the closest zoom, and that for one position
  const svg = one("#chart"), frame = svg.parentNode;
  const [left, top, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
  const view = {}; // its middle, the size of a pixel, and whether the reader has moved it

  const latitudeAt = y => Math.atan(Math.sinh(-y / DEGREE * Math.PI / 180)) * 180 / Math.PI;
  const yOf = lat => -Math.asinh(Math.tan(lat * Math.PI / 180)) * 180 / Math.PI * DEGREE;
  const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
  const numbersIn = text => text.match(/-?[\d.]+/g).map(Number);
  const wrapped = (x, middle) => x - WORLD * Math.round((x - middle) / WORLD);
  const placeOf = mark => {
    const [x, y] = numbersIn(mark.dataset.at ?? one("path", mark).getAttribute("d"));
    return [wrapped(x, left + width / 2), y];
  };
  const add = (parent, tag, properties) => parent.appendChild(make(tag, properties));
  const addShape = (parent, tag, attributes) => {
    const shape = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    Object.entries(attributes).forEach(pair => shape.setAttribute(...pair));
    return shape;
  };

  frame.classList.add("live");
  svg.setAttribute("tabindex", 0);
  const scale = add(frame, "div", { className: "scale" });
  const told = add(frame, "div", { className: "told", role: "status" });
  const ring = addShape(svg, "g", { class: "ring" });
  addShape(ring, "circle", { class: "pin", r: 10 });

  function drawGraticule(west, north, east, south) {
    const graticule = one("#graticule");
    const step = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800]
      .find(minutes => minutes / 60 * DEGREE > 90 * view.pixel) || 3600;
    const line = (d, x, y, minutes, sides) => {
      const size = Math.abs(minutes), rest = size % 60;
      addShape(graticule, "path", { d });
      const place = addShape(graticule, "g", { transform: `translate(${x} ${y})` });
      addShape(addShape(place, "g", { class: "pin" }), "text", { x: 4, y: -4 }).textContent =
        `${Math.floor(size / 60)}°${rest ? String(rest).padStart(2, "0") + "'" : ""}` +
        (size % 10800 ? sides[+(minutes < 0)] : "");
    };
    const multiples = (from, to) => {
      const first = Math.ceil(from * 60 / step), last = Math.floor(to * 60 / step);
      return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step);
    };
    graticule.replaceChildren();
    for (const minutes of multiples(west / DEGREE, east / DEGREE)) {
      const x = minutes / 60 * DEGREE;
      line(`M${x} ${north}V${south}`, x, south, (minutes + 54000) % 21600 - 10800, "EW");
    }
    for (const minutes of multiples(latitudeAt(south), latitudeAt(north))) {
      const y = yOf(minutes / 60);
      if (south - y > 16 * view.pixel)
        line(`M${west} ${y}H${east}`, west, y, minutes, "NS");
    }
  }

  // True at the middle latitude of the view.
  function drawScale() {
    const milesAPixel = view.pixel / DEGREE * 60 * Math.cos(latitudeAt(view.y) * Math.PI / 180);
    const power = 10 ** Math.floor(Math.log10(130 * milesAPixel));
    const miles = [5, 2, 1].find(digit => digit * power <= 130 * milesAPixel) * power;
    scale.style.width = miles / milesAPixel + "px";
    scale.textContent = +miles.toPrecision(1) + " NM";
  }

  // Each badge takes the nearest spot that covers neither another badge nor a badge's position.
  // The gravest cases choose first. A badge that finds no room is hidden, and its dot remains.
  const badges = all(".badge", svg).map(mark =>
    ({ mark, at: placeOf(mark), across: +one("rect", mark).getAttribute("width") }));
  const STEPS = [0, 25, -25, 50, -50, 75, -75, 100, -100]; // in pixels
  const SPOTS = STEPS.flatMap(dx => STEPS.map(up => [dx, -up])).slice(1)
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  function placeBadges() {
    const taken = badges.map(({ at }) => [at[0] / view.pixel, at[1] / view.pixel, 8, 8]);
    let stems = "";
    badges.forEach(({ mark, at, across }, i) => {
      const [x, y] = taken[i];
      const spot = SPOTS.find(([dx, dy]) => taken.every(([u, v, w, h]) =>
        Math.abs(x + dx - u) > (across + w) / 2 || Math.abs(y + dy - v) > (22 + h) / 2));
      const [dx, dy] = (spot ?? SPOTS[0]).map(pixels => pixels * view.pixel);
      mark.classList.toggle("crowded", !spot);
      one("g", mark).setAttribute("transform", `translate(${at[0] + dx} ${at[1] + dy})`);
      if (spot) {
        taken.push([x + spot[0], y + spot[1], across + 2, 24]);
        stems += `M${at}l${dx} ${dy}`;
      }
    });
    one("#stems").setAttribute("d", stems);
  }

  // Widens a view, if need be, until it has a coast in it. An islet too small to see is no coast.
  const outlines = one("#land").getAttribute("d").split("M").slice(1).map(numbersIn);
  function pixelWithCoast(x, y, pixel) {
    const box = svg.getBoundingClientRect();
    let best = Infinity;
    for (const steps of outlines) {
      let u = 0, v = 0, nearest = Infinity, size = 0;
      for (let i = 0; i < steps.length; i += 2) {
        u += steps[i];
        v += steps[i + 1];
        const east = wrapped(u, x) - x;
        const needed = Math.max(Math.abs(east) / box.width, Math.abs(v - y) / box.height) / 0.38;
        nearest = Math.min(nearest, needed);
        size = Math.max(size, Math.abs(u - steps[0]), Math.abs(v - steps[1]));
      }
      if (size > 20 * Math.max(nearest, pixel))
        best = Math.min(best, nearest);
    }
    return Math.max(pixel, best < Infinity ? best : 0);
  }

  function show(x, y, pixel) {
    const box = svg.getBoundingClientRect(), middle = left + width / 2;
    if (box.width === 0)
      return;
    const before = view.pixel;
    view.pixel = clamp(pixel, PIXEL_MIN, Math.max(WORLD / box.width, fittingPixel()));
    view.x = clamp(x, middle - WORLD / 2, middle + WORLD / 2);
    view.y = clamp(y, -POLE, POLE);
    const across = box.width * view.pixel, down = box.height * view.pixel;
    const west = view.x - across / 2, north = view.y - down / 2;
    svg.setAttribute("viewBox", [west, north, across, down].join(" "));
    drawGraticule(west, north, west + across, north + down);
    drawScale();
    all(".pin", svg).forEach(pin => pin.style.transform = `scale(${view.pixel})`);
    if (view.pixel !== before)
      placeBadges();
    view.moved = true;
  }

  function fittingPixel() {
    const box = svg.getBoundingClientRect();
    return Math.max(width / box.width, height / box.height);
  }

  function fit() {
    const x = left + width / 2, y = top + height / 2;
    show(x, y, pixelWithCoast(x, y, fittingPixel()));
    view.moved = false;
  }

  const pan = (dx, dy) => show(view.x - dx * view.pixel, view.y - dy * view.pixel, view.pixel);

  // What is under the pointer stays there.
  function zoom(factor, pointer) {
    const box = svg.getBoundingClientRect(), before = view.pixel;
    show(view.x, view.y, before / factor);
    const shift = before / view.pixel - 1;
    if (pointer)
      pan(shift * (box.left + box.width / 2 - pointer.clientX),
          shift * (box.top + box.height / 2 - pointer.clientY));
  }

  const buttons = add(frame, "div", { className: "zoom" });
  for (const [textContent, title, onclick] of [
    ["+", "Zoom in", () => zoom(2)], ["−", "Zoom out", () => zoom(0.5)], ["Fit", "Show all", fit],
  ])
    add(buttons, "button", { textContent, title, onclick });

  // One pointer drags, and two pinch.
  const pointers = new Map();
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  let dragged = 0;
  svg.addEventListener("pointerdown", event => {
    pointers.set(event.pointerId, event);
    dragged = 0;
  });
  addEventListener("pointermove", event => {
    const before = pointers.get(event.pointerId);
    if (!before)
      return;
    pointers.set(event.pointerId, event);
    dragged += apart(event, before);
    const other = [...pointers.values()].find(pointer => pointer !== event);
    const scrollsPage = event.pointerType === "touch" && !frame.classList.contains("in-use");
    if (other)
      zoom((apart(event, other) + 1) / (apart(before, other) + 1), other);
    else
      pan(event.clientX - before.clientX, scrollsPage ? 0 : event.clientY - before.clientY);
  });
  for (const type of ["pointerup", "pointercancel"])
    addEventListener(type, event => pointers.delete(event.pointerId));
  svg.addEventListener("dragstart", event => event.preventDefault());

  // Until the map is in use, the wheel and a vertical drag scroll the page past it.
  for (const type of ["click", "focusin"])
    addEventListener(type, ({ target }) => frame.classList.toggle("in-use",
      frame.contains(target) || !!target.closest?.('a[data-at]')));
  svg.addEventListener("wheel", event => {
    if (!event.ctrlKey && !frame.classList.contains("in-use"))
      return;
    event.preventDefault();
    zoom(2 ** -clamp(event.deltaY / (event.deltaMode ? 10 : 300), -1, 1), event);
  }, { passive: false });
  svg.addEventListener("dblclick", event => zoom(2, event));
  svg.addEventListener("keydown", event => {
    const act = {
      "+": () => zoom(2), "-": () => zoom(0.5), Home: fit, Escape: () => tell(null),
      ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0),
      ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
    }[event.key];
    if (act && !event.ctrlKey && !event.altKey && !event.metaKey) {
      event.preventDefault();
      act();
    }
  });

  // A finger cannot hover, so the chosen mark is spelt out, with links to the rest. A mark is a
  // shape on the map, or the position in a case's article.
  function tell(mark) {
    told.replaceChildren();
    ring.classList.toggle("shown", !!mark);
    if (!mark)
      return;
    ring.setAttribute("transform", `translate(${placeOf(mark)})`);
    told.classList.toggle("low", placeOf(mark)[1] < view.y - view.pixel);
    const article =
      mark.matches(".badge") ? one(mark.getAttribute("href")) : mark.closest("article");
    const text = selector => one(selector, article ?? mark).textContent;
    told.append(!article ? text("title")
      : `Case ${text("b")}, ${text("em")}. ${text("span")}, ${text(".who")}. ${text("a")}`);
    const links = add(told, "p"), words = article ? "case " + text("b") : mark.dataset.find;
    if (words)
      add(links, "a", { href: "#calls", textContent: "Show the calls" }).dataset.find = words;
    if (article)
      add(links, "a", { href: "#" + article.id, textContent: "Show the case" });
  }

  // A dot is smaller than a finger, so the nearest mark within reach is taken.
  function markAt({ target, clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
    let nearest = target.closest("a"), reach = 16 * view.pixel;
    if (nearest?.matches(".badge"))
      return nearest;
    for (const mark of all("#cases [data-at], #chart .own, #chart .station")) {
      const [u, v] = placeOf(mark), distance = Math.hypot(u - x, v - y);
      if (distance < reach)
        [nearest, reach] = [mark, distance];
    }
    return nearest;
  }

  svg.addEventListener("click", event => {
    event.preventDefault();
    if (event.detail === 0) { // by the Enter key
      tell(event.target.closest("a"));
      one("a", told)?.focus();
    } else if (dragged <= 10) {
      tell(markAt(event));
    }
  });

  // A mark that is reached by the Tab key comes into the middle, if it is near the edge or beyond.
  frame.addEventListener("focusin", ({ target }) => {
    if (!target.matches("svg a") || pointers.size > 0 || !target.matches(":focus-visible"))
      return;
    const [x, y] = placeOf(target), box = svg.getBoundingClientRect();
    const offCentre = Math.max(Math.abs(x - view.x) / box.width, Math.abs(y - view.y) / box.height);
    if (offCentre > 0.3 * view.pixel)
      show(x, y, view.pixel);
    tell(target);
    frame.scrollIntoView({ block: "nearest" });
  });

  // A case's position leads to its mark.
  one("#cases").addEventListener("click", event => {
    const mark = event.target.closest("[data-at]");
    if (!mark)
      return;
    event.preventDefault();
    const [x, y] = placeOf(mark);
    show(x, y, pixelWithCoast(x, y, Math.min(view.pixel, PIXEL_CLOSE)));
    tell(mark);
    svg.focus({ preventScroll: true });
    frame.scrollIntoView({ block: "nearest" });
  });

  // A map that the reader has not moved is fitted afresh, so that a new position is in view.
  parts.map = {
    save: () => view,
    restore({ x, y, pixel, moved }) {
      if (moved)
        show(wrapped(x, view.x), y, pixel);
    },
  };
  fit();
  addEventListener("resize", () => view.moved ? show(view.x, view.y, view.pixel) : fit());
}
