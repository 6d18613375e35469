// The Grover recurrence, for while a handle is held. It mirrors `simulate/grover.py`, and a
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

// The unmarked and the marked amplitude as [re, im, re, im]. Up to a phase, a round is a rotation U
// of the two, so a whole run is one rotation by a multiple of its angle.
function rotated(share, runs) {
  const [u, m] = [sqrt(1 - share), sqrt(share)];
  let [ax, ay, bx, by] = [u, 0, m, 0];
  for (const [beta, gamma, count] of runs) {
    const [cb, sb, cg, sg] = [cos(beta / 2), sin(beta / 2), cos(gamma / 2), sin(gamma / 2)];
    const tilt = (1 - 2 * share) * sb;
    // U = w + i [[z, x − iy], [x + iy, −z]]
    const [w, z] = [cb * cg + tilt * sg, cb * sg - tilt * cg];
    const [x, y] = [-2 * u * m * sb * cg, -2 * u * m * sb * sg];
    const length = sqrt(x * x + y * y + z * z);
    const turn = count * atan2(length, w);
    const [c, s] = [cos(turn), length && sin(turn) / length];
    [ax, ay, bx, by] = [
      c * ax + s * (y * bx - z * ay - x * by),
      c * ay + s * (z * ax + x * bx + y * by),
      c * bx + s * (z * by - y * ax - x * ay),
      c * by + s * (x * ax - y * ay - z * bx),
    ];
  }
  // What is left of a complete cancellation is rounding, and must not be shown as a tiny chance.
  return Math.hypot(bx, by) < 1e-12 * m ? [ax, ay, 0, 0] : [ax, ay, bx, by];
}

export function markedChance(share, runs) {
  const [, , x, y] = rotated(share, runs);
  return Math.min(x ** 2 + y ** 2, 1);
}

// A state is { re, im, mean }, scaled to start at 1. Its overall phase is that of `trajectory.py`.
function stateOf(re, im, shares) {
  const mean = (parts) => parts.reduce((sum, part, i) => sum + shares[i] * part, 0);
  return { re, im, mean: [mean(re), mean(im)] };
}

export function twoLevelState(share, runs) {
  const [ax, ay, bx, by] = rotated(share, runs);
  const turn = runs.reduce((sum, [beta, gamma, count]) => sum + (count * (beta - gamma)) / 2, 0);
  const [c, s, u, m] = [cos(turn), sin(turn), sqrt(1 - share), sqrt(share)];
  const re = [u && (c * ax - s * ay) / u, m && (c * bx - s * by) / m];
  const im = [u && (c * ay + s * ax) / u, m && (c * by + s * bx) / m];
  return stateOf(re, im, [1 - share, share]);
}

// The state of the levels at the start and after every step (Eq. 24). `gains` is H_P on each.
export function levelStates(gains, shares, runs) {
  const states = [
    stateOf(
      gains.map(() => 1),
      gains.map(() => 0),
      shares,
    ),
  ];
  for (const [beta, gamma, count] of runs) {
    const [c, s] = [gains.map((v) => cos(gamma * v)), gains.map((v) => sin(gamma * v))];
    const [cb, sb] = [cos(beta), sin(beta)];
    for (let round = 0; round < count; round++) {
      const old = states.at(-1);
      const re = old.re.map((x, i) => x * c[i] + old.im[i] * s[i]);
      const im = old.im.map((y, i) => y * c[i] - old.re[i] * s[i]);
      const phased = stateOf(re, im, shares);
      const [x, y] = phased.mean;
      states.push(phased, {
        re: re.map((_, i) => x + cb * (re[i] - x) - sb * (im[i] - y)),
        im: re.map((_, i) => y + cb * (im[i] - y) + sb * (re[i] - x)),
        mean: phased.mean,
      });
    }
  }
  return states;
}

export function chancesOf({ re, im }, shares) {
  return shares.map((share, i) => share * (re[i] ** 2 + im[i] ** 2));
}
