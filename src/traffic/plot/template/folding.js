// Which cities are shown. The others are folded into a run between two, or into the rest of one.
/* exported Folding */
"use strict";

const OPENED_BRANCHES = 12;
const OPENED_IN_A_RUN = 4;

/**
 * @typedef {object} Place A city that is shown.
 * @property {number} city
 * @property {number} first the top city of the run that leads down to it, or itself
 * @property {Place[]} children
 * @property {{branches: number, cities: number, fans: bigint}} rest its folded branches
 */

class Folding {
  /** @param {Tree} tree */
  constructor(tree) {
    this.tree = tree;
    this.shown = new Set([0]);
    this.leadsToShown = new Uint8Array(tree.count);
    this.leadsToShown[0] = 1;
  }

  /**
   * The city where its way joins the others is shown too, so that no run has a shown branch.
   * @param {number} city
   */
  show(city) {
    let above = city;
    for (; !this.leadsToShown[above]; above = this.tree.parent[above]) this.leadsToShown[above] = 1;
    this.shown.add(city).add(above);
  }

  /**
   * Shows the next heaviest branches of a city. Returns the first, if the page has any.
   * @param {number} city
   */
  openRest(city) {
    const folded = this.tree.children(city).filter((child) => !this.leadsToShown[child]);
    folded.slice(0, OPENED_BRANCHES).forEach((child) => this.show(child));
    if (folded.length === 1) {
      // On a long line, one city for each click would never reach the end.
      let last = folded[0];
      while (this.tree.branches[last] === 1 && this.tree.end[last] > last + 1) last++;
      this.show(last);
    }
    return folded.at(0);
  }

  /**
   * Shows all of a short run, or some cities at even steps along a long one. Returns the first.
   * @param {Place} place
   */
  openRun({ city, first }) {
    const run = [];
    for (let above = city; above !== first; ) run.push((above = this.tree.parent[above]));
    const count = run.length <= 2 * OPENED_IN_A_RUN ? run.length : OPENED_IN_A_RUN;
    for (let index = 0; index < count; index++) {
      this.show(run[Math.floor(((index + 0.5) * run.length) / count)]);
    }
    return run[Math.floor(((count - 0.5) * run.length) / count)];
  }

  /** Parents before children. */
  places() {
    const tree = this.tree;
    /** @type {Map<number, Place>} */
    const places = new Map();
    for (const city of [...this.shown].sort((a, b) => a - b)) {
      let first = city;
      while (!this.shown.has(tree.parent[first])) first = tree.parent[first];
      const rest = {
        branches: tree.branches[city],
        cities: tree.cities[city] - 1,
        fans: tree.below[city] - tree.fans[city],
      };
      const place = { city, first, children: [], rest };
      const above = places.get(tree.parent[first]);
      if (above) {
        above.children.push(place);
        above.rest.branches--;
        above.rest.cities -= tree.cities[first];
        above.rest.fans -= tree.below[first];
      }
      places.set(city, place);
    }
    places.forEach((place) => place.children.sort((a, b) => tree.byWeight(a.first, b.first)));
    return [...places.values()];
  }
}
