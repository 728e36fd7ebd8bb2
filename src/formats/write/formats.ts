/** An output format. */
export type Format = "table" | "json" | "csv" | "netcdf" | "bufr" | "svg" | "png";

/** How to serve or save an output format. */
export interface FormatDescription {
  /** For a menu. */
  readonly label: string;
  /** For a Content-Type header, with the character set where one is needed. */
  readonly mediaType: string;
  /** Of a file's name, with the dot. */
  readonly ending: string;
  readonly isBinary: boolean;
}

/** The media type and file ending of each output format. */
export const FORMATS: Readonly<Record<Format, FormatDescription>> = {
  table: { label: "Text table", mediaType: "text/plain; charset=utf-8", ending: ".txt", isBinary: false },
  json: { label: "JSON", mediaType: "application/json", ending: ".json", isBinary: false },
  csv: { label: "CSV", mediaType: "text/csv; charset=utf-8", ending: ".csv", isBinary: false },
  netcdf: { label: "netCDF", mediaType: "application/x-netcdf", ending: ".nc", isBinary: true },
  bufr: { label: "BUFR", mediaType: "application/bufr", ending: ".bufr", isBinary: true },
  svg: { label: "SVG", mediaType: "image/svg+xml", ending: ".svg", isBinary: false },
  png: { label: "PNG", mediaType: "image/png", ending: ".png", isBinary: true },
};
