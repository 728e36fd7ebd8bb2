// The messages of a BUFR file that we wrote, and the numbers that mark those which are sent again.

/** Places in a message: its length, and in section 1 the update number and the time. */
const [LENGTH_AT, UPDATE_AT, TIME_AT] = [4, 16, 23];
/** All ones would mean missing. */
const LAST_UPDATE = 254;

export interface StoredMessage {
  /** A view of the file's bytes. */
  readonly bytes: Uint8Array;
  /** The end of its period, to the minute, in milliseconds since 1970. */
  readonly time: number;
}

/** Undefined if the bytes are anything but whole messages. */
export function messagesIn(file: Uint8Array): StoredMessage[] | undefined {
  const messages: StoredMessage[] = [];
  for (let at = 0; at < file.length; ) {
    const length = file.subarray(at + LENGTH_AT, at + LENGTH_AT + 3).reduce((sum, byte) => 256 * sum + byte, 0);
    const bytes = file.subarray(at, at + length);
    if (String.fromCharCode(...bytes.subarray(0, 4), ...bytes.subarray(-4)) !== "BUFR7777") return undefined;
    const [high, low, month, day, hour, minute] = bytes.subarray(TIME_AT);
    messages.push({ bytes, time: Date.UTC(256 * high + low, month - 1, day, hour, minute) });
    at += length;
  }
  return messages;
}

/**
 * Numbers the messages of `file` in place. One that differs from the `earlier` message of its time takes the next
 * number. `least` has, for each, the revisions that are known to have been sent.
 */
export function numberUpdates(file: Uint8Array, earlier: readonly StoredMessage[], least: readonly number[]): void {
  const left = [...earlier];
  for (const [i, { bytes, time }] of (messagesIn(file) ?? []).entries()) {
    const place = left.findIndex((message) => message.time === time);
    const before = place < 0 ? undefined : left.splice(place, 1)[0].bytes;
    bytes[UPDATE_AT] = before?.[UPDATE_AT] ?? 0;
    if (before?.length === bytes.length && before.every((byte, at) => byte === bytes[at])) continue;
    bytes[UPDATE_AT] = Math.min(Math.max(before ? before[UPDATE_AT] + 1 : 0, least[i] ?? 0), LAST_UPDATE);
  }
}
