// Lets the map pan and zoom, and gives it a graticule and a scale. It is whole without this.
"use strict";
{
  const DEGREE = 100, WORLD = 360 * DEGREE, POLE = 179.4 * DEGREE; // in the map's units
  const PIXEL_MIN = 0.005;
  const svg = document.getElementById("chart"), frame = svg.parentNode;
  const [left, top, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
  const view = {}; // its middle, and the size of a pixel

  const latitudeAt = y => Math.atan(Math.sinh(-y / DEGREE * Math.PI / 180)) * 180 / Math.PI;
  const yOf = lat => -Math.asinh(Math.tan(lat * Math.PI / 180)) * 180 / Math.PI * DEGREE;
  const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
  const add = (parent, tag, properties) =>
    parent.appendChild(Object.assign(document.createElement(tag), properties));
  const addShape = (parent, tag, attributes) => {
    const shape = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    Object.entries(attributes).forEach(pair => shape.setAttribute(...pair));
    return shape;
  };

  frame.classList.add("live");
  svg.setAttribute("tabindex", 0);
  const scale = add(frame, "div", { className: "scale" });
  const told = add(frame, "div", { className: "told" });

  function drawGraticule(west, north, east, south) {
    const graticule = document.getElementById("graticule");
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

  function show(x, y, pixel) {
    const box = svg.getBoundingClientRect(), middle = left + width / 2;
    if (box.width === 0)
      return;
    view.pixel = clamp(pixel, PIXEL_MIN, Math.max(WORLD / box.width, fittingPixel()));
    view.x = clamp(x, middle - WORLD / 2, middle + WORLD / 2);
    view.y = clamp(y, -POLE, POLE);
    const across = box.width * view.pixel, down = box.height * view.pixel;
    const west = view.x - across / 2, north = view.y - down / 2;
    svg.setAttribute("viewBox", [west, north, across, down].join(" "));
    svg.style.setProperty("--pixel", view.pixel);
    drawGraticule(west, north, west + across, north + down);
    drawScale();
  }

  function fittingPixel() {
    const box = svg.getBoundingClientRect();
    return Math.max(width / box.width, height / box.height);
  }

  const fit = () => show(left + width / 2, top + height / 2, fittingPixel());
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
    if (other)
      zoom((apart(event, other) + 1) / (apart(before, other) + 1), other);
    else
      pan(event.clientX - before.clientX, event.clientY - before.clientY);
  });
  for (const type of ["pointerup", "pointercancel"])
    addEventListener(type, event => pointers.delete(event.pointerId));
  svg.addEventListener("dragstart", event => event.preventDefault());

  // Until the map has been clicked, the wheel scrolls the page past it.
  svg.addEventListener("wheel", event => {
    if (!event.ctrlKey && !svg.contains(document.activeElement))
      return;
    event.preventDefault();
    zoom(2 ** -clamp(event.deltaY / (event.deltaMode ? 10 : 300), -1, 1), event);
  }, { passive: false });
  svg.addEventListener("dblclick", event => zoom(2, event));
  svg.addEventListener("keydown", event => {
    const act = {
      "+": () => zoom(2), "-": () => zoom(0.5), Home: fit,
      ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0),
      ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
    }[event.key];
    if (act && !event.ctrlKey) {
      event.preventDefault();
      act();
    }
  });

  // A finger cannot hover, so a tap shows a mark's title.
  const tell = mark => told.textContent = mark?.querySelector("title")?.textContent ?? "";
  svg.addEventListener("click", event => {
    if (dragged > 5)
      event.preventDefault();
    else
      tell(event.target.closest(".pin, .area"));
  });

  // A case's position leads to its pin.
  document.getElementById("cases").addEventListener("click", event => {
    const pin = event.target.hash && document.getElementById(event.target.hash.slice(1));
    if (!pin)
      return;
    event.preventDefault();
    const { e: x, f: y } = pin.firstChild.transform.baseVal[0].matrix;
    svg.append(pin);
    show(x, y, Math.min(view.pixel, 0.3));
    tell(pin);
    frame.scrollIntoView({ block: "nearest" });
  });

  fit();
  addEventListener("resize", () => show(view.x, view.y, view.pixel));
}
