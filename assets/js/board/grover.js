// The Grover recurrence, for while a handle is held. It mirrors `thqaoa_core/grover.py`, and a
// browser test holds it to the engine's numbers. A run is [β, γ, number of rounds].

const { PI, asin, atan2, cos, sin, sqrt } = Math;
const halfTurn = (share) => asin(sqrt(share));

export function roundsNeeded(share) {
  return share > 0 ? Math.max(1, Math.ceil(PI / (4 * halfTurn(share)) - 0.5 - 1e-9)) : null;
}

export function smallestShare(rounds) {
  return sin(PI / (4 * rounds + 2)) ** 2;
}

export function bestChance(share, rounds) {
  return sin(Math.min((2 * rounds + 1) * halfTurn(share), PI / 2)) ** 2;
}

export function finalAngles(share, round) {
  const theta = halfTurn(share);
  const sign = round % 2 ? 1 : -1;
  const unmarked = round > 1 ? (sign * cos((2 * round - 1) * theta)) / cos(theta) : 1;
  const marked = round > 1 ? (sign * sin((2 * round - 1) * theta)) / sin(theta) : 1;
  const delta = sqrt(Math.max(4 * share - unmarked ** 2, 0));
  if (delta === 0) return [PI, PI];
  return [
    atan2(-delta * Math.abs(unmarked), 2 * share - unmarked ** 2),
    atan2(-delta / (marked * Math.sign(unmarked)), (unmarked * (2 * share - 1)) / marked),
  ];
}

// The chance of a marked state. Up to a phase, a round is a rotation U of the two amplitudes, so
// a whole run is one rotation by a multiple of its angle.
export function markedChance(share, runs) {
  const [u, m] = [sqrt(1 - share), sqrt(share)];
  let [ax, ay, bx, by] = [u, 0, m, 0];
  for (const [beta, gamma, count] of runs) {
    const [cb, sb, cg, sg] = [cos(beta / 2), sin(beta / 2), cos(gamma / 2), sin(gamma / 2)];
    const tilt = (1 - 2 * share) * sb;
    // U = w + i [[z, x − iy], [x + iy, −z]]
    const [w, z] = [cb * cg + tilt * sg, cb * sg - tilt * cg];
    const [x, y] = [-2 * u * m * sb * cg, -2 * u * m * sb * sg];
    const length = Math.hypot(x, y, z);
    if (length === 0) continue;
    const turn = count * atan2(length, w);
    const [c, s] = [cos(turn), sin(turn) / length];
    [ax, ay, bx, by] = [
      c * ax + s * (y * bx - z * ay - x * by),
      c * ay + s * (z * ax + x * bx + y * by),
      c * bx + s * (z * by - y * ax - x * ay),
      c * by + s * (x * ax - y * ay - z * bx),
    ];
  }
  return Math.min(bx ** 2 + by ** 2, 1);
}

// The chance of each level after each round, with the standard separator (Eq. 24).
export function* standardChances({ values, shares }, runs) {
  const [real, imaginary] = [values.map(() => 1), values.map(() => 0)];
  for (const [beta, gamma, count] of runs) {
    const [c, s] = [values.map((v) => cos(gamma * v)), values.map((v) => sin(gamma * v))];
    for (let round = 0; round < count; round++) {
      let [x, y] = [0, 0];
      for (let i = 0; i < values.length; i++) {
        const turned = real[i] * c[i] + imaginary[i] * s[i];
        imaginary[i] = imaginary[i] * c[i] - real[i] * s[i];
        real[i] = turned;
        x += shares[i] * real[i];
        y += shares[i] * imaginary[i];
      }
      const [kx, ky] = [1 - cos(beta), sin(beta)];
      for (let i = 0; i < values.length; i++) {
        real[i] -= kx * x - ky * y;
        imaginary[i] -= kx * y + ky * x;
      }
      yield () => shares.map((share, i) => share * (real[i] ** 2 + imaginary[i] ** 2));
    }
  }
}
