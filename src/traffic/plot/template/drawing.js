// The boxes and the arrows.
/* exported Drawing */
"use strict";

const HEAD = 11; // the length of an arrow's head
const DIGIT = 8.4; // about the width of one, in bold

/**
 * @typedef {object} Actions
 * @property {(city: number) => void} moveArena
 * @property {(city: number) => void} openRest
 * @property {(city: number) => void} openRun
 * @property {(city: number) => void} close
 */

class Drawing {
  /**
   * @param {Tree} tree
   * @param {Figures} figures
   * @param {HTMLElement} canvas
   * @param {Actions} actions
   */
  constructor(tree, figures, canvas, actions) {
    this.tree = tree;
    this.figures = figures;
    this.canvas = canvas;
    this.actions = actions;
    this.svg = /** @type {SVGSVGElement} */ (canvas.querySelector("svg"));
    this.loads = element("div", "");
    this.loads.setAttribute("aria-hidden", "true");
    /** @type {Map<string, Sized>} Buttons by what they say, so that each is measured once. */
    this.known = new Map();
    /** @type {Map<number, Box>} */
    this.boxOf = new Map();
    /** @type {Box[]} */
    this.boxes = []; // parents before children
    /** @type {Map<number, number>} */
    this.straightFrom = new Map(); // by column: where the curves of its roads end
    this.width = this.height = 0;
    this.isOneSided = false;
  }

  /** For when the buttons' figures change. */
  forget() {
    this.known.clear();
  }

  /**
   * Finds where the boxes go, and the size of all.
   * @param {Place[]} places
   */
  arrange(places) {
    this.boxOf = new Map(places.map((place) => [place.city, this.cityBox(place)]));
    this.boxes = [];
    /** @type {Box[]} */
    const stack = [this.box(0)];
    for (let box = stack.pop(); box; box = stack.pop()) {
      this.boxes.push(box);
      if (!box.place) continue;
      box.children = box.place.children.map((child) => this.box(child.city));
      if (box.place.rest.branches) box.children.push(this.restBox(box.place));
      if (box.place.isOpened) box.children.push(this.closeBox(box.place.city));
      stack.push(...[...box.children].reverse());
    }
    this.height = placeRows(this.boxes, this.isOneSided);
    ({ width: this.width, straightFrom: this.straightFrom } = placeColumns(this.boxes));
  }

  /** @param {number} city */
  box(city) {
    return /** @type {Box} */ (this.boxOf.get(city));
  }

  /**
   * @param {string} key
   * @param {() => HTMLElement} make
   * @param {() => void} action
   */
  sized(key, make, action) {
    let found = this.known.get(key);
    if (!found) {
      const button = make();
      button.addEventListener("click", action);
      this.canvas.append(button);
      found = { button, width: button.offsetWidth, height: button.offsetHeight };
      button.remove();
      this.known.set(key, found);
    }
    return found;
  }

  /** @param {Place} place */
  cityBox(place) {
    const { city, first } = place;
    const { tree, figures, actions } = this;
    const id = tree.shortId(place);
    const make = () => this.cityButton(city, id);
    const button = this.sized(`city ${city} ${id}`, make, () => actions.moveArena(city));
    const box = newBox(button, place);
    const loads = [0, city].map((arena) => tree.loadOfRun(place, arena));
    box.loadWidth = DIGIT * Math.max(...loads.map((load) => figures.forTheEye(load).length + 1));
    box.loadWidth += HEAD;
    if (first !== city) {
      const makeRun = () => {
        const length = tree.depth[city] - tree.depth[tree.parent[first]] - 1;
        const { terms } = tree.data;
        const words = element("span", "", "via ", counted(length, terms.city, terms.cities));
        const fans = tree.below[first] - tree.below[city];
        return this.foldButton(words, length, fans, `the run to ${tree.called(city)}`);
      };
      box.run = this.sized(`run ${first} ${city}`, makeRun, () => actions.openRun(city));
    }
    return box;
  }

  /**
   * @param {number} city
   * @param {string} id
   */
  cityButton(city, id) {
    const { tree, figures } = this;
    const fans = tree.fans[city];
    const name = element("bdi", "name", tree.called(city, id));
    const button = element("button", "city", name, ...this.fansLabel(fans, 1));
    const tags = [...(city ? [] : ["best"]), ...(city === tree.data.root ? ["root"] : [])];
    button.classList.add(...tags);
    if (tags.length) button.append(element("span", "tag", tags.join(", ")));
    button.dataset.arena = tree.data.terms.arena;
    const own = tree.peaks ? tree.data.terms.city : figures.whole(fans) + figures.unit(fans);
    button.title = `${tree.called(city)}, ${own}`;
    const roles = tags.map((tag) => (tag === "root" ? ", the root" : ", the lowest congestion"));
    button.setAttribute("aria-label", button.title + roles.join(""));
    return button;
  }

  /**
   * None if it would say 0, or only repeat how many cities there are. Peaks have no sums.
   * @param {bigint} fans
   * @param {number} cities
   */
  fansLabel(fans, cities) {
    if (this.tree.peaks) return [];
    if (!fans || (this.tree.data.countsCities && fans === BigInt(cities))) return [];
    return [element("span", "fans", this.figures.of(fans), this.figures.unit(fans))];
  }

  /** @param {Place} place */
  restBox({ city, rest, children }) {
    const more = children.length ? "more " : "";
    const make = () => {
      const { terms } = this.tree.data;
      const words = counted(rest.cities, more + terms.city, more + terms.cities);
      const what = `the branches of ${this.tree.called(city)}`;
      return this.foldButton(words, rest.cities, rest.fans, what);
    };
    const key = `rest ${city} ${rest.cities} ${rest.fans}`;
    return newBox(this.sized(key, make, () => this.actions.openRest(city)), null);
  }

  /** @param {number} city */
  closeBox(city) {
    const make = () => {
      const button = element("button", "close", "Close");
      button.title = `Close what was opened beside ${this.tree.called(city)}`;
      button.setAttribute("aria-label", button.title);
      return button;
    };
    return newBox(this.sized(`close ${city}`, make, () => this.actions.close(city)), null);
  }

  /**
   * @param {HTMLElement} words
   * @param {number} cities
   * @param {bigint} fans
   * @param {string} what
   */
  foldButton(words, cities, fans, what) {
    const button = element("button", "fold", words, ...this.fansLabel(fans, cities));
    const whole = this.figures.whole(fans) + this.figures.unit(fans);
    button.title = `Open ${what}: ${words.textContent}${this.tree.peaks ? "" : `, ${whole}`}`;
    button.setAttribute("aria-label", button.title);
    return button;
  }

  /**
   * Puts the boxes where `arrange` said, with the loads of this arena.
   * @param {number} arena
   */
  draw(arena) {
    const { congestion } = this.tree.busiest(arena);
    const buttons = this.boxes.flatMap(({ run, button }) => (run ? [run.button, button] : button));
    this.canvas.replaceChildren(this.svg, this.loads, ...buttons);
    this.svg.replaceChildren();
    this.loads.replaceChildren();
    for (const above of this.boxes) {
      const isArena = above === this.box(arena);
      putAt(above.button, above.x, above.y);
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
    const leadsUp = this.tree.holds(box.place.city, arena);
    const load = this.tree.loadOfRun(box.place, arena);
    const kind = load === congestion ? " busiest" : "";
    const width = 1 + (5 * Number(load)) / (Number(congestion) || 1);
    const [tip, y, way] = leadsUp ? [start, above.y, -side] : [end, box.y, side];
    const base = tip - way * HEAD;
    const line = this.shape(`line${kind}`, leadsUp ? curve(base, end) : curve(start, base));
    line.setAttribute("stroke-width", String(width));
    const wing = 3.5 + width * 0.7;
    this.shape(`head${kind}`, `M${tip} ${y}L${base} ${y - wing}V${y + wing}Z`);

    const label = this.figures.of(load, `load${kind}`);
    const middle = (level + end - (side * HEAD) / 2) / 2;
    putAt(label, middle, box.y - (box.run ? box.run.height / 2 + 10 : 13));
    this.loads.append(label);
    if (box.run) putAt(box.run.button, middle, box.y);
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
