// A file out of any gzip, as a reader sees it: its bytes or its text, each made only when it is asked for.
import { type DecodedText, decodeFile, encodingOf, HEAD_LENGTH } from "./decode.ts";
import type { FileView } from "./reader.ts";

export class OpenFile implements FileView {
  readonly content: Uint8Array | string;
  readonly #codePage: string | undefined;
  #decoded: DecodedText | undefined;

  constructor(content: Uint8Array | string, codePage?: string) {
    this.content = content;
    this.#codePage = codePage;
  }

  get bytes(): Uint8Array {
    return typeof this.content === "string" ? new TextEncoder().encode(this.content) : this.content;
  }

  get text(): string {
    this.#decoded ??= decodeFile(this.content, this.#codePage);
    return this.#decoded.text;
  }

  /** Whether its text was asked for, was not Unicode, and may have garbled names. */
  get isGuessed(): boolean {
    return this.#decoded?.isGuessed ?? false;
  }

  /** The text begins after any blank lines. */
  get start(): FileView {
    const { bytes } = new OpenFile(this.content.slice(0, 16 * HEAD_LENGTH));
    const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
    return { bytes: bytes.subarray(0, HEAD_LENGTH), text: text.trimStart().slice(0, HEAD_LENGTH) };
  }
}
