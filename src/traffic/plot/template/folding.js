// Which cities are shown. The others are folded into a run between two, or into the rest of one.
// The rules are those of fold.py.
/* exported Folding */
"use strict";

const OPENED_BRANCHES = 12;
const OPENED_IN_A_RUN = 4;
const FILLERS = 160; // cities that are tried once the ranked ones have been

/**
 * @typedef {object} Place A city that is shown.
 * @property {number} city
 * @property {number} first the top city of the run that leads down to it, or itself
 * @property {Place[]} children
 * @property {{branches: number, cities: number, fans: bigint}} rest its folded branches
 * @property {boolean} isOpened a fold beside it was opened, and can be closed
 */

class Folding {
  /** @param {Tree} tree */
  constructor(tree) {
    this.tree = tree;
    /** @type {Set<number>} */
    this.wanted = new Set();
    /** @type {Map<number, number[]>} What the reader has opened, by the city above the fold. */
    this.opened = new Map();
    this.places = this.folded();
  }

  /**
   * Shows the pinned cities, and as many more as fit.
   * @param {number[]} pinned
   * @param {(places: Place[]) => boolean} fits
   */
  startWith(pinned, fits) {
    const { tree } = this;
    this.opened.clear();
    this.wanted = new Set(pinned);
    this.places = this.folded();
    /** @param {number[]} cities */
    const tryWith = (...cities) => {
      const more = cities.filter((city) => !this.wanted.has(city) && !tree.standIns.has(city));
      const places = more.some((city) => !this.has(city)) ? this.folded(more) : this.places;
      if (places !== this.places && !fits(places)) return;
      more.forEach((city) => this.wanted.add(city));
      this.places = places;
    };
    if (tree.data.root >= 0) tryWith(tree.data.root);
    // The heaviest branch is opened first, at the largest branch that leaves it.
    const heavy = tree.heavy[0];
    const inside = tree.data.ranked.filter((city) => city !== heavy && tree.holds(heavy, city));
    const ranked = [...inside.slice(0, 1), ...tree.data.ranked];
    ranked.forEach((city) => tryWith(city, tree.parent[city]));
    for (let tried = new Set(); tried.size < FILLERS; ) {
      const folded = this.places.flatMap((place) => this.nextOf(place));
      const [city] = folded.filter((each) => !tried.has(each)).sort((a, b) => tree.byWeight(a, b));
      if (city === undefined) break;
      tried.add(city);
      tryWith(city);
    }
  }

  /** @param {number} city */
  has(city) {
    return this.places.some((place) => place.city === city);
  }

  /** @param {number[]} cities */
  show(...cities) {
    cities.forEach((city) => this.wanted.add(city));
    this.places = this.folded();
  }

  /**
   * The top of its run, and its heaviest branch that is folded.
   * @param {Place} place
   */
  nextOf(place) {
    const top = place.first === place.city ? [] : [place.first];
    const branch = place.children.length ? this.restOf(place)[0] : this.tree.heavy[place.city];
    return branch ? [...top, branch] : top;
  }

  /**
   * The first cities of its folded branches that the page has, the heaviest first.
   * @param {Place} place
   */
  restOf({ city, children, rest }) {
    const firsts = new Set(children.map((child) => child.first));
    const heaviest = rest.branches ? this.tree.children(city) : [];
    return heaviest.slice(0, firsts.size + OPENED_BRANCHES).filter((child) => !firsts.has(child));
  }

  /**
   * Shows the next heaviest branches of a city. Returns the first, if the page has any.
   * @param {Place} place
   */
  openRest(place) {
    const cities = this.restOf(place).slice(0, OPENED_BRANCHES);
    if (cities.length === 1) {
      // On a long line, one city for each click would never reach the end.
      let last = cities[0];
      while (this.tree.branches[last] === 1 && this.tree.end[last] > last + 1) last++;
      cities.push(last);
    }
    return this.open(place.city, cities);
  }

  /**
   * Shows all of a short run, or some cities at even steps along a long one. Returns the first.
   * @param {Place} place
   */
  openRun({ city, first }) {
    const { parent, standIns } = this.tree;
    /** @type {number[]} */
    const run = [];
    for (let above = city; above !== first; ) run.push((above = parent[above]));
    const count = run.length <= 2 * OPENED_IN_A_RUN ? run.length : OPENED_IN_A_RUN;
    const steps = Array.from({ length: count }, (_, index) => ((index + 0.5) * run.length) / count);
    const cities = steps.map((step) => run[Math.floor(step)]).reverse();
    return this.open(parent[first], cities.filter((each) => !standIns.has(each)));
  }

  /**
   * @param {number} above
   * @param {number[]} cities
   */
  open(above, cities) {
    if (cities.length) this.opened.set(above, [...(this.opened.get(above) || []), ...cities]);
    this.places = this.folded();
    return cities.at(0);
  }

  /**
   * Closes what was opened beside a city, and all that was opened inside that.
   * @param {number} above
   */
  close(above) {
    const cities = this.opened.get(above) || [];
    this.opened.delete(above);
    const others = [...this.opened];
    this.opened.clear();
    this.places = this.folded();
    for (const [city, itsCities] of others) {
      const isInside = cities.some((each) => this.tree.holds(each, city)) && !this.has(city);
      if (!isInside) this.open(city, itsCities);
    }
  }

  /**
   * With the cities that make the wanted ones clear. Parents come before children.
   * @param {number[]} more
   * @returns {Place[]}
   */
  folded(more = []) {
    const cities = new Set([0, ...this.wanted, ...more, ...[...this.opened].flat(2)]);
    for (;;) {
      const places = this.joined(cities);
      const calledFor = places.flatMap((place) => this.calledFor(place));
      const missing = calledFor.filter((city) => city && !this.tree.standIns.has(city));
      if (!missing.length) return places;
      missing.forEach((city) => cities.add(city));
    }
  }

  /**
   * A fold of one city or one branch saves nothing. And no branch is shown before a heavier.
   * @param {Place} place
   */
  calledFor(place) {
    const { city, first, children, rest } = place;
    const { below, depth, parent } = this.tree;
    const heavy = this.tree.heavy[city];
    const found = city && depth[city] - depth[parent[first]] === 2 ? [first] : [];
    if (!children.length) return rest.cities === 1 ? [...found, heavy] : found;
    if (below[heavy] > below[children[0].first]) return [...found, heavy];
    return rest.branches === 1 ? [...found, ...this.restOf(place)] : found;
  }

  /**
   * The cities, with the junctions where their ways meet. In preorder, those are the junctions of
   * each city with the next.
   * @param {Set<number>} wanted
   */
  joined(wanted) {
    const tree = this.tree;
    const inOrder = (/** @type {Set<number>} */ cities) => [...cities].sort((a, b) => a - b);
    const sorted = inOrder(wanted);
    const junctions = sorted.slice(1).map((city, index) => tree.junction(sorted[index], city));
    /** @type {Place[]} */
    const places = [];
    /** @type {Place[]} */
    const way = [];
    for (const city of inOrder(new Set([...sorted, ...junctions]))) {
      while (way.length && !tree.holds(way[way.length - 1].city, city)) way.pop();
      const above = way.at(-1);
      const first = above ? tree.childTowards(above.city, city) : city;
      const rest = {
        branches: tree.branches[city],
        cities: tree.cities[city] - 1,
        fans: tree.below[city] - tree.fans[city],
      };
      const place = { city, first, children: [], rest, isOpened: this.opened.has(city) };
      if (above) {
        above.children.push(place);
        above.rest.branches--;
        above.rest.cities -= tree.cities[first];
        above.rest.fans -= tree.below[first];
      }
      places.push(place);
      way.push(place);
    }
    places.forEach((place) => place.children.sort((a, b) => tree.byWeight(a.first, b.first)));
    return places;
  }
}
