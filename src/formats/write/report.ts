// What the writers of health reports and of comparisons share: the choice among their formats.
import { concatenate } from "../bytes.ts";

/** A report in each of the forms that are its own. */
export interface ReportForms {
  table(): string;
  csv(): string;
  svg(): Promise<string>;
}

export async function reportBytes(
  report: object,
  format: keyof ReportForms | "json" | "png",
  forms: ReportForms,
): Promise<Uint8Array<ArrayBuffer>> {
  if (format === "json") return concatenate([`${JSON.stringify(report, null, 2)}\n`]);
  if (format !== "png") return concatenate([await forms[format]()]);
  const { renderPng } = await import("../../plot/png.ts");
  return concatenate([await renderPng(await forms.svg())]);
}
