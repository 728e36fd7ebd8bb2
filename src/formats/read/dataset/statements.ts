// What a variable and its file say of its sign, scale and time zone, and the values as they are then meant.
import { fromDecibels, toDecibels } from "../../../statistics.ts";
import { type Matter, namedStatements } from "../meaning/attributes.ts";
import { isPowerInDecibels, isSnrLinear } from "../meaning/scale.ts";
import { frequencySign, type Sense, velocitySign } from "../meaning/sign.ts";
import type { ReadContext, Statement } from "../notes.ts";
import { factorOf, type Quantity } from "../units.ts";
import { type Data, mapped, measured } from "./cf.ts";
import { type Catalogue, type LazyArray, textAttribute, type Variable } from "./model.ts";

/** The variable's own come first. */
export function statementsOn(
  matter: Matter,
  variable: Variable,
  catalogue: Pick<Catalogue, "attributes">,
): Statement[] {
  const { name, attributes } = variable;
  return [
    ...namedStatements(attributes, matter, name),
    { source: "the name", text: name, role: "name" },
    ...namedStatements(catalogue.attributes, matter),
  ];
}

/** {@link measured}, with a note if the unit is not ours. */
export function inOurUnits(variable: Variable, quantity: Quantity, { notes }: ReadContext): LazyArray<Data> {
  const unit = textAttribute(variable, "units") ?? "";
  if ((factorOf(unit, quantity) ?? 1) !== 1) notes.take("unit", `${variable.name} in ${unit}`, "its units");
  return measured(variable, quantity);
}

/** What a file sets as its sign or scale in general is meant for its velocities or spectra. */
const isOwn = ({ role, source }: Statement): boolean => role !== "value" || source.includes(":");

function signed(array: LazyArray<Data>, sign: number): LazyArray<Data> {
  return sign < 0 ? mapped(array, (value) => 0 - value) : array;
}

/** In m/s, positive away. `defined` is the sign that holds if the file does not say. */
export function radialVelocities(
  variable: Variable,
  catalogue: Catalogue,
  context: ReadContext,
  defined?: readonly [Sense, string],
): LazyArray<Data> {
  const sign = velocitySign(statementsOn("sign", variable, catalogue), context, defined);
  return signed(inOurUnits(variable, "speed", context), sign);
}

/** In Hz, positive for approach. */
export function dopplerFrequencies(variable: Variable, catalogue: Catalogue, context: ReadContext): LazyArray<Data> {
  const statements = statementsOn("sign", variable, catalogue).filter(isOwn);
  return signed(inOurUnits(variable, "frequency", context), frequencySign(statements, context));
}

export function linearPowers(variable: Variable, catalogue: Catalogue, context: ReadContext): LazyArray<Data> {
  const stated = measured(variable);
  return isPowerInDecibels(statementsOn("scale", variable, catalogue), context) ? mapped(stated, fromDecibels) : stated;
}

/** In dB. A linear ratio of 0 or less gives minus infinity. */
export function snrInDecibels(variable: Variable, catalogue: Catalogue, context: ReadContext): LazyArray<Data> {
  const statements = statementsOn("scale", variable, catalogue).filter(isOwn);
  const stated = measured(variable);
  return isSnrLinear(statements, context) ? mapped(stated, (ratio) => toDecibels(Math.max(ratio, 0))) : stated;
}
