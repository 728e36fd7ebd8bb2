// Made-up soundings in the layouts of other people's files.
const right = (width) => (value) => String(value).padStart(width);
const fixedRows = (rows) => rows.map((row) => row.map(right(7)).join("")).join("\n");
const RULE = "-".repeat(56);

export const wyoming = (title, speed = "SKNT", unit = "knot") => `<H2>${title}</H2>
<PRE>
${RULE}
${fixedRows([
  ["PRES", "HGHT", "TEMP", "DWPT", "RELH", "DRCT", speed, "THTA"],
  ["hPa", "m", "C", "C", "%", "deg", unit, "K"],
])}
${RULE}
${fixedRows([
  ["1000.0", 90, "", "", "", "", "", ""],
  ["975.0", 300, "12.0", "8.0", 76, 270, 10, "287.0"],
  ["900.0", 1000, "8.0", "", "", 180, 20, "290.0"],
  ["850.0", 1450, "5.0", "1.0", 75, "", "", "291.0"],
  ["55.0", 20000, "-60.0", "", "", 90, 30, "490.0"],
])}
</PRE><H3>Station information and sounding indices</H3><PRE>
                           Station latitude: 0.00
     Pres [hPa] of the Lifted Condensation Level: 910.0
</PRE>
`;

/** Rows are [elapsed as MMMSS, pressure in Pa, height, direction, speed in tenths]. */
export function igra(date, hour, release, rows) {
  const five = right(5);
  const lines = rows.map(
    ([elapsed, pressure, height, direction, speed]) =>
      `20 ${five(elapsed)} ${right(6)(pressure)} ${five(height)}B${five(100)}B${five(-9999)} ${five(50)} ${five(direction)} ${five(speed)} `,
  );
  return `#ZZM00000001 ${date} ${hour} ${release} ${right(4)(rows.length)} ncdc-gts ncdc-gts  450000   100000\n${lines.join("\n")}\n`;
}

export const IGRA_ROWS = [
  [0, 100000, 100, 270, 50],
  [130, 90000, -9999, 180, 100],
  [500, 81000, 1900, 90, 150],
  [700, 70000, 3000, -8888, -8888],
];

export const PSL = ` Test Site
 WINDS    rev 5.1
  40.00  -105.00    1500
  26 03 01 05 00 00   420
  30  2  4
 02:05 (2.0) 02:05 (2.0)
  160 160 50 50 708 708 50 50
  20.9  20.9  0  4000 4000 4 4 708 708
  0 75.0  90 75.0
    HT      SPD      DIR   MET_QC      RAD      RAD
 0.150      5.0      270        0      0.0      1.3
 0.250   999999   999999        9      0.0      0.0
 0.350     40.0       10        7      9.0      1.0
 0.450      8.0      180        2      2.1      0.0
$
`;
