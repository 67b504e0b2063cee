// Makes the example: a synthetic mast with a gap and a dead cup, the same every time.

const START = Date.UTC(2024, 8, 1);
const HOUR_MS = 3_600_000;
const DAYS = 487;
const GAP_DAYS = [196, 206];
const DEAD_DAYS = [402, 416];
const SHEAR = 0.16;
// The correlation of the weather from one hour to the next.
const MEMORY = 0.93;

/** Standard normal numbers from Park and Miller's generator, since Math.random takes no seed. */
function normals(seed) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

const cycle = (place, peak, period) => Math.cos((2 * Math.PI * (place - peak)) / period);
const isWithin = (day, [first, last]) => first <= day && day < last;

/** A south-westerly flow with weather on top, strongest in January and in the afternoon. */
function recordRows() {
  const normal = normals(20240901);
  const rows = [];
  let weather = [0, 0];
  for (let hour = 0; hour < 24 * DAYS; hour++) {
    const day = hour / 24;
    weather = weather.map((each) => MEMORY * each + Math.sqrt(1 - MEMORY ** 2) * normal());
    const [east, north] = [3.4 + 5.4 * weather[0], 2 + 4.6 * weather[1]];
    const strength = (1 + 0.17 * cycle(day, 135, 365)) * (1 + 0.07 * cycle(hour, 14, 24));
    const speed = strength * Math.hypot(east, north);
    const lower = speed * 0.5 ** SHEAR * (1 + 0.02 * normal());
    const direction = Math.round(180 + (180 * Math.atan2(east, north)) / Math.PI) % 360;
    const time = new Date(START + hour * HOUR_MS).toISOString().slice(0, 16);
    const upper = isWithin(day, DEAD_DAYS) ? 0 : speed;
    if (!isWithin(day, GAP_DAYS)) rows.push([time, upper.toFixed(2), lower.toFixed(2), direction]);
  }
  return rows;
}

/** A made-up turbine of 3 MW that reaches its rated power at 12 m/s. */
const curveRows = () =>
  Array.from({ length: 23 }, (_, index) => {
    const speed = 3 + index;
    return [speed, Math.round(3000 * Math.min(1, (speed ** 3 - 27) / (12 ** 3 - 27)))];
  });

const csv = (name, header, rows) =>
  new File([[header, ...rows, ""].join("\n")], name, { type: "text/csv" });

export function makeExample() {
  const header = "Time,Speed 80 m (m/s),Speed 40 m (m/s),Direction 78 m (deg)";
  return {
    record: csv("synthetic_example.csv", header, recordRows()),
    powerCurve: csv("synthetic_curve.csv", "Wind speed (m/s),Power (kW)", curveRows()),
    speeds: "Speed 80 m (m/s)",
    hubHeight: 100,
  };
}
