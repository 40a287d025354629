// The boxes and the arrows.
/* exported Drawing */
"use strict";

const HEAD = 11; // the length of an arrow's head
const DIGIT = 8.4; // about the width of one, in bold

/**
 * @typedef {object} Actions
 * @property {(city: number) => void} moveArena
 * @property {(city: number) => void} openRest
 * @property {(place: Place) => void} openRun
 */

class Drawing {
  /**
   * @param {Tree} tree
   * @param {HTMLElement} canvas
   * @param {Actions} actions
   */
  constructor(tree, canvas, actions) {
    this.tree = tree;
    this.canvas = canvas;
    this.actions = actions;
    this.svg = /** @type {SVGSVGElement} */ (canvas.querySelector("svg"));
    this.loads = element("div", "");
    this.loads.setAttribute("aria-hidden", "true");
    /** @type {Map<number, Box>} */
    this.boxOf = new Map();
    /** @type {Box[]} */
    this.boxes = []; // parents before children
    /** @type {Map<number, number>} */
    this.straightFrom = new Map(); // by column: where the curves of its roads end
    this.width = this.height = 0;
  }

  /** @param {bigint} count */
  spelled(count) {
    return inUnits(count, this.tree.data);
  }

  /**
   * A rounded sum has many digits. The status has them all, and a label has the first ones.
   * @param {bigint} count
   */
  brief(count) {
    const digits = this.spelled(count);
    const isLong = !this.tree.data.isWhole && /\.\d{7}/.test(digits);
    return isLong ? String(Number(Number(digits).toPrecision(7))) : digits;
  }

  /** @param {bigint} count */
  fansLabel(count) {
    const digits = this.brief(count);
    return element("span", "fans", figure(digits), digits === "1" ? " fan" : " fans");
  }

  /** @param {Place[]} places */
  layOut(places) {
    this.boxOf = new Map(places.map((place) => [place.city, this.cityBox(place)]));
    this.boxes = [];
    /** @type {Box[]} */
    const stack = [this.box(0)];
    for (let box = stack.pop(); box; box = stack.pop()) {
      this.boxes.push(box);
      if (!box.place) continue;
      box.children = box.place.children.map((child) => this.box(child.city));
      if (box.place.rest.branches) box.children.push(this.restBox(box.place));
      stack.push(...[...box.children].reverse());
    }
    const buttons = this.boxes.flatMap((box) => (box.run ? [box.run, box.button] : [box.button]));
    this.canvas.replaceChildren(this.svg, this.loads, ...buttons);
    for (const box of this.boxes) {
      box.width = box.button.offsetWidth;
      box.height = box.button.offsetHeight;
    }
    const loadWidth = DIGIT * (this.brief(this.tree.total).length + 1) + HEAD;
    this.height = placeRows(this.boxes);
    ({ width: this.width, straightFrom: this.straightFrom } = placeColumns(this.boxes, loadWidth));
    for (const box of this.boxes) putAt(box.button, box.x, box.y);
  }

  /** @param {number} city */
  box(city) {
    return /** @type {Box} */ (this.boxOf.get(city));
  }

  /** @param {Place} place */
  cityBox(place) {
    const { city, first } = place;
    const { data, fans, below, depth } = this.tree;
    const name = element("bdi", "name", (data.steps || data.names)[city]);
    const button = element("button", "city", name, this.fansLabel(fans[city]));
    if (city === data.root) {
      button.classList.add("root");
      button.append(element("span", "tag", "root"));
    }
    button.title = `${data.names[city]}, ${this.spelled(fans[city])} fans`;
    button.setAttribute("aria-label", button.title + (city === data.root ? ", the root" : ""));
    button.addEventListener("click", () => this.actions.moveArena(city));
    const box = newBox(button, place);
    if (first !== city) {
      const via = `via ${counted(depth[city] - depth[first], "city", "cities")}`;
      box.run = this.foldButton(via, below[first] - below[city], `the run to ${data.names[city]}`);
      box.run.addEventListener("click", () => this.actions.openRun(place));
    }
    return box;
  }

  /** @param {Place} place */
  restBox({ city, rest, children }) {
    const cities = counted(rest.cities, "city", "cities");
    const words = children.length ? cities.replace(" ", " more ") : cities;
    const what = `the branches of ${this.tree.data.names[city]}`;
    const button = this.foldButton(words, rest.fans, what);
    button.addEventListener("click", () => this.actions.openRest(city));
    return newBox(button, null);
  }

  /**
   * @param {string} words
   * @param {bigint} fans
   * @param {string} what
   */
  foldButton(words, fans, what) {
    const button = element("button", "fold", words, this.fansLabel(fans));
    button.title = `Open ${what}: ${words}, ${this.spelled(fans)} fans`;
    button.setAttribute("aria-label", button.title);
    return button;
  }

  /**
   * @param {number} arena
   * @param {bigint} congestion
   */
  paint(arena, congestion) {
    this.svg.replaceChildren();
    this.loads.replaceChildren();
    for (const above of this.boxes) {
      const isArena = above === this.box(arena);
      above.button.classList.toggle("arena", isArena);
      if (above.place) above.button.setAttribute("aria-pressed", String(isArena));
      for (const box of above.children) this.paintRoad(above, box, arena, congestion);
    }
  }

  /**
   * @param {Box} above
   * @param {Box} box
   * @param {number} arena
   * @param {bigint} congestion
   */
  paintRoad(above, box, arena, congestion) {
    const side = Math.sign(box.column);
    const start = above.x + (side * above.width) / 2;
    const end = box.x - (side * box.width) / 2;
    const level = this.straightFrom.get(box.column) || end;
    /** @type {(from: number, to: number) => string} */
    const curve = (from, to) => {
      const middle = (from + level) / 2;
      return `M${from} ${above.y}C${middle} ${above.y} ${middle} ${box.y} ${level} ${box.y}H${to}`;
    };
    if (!box.place) {
      this.shape("line folded", curve(start, end));
      return;
    }
    // Along a run, the load is largest at the end that is nearer to the arena.
    const leadsUp = this.tree.holds(box.place.city, arena);
    const load = this.tree.load(leadsUp ? box.place.city : box.place.first, arena);
    const kind = load === congestion ? " busiest" : "";
    const width = 1 + (5 * Number(load)) / (Number(congestion) || 1);
    const [tip, y, way] = leadsUp ? [start, above.y, -side] : [end, box.y, side];
    const base = tip - way * HEAD;
    const line = this.shape(`line${kind}`, leadsUp ? curve(base, end) : curve(start, base));
    line.setAttribute("stroke-width", String(width));
    const wing = 3.5 + width * 0.7;
    this.shape(`head${kind}`, `M${tip} ${y}L${base} ${y - wing}V${y + wing}Z`);

    const label = figure(this.brief(load), `load${kind}`);
    const middle = (level + end - (side * HEAD) / 2) / 2;
    putAt(label, middle, box.y - (box.run ? 28 : 13));
    this.loads.append(label);
    if (box.run) putAt(box.run, middle, box.y);
  }

  /**
   * @param {string} className
   * @param {string} outline
   */
  shape(className, outline) {
    const path = document.createElementNS(this.svg.namespaceURI, "path");
    path.setAttribute("class", className);
    path.setAttribute("d", outline);
    // The busiest road is drawn over the others.
    if (className.includes("busiest")) this.svg.append(path);
    else this.svg.prepend(path);
    return path;
  }
}

/**
 * @param {HTMLElement} what
 * @param {number} x
 * @param {number} y
 */
function putAt(what, x, y) {
  what.style.left = `${x}px`;
  what.style.top = `${y}px`;
}
