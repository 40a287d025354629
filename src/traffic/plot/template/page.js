// The page's controls.
"use strict";

const TOO_FEW_TO_FOLD = 5; // cities

class Page {
  /** @param {Data} data */
  constructor(data) {
    this.tree = new Tree(data);
    this.figures = new Figures(data);
    this.arena = data.arena;
    this.folding = new Folding(this.tree);
    /** @type {Drawing} */
    this.drawing = new Drawing(this.tree, this.figures, part("canvas"), {
      moveArena: (city) => this.moveArena(city),
      openRest: (city) => this.open(city, () => this.folding.openRest(this.place(city))),
      openRun: (city) => this.open(city, () => this.folding.openRun(this.place(city))),
      close: (city) => this.close(city),
    });
    this.viewport = new Viewport(part("viewport"), part("room"), part("canvas"));
    /** @type {number[]} */
    this.matches = [];
    this.match = 0;
    this.isUntouched = true; // so it is fitted again to each new size of the window

    if (data.unit) {
      document.querySelectorAll(".of-fans").forEach((each) => each.remove());
      document.querySelectorAll(".unit").forEach((each) => each.replaceChildren(data.unit));
    }
    document.querySelectorAll(data.peaks ? ".of-sums" : ".of-peaks").forEach((x) => x.remove());
    part("key-fold").hidden = this.tree.cities[0] <= TOO_FEW_TO_FOLD;
    part("digits").hidden = !data.isRounded;
    sayLimit(this.tree);
    sayStatus(this.tree, this.figures, this.arena);
    this.onResize();
    new ResizeObserver(() => this.onResize()).observe(part("viewport"));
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
    part("digits").addEventListener("change", () => {
      this.figures.showsAll = !this.figures.showsAll;
      sayStatus(this.tree, this.figures, this.arena);
      this.drawing.forget();
      this.fit();
    });
    part("zoom-in").addEventListener("click", () => this.viewport.zoom(1.25));
    part("zoom-out").addEventListener("click", () => this.viewport.zoom(0.8));
    part("fit").addEventListener("click", () => this.fit());
    part("canvas").addEventListener("keydown", (event) => this.onKey(event));
    for (const kind of ["click", "pointerdown", "keydown", "wheel"]) {
      addEventListener(kind, () => (this.isUntouched = false), { capture: true, passive: true });
    }
  }

  /** In a hidden frame it has no size, and nothing can be measured. */
  onResize() {
    if (!this.viewport.hasNewSize()) return;
    if (this.isUntouched || !this.drawing.boxes.length) this.fit();
    else this.viewport.zoom(1);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const { boxes } = this.drawing;
    const box = boxes.find(({ button, run }) => {
      return event.target === button || (run && event.target === run.button);
    });
    if (!box || !event.key.startsWith("Arrow") || event.altKey || event.metaKey) return;
    event.preventDefault();
    const next = neighbourOf(boxes, box, event.key);
    if (next) this.focus(next);
  }

  /**
   * Folds the tree until all of it can be read in the window. A deep tree is short of width, so
   * it shows more if its branches all go to one side, where they use the height.
   */
  fit() {
    const onTwoSides = this.foldToFit(false);
    const isWhole = onTwoSides === this.tree.count;
    if (!isWhole && this.foldToFit(true) <= onTwoSides) this.foldToFit(false);
    this.layOut();
    this.viewport.fit();
  }

  /**
   * Returns how many cities are shown, or 0 if even the pinned ones do not fit.
   * @param {boolean} isOneSided
   */
  foldToFit(isOneSided) {
    const fits = (/** @type {Place[]} */ places) => {
      this.drawing.arrange(places);
      return this.viewport.canShow(this.drawing);
    };
    this.drawing.isOneSided = isOneSided;
    this.folding.startWith(this.pinned(), fits);
    return fits(this.folding.places) ? this.folding.places.length : 0;
  }

  /** The best city is always shown too. */
  pinned() {
    const { city } = this.tree.busiest(this.arena);
    const cities = [this.arena, city, this.tree.parent[city]];
    return cities.filter((each) => !this.tree.standIns.has(each));
  }

  /** @param {number} city */
  place(city) {
    return /** @type {Place} */ (this.drawing.box(city).place);
  }

  layOut() {
    this.drawing.arrange(this.folding.places);
    this.drawing.draw(this.arena);
    this.viewport.size = this.drawing;
  }

  /**
   * Changes the folds. The city stays where it is on the screen.
   * @template Result
   * @param {number} city
   * @param {() => Result} change
   */
  refoldAround(city, change) {
    const at = this.viewport.inFrame(this.drawing.box(city));
    const result = change();
    if (!this.folding.has(city)) this.folding.show(city);
    this.layOut();
    this.viewport.put(this.drawing.box(city), this.viewport.scale, at);
    return result;
  }

  /**
   * @param {number} city
   * @param {() => number | undefined} unfold gives the first city that it shows
   */
  open(city, unfold) {
    const first = this.refoldAround(city, unfold);
    const { cities } = this.tree.data.terms;
    const isThere = first !== undefined;
    part("found").textContent = isThere ? "" : `Those ${cities} are too light to be on this page.`;
    this.focus(this.drawing.box(isThere ? first : city));
  }

  /** @param {number} city */
  close(city) {
    this.refoldAround(city, () => this.folding.close(city));
    this.focus(this.drawing.box(city));
  }

  /** @param {Box} box */
  focus(box) {
    if (!this.viewport.isInView(box)) this.viewport.put(box);
    box.button.focus({ preventScroll: true });
  }

  /** @param {number} index */
  goToMatch(index) {
    const count = this.matches.length;
    this.match = index;
    part("next").hidden = count < 2;
    document.querySelectorAll(".match").forEach((each) => each.classList.remove("match"));
    if (!count) {
      part("found").textContent = `No ${this.tree.data.terms.city} on this page has that name.`;
      return;
    }
    const city = this.matches[index];
    const which = count > 1 ? [`${index + 1} of `, counted(count, "match", "matches"), ": "] : [];
    part("found").replaceChildren(...which, nameOf(this.tree, city));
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
    sayStatus(this.tree, this.figures, city);
    const focused = document.activeElement;
    this.refoldAround(city, () => this.folding.show(...this.pinned()));
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }
}

new Page(JSON.parse(part("data").textContent || ""));
