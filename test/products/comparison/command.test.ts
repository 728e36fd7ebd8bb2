import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { simulate } from "../../../src/simulate/mod.ts";
import { folderWith } from "../../cli/run.ts";
import { formOf, problemOf, quietApp, upload } from "../../edge/support.ts";
import { released } from "../../released/files.ts";
import { lacksShared, lacksTool, sharedPath } from "../../support/needs.ts";

const STORED = {
  "winds.nc": released("profiles.nc"),
  "ref/a.csv": released("profiles.csv"),
  "b.json": released("profiles.json"),
};

test("an antenna that is turned by 7° is found, and the offset corrects it", async () => {
  const { observation, truth } = simulate("profiler", { minutes: 180, cycles: 60, seed: 4 });
  const dwells = observation.dwells.map((dwell) => ({ ...dwell, azimuth: dwell.azimuth - 7 }));
  const rows = truth.flatMap(({ start, levels }) => levels.map(({ height, u, v }) => `${start},${height},${u},${v}\n`));
  const { shell } = await folderWith({
    "raw.json": { ...observation, dwells },
    "truth.csv": `time,height,u,v\n${rows.join("")}`,
  });
  const compared = (flags) =>
    JSON.parse(
      shell(`braggwind winds raw.json -f json ${flags} | braggwind compare - --reference truth.csv -f json`).stdout,
    );
  const turned = compared("");
  expect(Math.abs(turned.azimuthOffset - 7)).toBeLessThan(0.5);
  expect(Math.abs(turned.speedRatio - 1)).toBeLessThan(0.02);
  const corrected = compared(`--azimuth-offset ${turned.azimuthOffset}`);
  expect(Math.abs(corrected.azimuthOffset)).toBeLessThan(0.1);
  expect(corrected.rms).toBeLessThan(turned.rms / 2);
});

test.each(["--reference ref/a.csv b.json", "--reference ref --reference=b.json"])(
  "%s reads every file",
  async (flags) => {
    const { run } = await folderWith({ ...STORED, "b.json": "{" });
    expect(run(`compare winds.nc ${flags} -f json`)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("b.json: "),
    });
  },
);

test.each([
  ["compare winds.nc", 2, /--reference is missing/],
  ["compare winds.nc --reference ref -o ref/a.csv", 2, /would overwrite an input/],
  ["compare winds.nc --reference absent.csv", 1, /absent.csv: no such file/],
  ["compare ref/a.csv --reference b.json", 1, /a.csv: .* as `braggwind winds` writes them/],
  ["compare winds.nc --reference b.json --lowest 9000", 1, /no good wind/],
])("`%s` ends with %i", async (line, status, message) => {
  expect((await folderWith(STORED)).run(line)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

describe("POST /v1/compare", () => {
  function form() {
    const body = formOf([STORED["winds.nc"]]);
    body.append("reference", new Blob([STORED["ref/a.csv"]]), "a.csv");
    return body;
  }

  test.each(["table", "json", "csv", "svg"])("gives the command's %s", async (format) => {
    const reply = await quietApp().request(`/v1/compare?format=${format}&highest=700`, upload(form()));
    expect(await reply.text()).toBe(
      (await folderWith(STORED)).run(`compare winds.nc --reference ref -f ${format} --highest 700`).stdout,
    );
  });

  test("needs both fields, and bounds its work", async () => {
    expect((await problemOf(quietApp().request("/v1/compare", upload(STORED["b.json"])), 400)).field).toBe("reference");
    await problemOf(quietApp({ limits: { projections: 5 } }).request("/v1/compare", upload(form())), 413);
  });
});

/** Joins the operator's winds to the periods that hold them, at equal heights, and fits by plain least squares. */
const PANDAS = `
import json, sys, numpy, pandas
operator = pandas.read_csv(sys.argv[2], parse_dates=["time"])
ours = pandas.DataFrame([{**level, "start": p["start"], "end": p["end"]} for p in json.load(open(sys.argv[1]))["profiles"] for level in p["levels"]])
for name in ["start", "end"]: ours[name] = pandas.to_datetime(ours[name])
periods = ours[["start", "end"]].drop_duplicates()
operator = pandas.merge_asof(operator.sort_values("time"), periods, left_on="time", right_on="start").query("time <= end")
ours["height"] = ours.height.round().astype(int)
both = ours.query("quality == 'good'").merge(operator.groupby(["start", "height"])[["u", "v"]].mean().reset_index(), on=["start", "height"])
a, b = (both.u_x + 1j * both.v_x).values, (both.u_y + 1j * both.v_y).values
sound = abs(a - b) < 3
fit = numpy.vdot(b[sound], a[sound]) / numpy.vdot(b[sound], b[sound])
print(json.dumps({"count": len(a), "rms": numpy.sqrt(numpy.mean(abs(a - b) ** 2)), "median": numpy.median(abs(a - b)), "turn": numpy.angle(fit, deg=True), "ratio": abs(fit)}))`;

test.skipIf(lacksShared("data/qinzhou") || lacksTool("/usr/bin/python3", "-c", "import pandas"))(
  "Qinzhou's winds against its operator's agree with pandas",
  async () => {
    const { run, path } = await folderWith();
    const operator = sharedPath("data/qinzhou/operator.csv.gz");
    run(`winds ${sharedPath("data/qinzhou/radials.csv.gz")} -o winds.json`);
    const ours = JSON.parse(run(`compare winds.json --reference ${operator} -f json --max-time-difference 0`).stdout);
    const theirs = JSON.parse(execFileSync("/usr/bin/python3", ["-c", PANDAS, path("winds.json"), operator]));
    expect(ours.count).toBeGreaterThan(2000);
    expect(ours).toMatchObject({
      count: theirs.count,
      rms: expect.closeTo(theirs.rms, 6),
      median: expect.closeTo(theirs.median, 6),
    });
    expect(Math.abs(ours.azimuthOffset - theirs.turn)).toBeLessThan(0.1);
    expect(Math.abs(ours.speedRatio - theirs.ratio)).toBeLessThan(0.005);
  },
);
