// Makes the example: a synthetic year of six-hourly speeds and directions, the same every time.

const READINGS = 4 * 365;
const HOURS_APART = 6;

// Strong south-westerlies, lighter easterlies, and a breeze from anywhere.
const REGIMES = [
  { upTo: 0.56, shape: 3.3, scale: 11.2, from: 240, spread: 100 },
  { upTo: 0.82, shape: 2.7, scale: 5.6, from: 70, spread: 80 },
  { upTo: 1, shape: 2.3, scale: 4.2, from: 340, spread: 260 },
];

/** Park and Miller's generator, since Math.random takes no seed. */
function uniforms(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export function exampleFile() {
  const uniform = uniforms(20240101);
  const rows = Array.from({ length: READINGS }, (_, index) => {
    const draw = uniform();
    const { shape, scale, from, spread } = REGIMES.find(({ upTo }) => draw <= upTo);
    const speed = scale * (-Math.log(uniform())) ** (1 / shape);
    const direction = Math.round(from + spread * (uniform() - uniform()) + 360) % 360;
    const time = new Date(Date.UTC(2025, 0, 1, HOURS_APART * index)).toISOString();
    return `${time.slice(0, 16)},${speed.toFixed(2)},${direction}\n`;
  });
  const header = "Time,Wind speed 80 m (m/s),Wind direction (deg)\n";
  return new File([header, ...rows], "synthetic_example.csv", { type: "text/csv" });
}
