import { expect, it } from "vitest";
import { alongHeight, probabilityOf } from "../../src/retrieval/height-chain.ts";
import { randomNumbers } from "../support/radars.ts";

/** [gate]: the probability that the thing is there, summed over every sequence of states. */
function byEnumeration(odds, { begins }, first, ends) {
  const there = odds.map(() => 0);
  let total = 0;
  for (let states = 0; states < 2 ** odds.length; states++) {
    const isThere = (gate) => (states >> gate) & 1;
    let weight = 1;
    odds.forEach((own, gate) => {
      const chance = gate === 0 ? first : isThere(gate - 1) ? 1 - ends[gate] : begins;
      weight *= isThere(gate) ? chance * Math.exp(own) : 1 - chance;
    });
    total += weight;
    for (const gate of odds.keys()) there[gate] += isThere(gate) * weight;
  }
  return there.map((weight) => expect.closeTo(weight / total, 9));
}

it("gives the probabilities that a sum over all sequences does", () => {
  const { normal, uniform } = randomNumbers(1);
  for (let trial = 0; trial < 20; trial++) {
    const odds = Array.from({ length: 8 }, () => 4 * normal());
    const chain = { begins: 0.1 * uniform(), ends: 0.5 * uniform() };
    const usual = odds.map(() => chain.ends);
    const stationary = chain.begins / (chain.begins + chain.ends);
    expect(alongHeight(odds, chain).map(probabilityOf)).toEqual(byEnumeration(odds, chain, stationary, usual));
    const own = odds.map(() => uniform());
    expect(alongHeight(odds, chain, true, own).map(probabilityOf)).toEqual(byEnumeration(odds, chain, 1 - own[0], own));
  }
});
