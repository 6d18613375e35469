// Number formats. They match `notation.py`.

const SUPERSCRIPTS = { "-": "⁻", ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"] };
const minus = (text) => text.replace("-", "−");

export function quantity(number) {
  const size = Math.abs(number);
  if (size >= 1000 && size < 1e7) return Math.round(number).toLocaleString("en");
  if (size === 0 || (size >= 1e-3 && size < 1e7)) return minus(`${+number.toPrecision(4)}`);
  const [mantissa, exponent] = number.toExponential(2).split("e");
  return `${mantissa} × 10${[...`${+exponent}`].map((digit) => SUPERSCRIPTS[digit]).join("")}`;
}

export function counted(count, noun) {
  return `${quantity(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function chance(value) {
  if (value >= 1e-3 || value === 0) return value.toFixed(4);
  return quantity(value);
}

// Never rounded up to all, or down to none.
export function percent(share) {
  if (share > 0.999 && share < 1) return "99.9%";
  return `${share > 0 && share < 1e-3 ? quantity(100 * share) : +(100 * share).toFixed(1)}%`;
}

// Three digits, and no trace of rounding error.
export function short(number) {
  return Math.abs(number) < 1e-9 ? "0" : quantity(+number.toPrecision(3));
}

export function unmarkedShare(r, markedShare) {
  return markedShare > 0 && markedShare < 1e-3 ? `1 − ${quantity(markedShare)}` : r.toFixed(4);
}

export function angle(radians) {
  if (radians === 0) return "0";
  for (const divisor of [1, 2, 4]) {
    const factor = Math.round((radians * divisor) / Math.PI);
    if (!factor || Math.abs(factor) > 8 || Math.abs((factor * Math.PI) / divisor - radians) > 1e-9)
      continue;
    return minus(`${factor}π/${divisor}`.replace(/\b1π/, "π").replace(/\/1$/, ""));
  }
  return minus(Math.abs(radians) < 0.01 ? radians.toPrecision(2) : radians.toFixed(3));
}

export function value(number) {
  return `${Number.isInteger(number) ? number : +number.toPrecision(10)}`;
}

// For a tick. Its neighbours lie `gap` away.
export function tick(number, gap = 1) {
  return gap < 1e6 || !number
    ? signed(number)
    : minus((+number.toPrecision(3)).toExponential().replace("+", ""));
}

export const signed = (number) => minus(value(number));

// Relative to `size` where that is written with a power of ten.
export function margin(number, size) {
  if (size > 0 && size < 1e-3) return `${+((100 * number) / size).toPrecision(1)}%`;
  return `${+Math.max(number, 1e-5).toPrecision(1)}`;
}
