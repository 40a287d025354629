// What the page says of the arena.
/* exported nameOf, sayLimit, sayStatus */
"use strict";

/**
 * @param {Tree} tree
 * @param {number} city
 */
function nameOf(tree, city) {
  return element("bdi", "", tree.called(city));
}

/**
 * @param {Tree} tree
 * @param {Figures} figures
 * @param {number} arena
 */
function sayStatus(tree, figures, arena) {
  const { congestion, city: lower } = tree.busiest(arena);
  const { terms, peaks } = tree.data;
  const least = peaks ? tree.busiest(0).congestion : tree.load(tree.heavy[0], 0);
  const start = `${terms.Arena} ${terms.in} ${terms.city} `;
  const result = element("p", "", start, element("b", "", nameOf(tree, arena)));
  result.append(": congestion ", element("b", "congestion", figures.of(congestion)));
  if (peaks) {
    const scenario = element("bdi", "", peaks.names[tree.scenario(lower, arena)]);
    result.append(`${figures.unit(congestion)} in scenario `, scenario, ". ");
  } else {
    result.append(" of ", figures.of(tree.total), `${figures.unit(tree.total)}. `);
  }
  const details = element("p", "");
  if (congestion === least) {
    const ties = tree.data.ties - 1;
    details.append(element("b", "is-best", "This is the best that is possible. "));
    const others = counted(ties, `other ${terms.city}`, `other ${terms.cities}`);
    if (ties) details.append("It ties with ", others, ". ");
  } else {
    details.append("The best that is possible is ", element("b", "", figures.of(least)));
    details.append(`, ${terms.in} ${terms.city} `, nameOf(tree, 0), ", which is ");
    details.append(`${percent(congestion - least, congestion)} lower. `);
  }
  if (lower) {
    const ends = [tree.parent[lower], lower].map((city) => nameOf(tree, city));
    const [from, to] = tree.holds(lower, arena) ? ends.reverse() : ends;
    details.append(`The busiest ${terms.road} leads from `, from, " to ", to, ".");
  }
  part("status").replaceChildren(result, details);
}

/**
 * Only the whole is 100%.
 * @param {bigint} share
 * @param {bigint} whole
 */
function percent(share, whole) {
  const rounded = Math.round((100 * Number(share)) / Number(whole));
  if (share === whole) return "100%";
  return rounded ? `${Math.min(rounded, 99)}%` : "less than 1%";
}

/** @param {Tree} tree */
function sayLimit(tree) {
  const [kept, all] = [tree.count - tree.standIns.size, tree.cities[0]];
  part("limit").hidden = kept === all;
  if (kept === all) return;
  part("limit").append("This page keeps the ", counted(kept, "heaviest", "heaviest"), " of ");
  part("limit").append(counted(all, tree.data.terms.city, tree.data.terms.cities));
  part("limit").append(". The others count in every load.");
}
