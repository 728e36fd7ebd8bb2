// What the groups of options are built from.
import * as v from "valibot";
import { between, parseWith, type Schema } from "../schema.ts";

type Field = v.OptionalSchema<Schema<number>, number>;

export const decibels = (fallback: number): Field => v.optional(between(-100, 100), fallback);
export const metres = (fallback: number): Field => v.optional(between(0, 1e6), fallback);
export const upTo = (most: number, fallback: number): Field => v.optional(between(0, most), fallback);
export const velocity = (fallback: number): Field => v.optional(between(-1000, 1000), fallback);
export const angle = (fallback: number): Field => v.optional(between(-360, 360), fallback);

export function switchOption(summary: string): { type: "boolean"; default: false; summary: string } {
  return { type: "boolean", default: false, summary };
}

/** The fields of an option that is a switch or an object, or undefined where it is off. `true` stands for `usual`. */
export function readSwitch<Options, T>(
  options: Options,
  name: keyof Options & string,
  schema: Schema<T>,
  usual: object = {},
): T | undefined {
  const given = options[name] ?? false;
  return given === false ? undefined : parseWith(schema, given === true ? usual : given, "invalid-option", name);
}
