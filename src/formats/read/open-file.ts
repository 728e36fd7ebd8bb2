// A file out of any gzip, as a reader sees it: its bytes or its text, each made only when it is asked for.
import { type DecodedText, decodeFile, encodingOf, HEAD_LENGTH } from "./decode.ts";
import type { FileView } from "./reader.ts";

function bytesOf(content: Uint8Array | string): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

function startOf(content: Uint8Array | string): FileView {
  const bytes = bytesOf(content.slice(0, 16 * HEAD_LENGTH));
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  return { bytes: bytes.subarray(0, HEAD_LENGTH), text: text.trimStart().slice(0, HEAD_LENGTH) };
}

export class OpenFile implements FileView {
  readonly content: Uint8Array | string;
  /** Its text begins after any blank lines. */
  readonly start: FileView;
  readonly #codePage: string | undefined;
  #decoded: DecodedText | undefined;

  constructor(content: Uint8Array | string, codePage?: string) {
    this.content = content;
    this.start = startOf(content);
    this.#codePage = codePage;
  }

  get bytes(): Uint8Array {
    return bytesOf(this.content);
  }

  get text(): string {
    this.#decoded ??= decodeFile(this.content, this.#codePage);
    return this.#decoded.text;
  }

  /** Whether its text was asked for, was not Unicode, and may have garbled names. */
  get isGuessed(): boolean {
    return this.#decoded?.isGuessed ?? false;
  }
}
