// The page's controls, and what it says.
"use strict";

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

class Page {
  /** @param {Data} data */
  constructor(data) {
    this.tree = new Tree(data);
    this.least = this.tree.busiest(0).congestion;
    this.arena = data.arena;
    this.folding = new Folding(this.tree);
    this.drawing = new Drawing(this.tree, part("canvas"), {
      moveArena: (city) => this.moveArena(city),
      openRest: (city) => this.open(city, () => this.folding.openRest(city)),
      openRun: (place) => this.open(place.city, () => this.folding.openRun(place)),
    });
    this.viewport = new Viewport(part("viewport"), part("room"), part("canvas"));
    /** @type {number[]} */
    this.matches = [];
    this.match = 0;

    [...data.shown, data.arena].forEach((city) => this.folding.show(city));
    this.sayLimit();
    this.layOut();
    this.viewport.start(this.drawing.box(this.arena));
    this.listen();
  }

  listen() {
    const search = /** @type {HTMLInputElement} */ (part("search"));
    search.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault(); // or else it would also press the city that gets the focus
      this.matches = this.tree.find(search.value);
      this.goToMatch(0);
    });
    part("next").addEventListener("click", () => {
      this.goToMatch((this.match + 1) % this.matches.length);
      part("next").focus();
    });
    part("best").addEventListener("click", () => {
      this.moveArena(0);
      const box = this.drawing.box(0);
      if (!this.viewport.isInView(box)) this.viewport.bringIntoView(box);
    });
    part("zoom-in").addEventListener("click", () => this.viewport.zoom(1.25));
    part("zoom-out").addEventListener("click", () => this.viewport.zoom(0.8));
    part("fit").addEventListener("click", () => this.viewport.fit());
    addEventListener("resize", () => this.viewport.zoom(1));
  }

  layOut() {
    for (const { city, first } of this.folding.places()) {
      if (first === this.tree.parent[city]) this.folding.show(first); // a fold would be no smaller
    }
    this.drawing.layOut(this.folding.places());
    this.viewport.size = this.drawing;
    part("key-fold").hidden = this.folding.shown.size === this.tree.cities[0];
    this.moveArena(this.arena);
  }

  /**
   * Opens a fold. The city beside it stays where it is on the screen.
   * @param {number} city
   * @param {() => number | undefined} unfold gives the first city that it shows
   */
  open(city, unfold) {
    const at = this.viewport.inFrame(this.drawing.box(city));
    const first = unfold();
    if (first === undefined) {
      part("found").textContent = "Those cities are too light to be on this page.";
      return;
    }
    this.layOut();
    this.viewport.put(this.drawing.box(city), Math.min(this.viewport.scale, 1), at);
    const box = this.drawing.box(first);
    if (!this.viewport.isInView(box)) this.viewport.put(box);
    box.button.focus({ preventScroll: true });
  }

  /** @param {number} index */
  goToMatch(index) {
    const count = this.matches.length;
    this.match = index;
    part("next").hidden = count < 2;
    if (!count) {
      part("found").textContent = "No city on this page has that name.";
      return;
    }
    const city = this.matches[index];
    const which = count > 1 ? `${index + 1} of ${counted(count, "match", "matches")}: ` : "";
    part("found").replaceChildren(which, this.name(city));
    this.folding.show(city);
    this.layOut();
    const box = this.drawing.box(city);
    this.viewport.bringIntoView(box);
    box.button.classList.add("match");
    box.button.focus({ preventScroll: true });
  }

  /** @param {number} city */
  moveArena(city) {
    this.arena = city;
    const { congestion, city: lower } = this.tree.busiest(city);
    this.drawing.paint(city, congestion);

    const number = (/** @type {bigint} */ count) => figure(this.drawing.spelled(count));
    const result = element("p", "", "Arena in city ", element("b", "", this.name(city)));
    result.append(": congestion ", element("b", "congestion", number(congestion)));
    result.append(" of ", number(this.tree.total), " fans. ");
    const details = element("p", "");
    if (congestion === this.least) {
      const ties = this.tree.data.ties - 1;
      details.append(element("b", "is-best", "This is the best that is possible. "));
      if (ties) details.append(`It ties with ${counted(ties, "other city", "other cities")}. `);
    } else {
      details.append("The best that is possible is ", element("b", "", number(this.least)));
      details.append(", in city ", this.name(0), ". ");
    }
    if (lower) {
      const ends = [this.tree.parent[lower], lower];
      const [from, to] = this.tree.holds(lower, city) ? ends.reverse() : ends;
      details.append("The busiest road leads from ", this.name(from), " to ", this.name(to), ".");
    }
    part("status").replaceChildren(result, details);
  }

  /** @param {number} city */
  name(city) {
    return element("bdi", "", this.tree.data.names[city]);
  }

  sayLimit() {
    const [kept, all] = [this.tree.count, this.tree.cities[0]];
    part("limit").hidden = kept === all;
    if (kept === all) return;
    part("limit").textContent =
      `This page keeps the ${kept.toLocaleString("en")} heaviest of ` +
      `${counted(all, "city", "cities")}. The fans of the others count in every load.`;
  }
}

new Page(JSON.parse(part("data").textContent || ""));
