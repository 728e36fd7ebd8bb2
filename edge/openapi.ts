// The OpenAPI 3.1 document. Its parameters come from the definitions that check each query.

import packageJson from "../package.json" with { type: "json" };
import { optionsSchema } from "../src/internal.ts";
import { componentSchemas, convert, reference } from "./json-schemas.ts";
import type { EndpointLimits } from "./limits.ts";
import { essenceOf } from "./negotiate.ts";
import {
  DESIGN_ACTION_NAMES,
  type Definitions,
  definitionsOf,
  formatsOf,
  OPERATION_NAMES,
  type OperationName,
} from "./operations.ts";
import { WARNINGS_HEADER } from "./warnings.ts";

const OPERATIONS: Record<OperationName, { summary: string; takes: string; gives: string }> = {
  winds: { summary: "Wind profiles from radar files", takes: "Observation", gives: "Profiles" },
  moments: { summary: "The echo in each gate of each dwell", takes: "Observation", gives: "Moments" },
  health: { summary: "The state of each beam", takes: "Observation", gives: "RadarHealth" },
  compare: { summary: "Profiles against reference winds", takes: "Profiles", gives: "Comparison" },
  design: { summary: "What a planned radar would measure", takes: "Layout", gives: "Design" },
};

const BYTES = { type: "string", format: "binary" };
const json = (schema: string): object => ({ "application/json": { schema: reference(schema) } });

/** OpenAPI has one list of parameters for a route, so each of design's says which actions take it. */
async function designDefinitions(): Promise<Definitions> {
  const each = await Promise.all(DESIGN_ACTION_NAMES.map((action) => definitionsOf("design", action)));
  const merged: Definitions = Object.assign({}, ...each);
  const entries = Object.entries(merged).map(([name, definition]) => {
    const takers = DESIGN_ACTION_NAMES.filter((_, i) => name in each[i]);
    const note = takers.length < each.length ? ` For action=${takers.join(" or ")}.` : "";
    return [name, { ...definition, summary: definition.summary + note }];
  });
  return Object.fromEntries(entries);
}

function parametersOf(definitions: Definitions): object[] {
  const { properties = {} } = convert(optionsSchema<Record<string, unknown>>(definitions));
  return Object.entries(properties).map(([name, { description, ...schema }]) => ({
    name,
    in: "query",
    description,
    schema,
    ...(schema.type === "array" && { explode: false }),
  }));
}

async function pathOf(operation: OperationName, needsToken: boolean): Promise<[string, object]> {
  const { summary, takes, gives } = OPERATIONS[operation];
  const definitions = operation === "design" ? await designDefinitions() : await definitionsOf(operation);
  const formats = formatsOf(definitions).map((format) => [essenceOf(format), {}]);
  const required = operation === "compare" ? ["file", "reference"] : ["file"];
  const optional = { winds: ["prior", "station"], moments: ["station"], health: ["station"], compare: [], design: [] };
  const properties = Object.fromEntries(
    required.concat(optional[operation]).map((field) => [field, { type: "array", items: BYTES }]),
  );
  const post = {
    // GET /health has had the plain name from the first release.
    operationId: operation === "health" ? "radarHealth" : operation,
    summary,
    security: needsToken ? [{ bearer: [] }] : [],
    parameters: parametersOf(definitions),
    requestBody: {
      description: "The format is told from the content. A file, or the whole body, may be gzipped.",
      required: operation !== "design",
      content: {
        ...(required.length === 1 && { "application/octet-stream": { schema: BYTES }, ...json(takes) }),
        "multipart/form-data": { schema: { type: "object", properties, required } },
      },
    },
    responses: {
      200: {
        description: "The result, in the format that `format` or else the Accept header asks for.",
        headers: {
          [WARNINGS_HEADER]: {
            description:
              "A JSON list of the files that were skipped, and of what was left out of the others or is in doubt.",
            schema: { type: "string" },
          },
        },
        content: { ...Object.fromEntries(formats), ...json(gives) },
      },
      default: { $ref: "#/components/responses/Problem" },
    },
  };
  return [`/v1/${operation}`, { post }];
}

function getter(operationId: string, summary: string, content: object): object {
  return { get: { operationId, summary, responses: { 200: { description: summary, content } } } };
}

export async function openApiDocument(limits: EndpointLimits, needsToken: boolean): Promise<object> {
  const { name, version, description, license } = packageJson;
  return {
    openapi: "3.1.0",
    info: { title: name, version, description, license: { name: license, identifier: license }, "x-limits": limits },
    // Relative to this document, so that it holds wherever the app is mounted.
    servers: [{ url: "." }],
    paths: {
      ...Object.fromEntries(await Promise.all(OPERATION_NAMES.map((operation) => pathOf(operation, needsToken)))),
      "/health": getter("health", "The server is up", json("Health")),
      "/openapi.json": getter("openapi", "This document", { "application/json": {} }),
    },
    components: {
      schemas: componentSchemas(),
      responses: {
        Problem: {
          description: "Why the request was refused. `field` names the option, header or field at fault.",
          content: { "application/problem+json": { schema: reference("Problem") } },
        },
      },
      securitySchemes: { bearer: { type: "http", scheme: "bearer" } },
    },
  };
}
