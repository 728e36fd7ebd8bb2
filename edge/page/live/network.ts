// The stations of a network, each with its state and a link to its own display.
import { create } from "../dom.ts";
import type { NetworkStatus } from "./status.ts";
import { badgeOf, reasonItems } from "./words.ts";

/** Each card has an empty paragraph of the class `age`. */
export function stationCards({ stations }: NetworkStatus): HTMLElement[] {
  return stations.map((status) => {
    const { name = "", site } = status;
    const title = site.name && site.name !== name ? `${site.name} (${name})` : name;
    const link = create("a", { href: `stations/${encodeURIComponent(name)}/${location.hash}` }, title);
    return create(
      "section",
      { className: "card" },
      create("h2", {}, badgeOf(status.state), " ", link),
      create("p", { className: "age" }),
      create("ul", { className: "reasons" }, ...reasonItems(status)),
    );
  });
}
