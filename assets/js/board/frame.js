// From the board's settings to a frame: every number that the read-outs and plots show. Pairs that
// the browser cannot run get the same shape from `board_tables.py`.

import * as grover from "./grover.js";

const { PI } = Math;
const ROUND_LIMITS = [32, 128, 1024, 16384];
const CURVE_POINTS = 128;

export function bestStop({ sides }, rounds) {
  let [best, highest] = [1, -Infinity];
  for (let stop = 1; stop < sides.share.length; stop++) {
    const value = expectation(sides, stop, grover.bestChance(sides.share[stop], rounds));
    if (value > highest) [best, highest] = [stop, value];
  }
  return { stop: best, expectation: highest };
}

function expectation(sides, stop, chance) {
  return chance * sides.marked[stop] + (1 - chance) * sides.unmarked[stop];
}

function runsOf({ angles, beta, gamma, schedule }, rounds, share) {
  if (angles === "pi") return [[PI, PI, rounds]];
  if (angles === "all") return [[beta, gamma, rounds]];
  let runs = schedule;
  if (angles !== "schedule") {
    const needed = grover.roundsNeeded(share) ?? Infinity;
    if (angles === "best" && rounds < needed) return [[PI, PI, rounds]];
    const last = angles === "best" ? grover.finalAngles(share, needed) : [beta, gamma];
    runs = [
      [PI, PI, Math.min(rounds, needed) - 1],
      [...last, 1],
    ];
  }
  let left = rounds;
  return [...runs, [0, 0, rounds]]
    .map(([b, g, count]) => [b, g, left - (left = Math.max(left - count, 0))])
    .filter((run) => run[2] > 0);
}

// The rounds axis depends on the settings alone, so letting go of a handle cannot move it.
export function roundLimit({ tables, hasRule }, rounds) {
  if (!hasRule) return [8, 16, 32].find((limit) => limit >= rounds);
  const rarest = tables.sides.share.findLast((share) => share > 0);
  const useful = grover.roundsNeeded(rarest) <= 200 ? 0 : grover.roundsNeeded(rarest);
  return ROUND_LIMITS.find((limit) => limit >= Math.max(rounds, useful)) ?? ROUND_LIMITS.at(-1);
}

export function sampledRounds(limit, ...wanted) {
  const spread = Array.from({ length: CURVE_POINTS }, (_, i) =>
    limit <= CURVE_POINTS ? Math.min(i + 1, limit) : Math.round(limit ** (i / (CURVE_POINTS - 1))),
  );
  const all = [...spread, ...wanted].filter((rounds) => rounds >= 1 && rounds <= limit);
  return [...new Set(all)].sort((a, b) => a - b);
}

// Where a curve swings faster than it is sampled, take its lows and highs in turn. Even samples
// would draw a slow wave that is not there.
function withSwings(rounds, valueAt, kept) {
  return rounds.map((count, i) => {
    const gap = Math.min(count - (rounds[i - 1] ?? 0), 24);
    const nearby = Array.from({ length: gap }, (_, back) => [count - back, valueAt(count - back)]);
    if (gap < 2 || count === kept) return nearby[0];
    const sign = i % 2 ? 1 : -1;
    return nearby.reduce((a, b) => (sign * b[1] > sign * a[1] ? b : a));
  });
}

export function ruleFrame(data, settings, chosenStop) {
  const { tables } = data;
  const { sides, bars, replicates } = tables;
  const peak = bestStop(tables, settings.rounds);
  const stop = chosenStop ?? peak.stop;
  const share = sides.share[stop];

  const chanceAt = (from, at, rounds) =>
    settings.angles === "best"
      ? grover.bestChance(from.share[at], rounds)
      : grover.markedChance(from.share[at], runsOf(settings, rounds, sides.share[at]));
  const valueAt = (from, at, rounds) => expectation(from, at, chanceAt(from, at, rounds));
  const optimalChance = (from, optimalShare) =>
    share
      ? (chanceAt(from, stop, settings.rounds) * optimalShare) / from.share[stop]
      : optimalShare;
  const margin = (at, statistic) => {
    if (tables.isExact[at]) return 0;
    const values = replicates.map(statistic);
    const mean = values.reduce((a, b) => a + b) / values.length;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
    return tables.marginFactor * Math.sqrt(variance);
  };
  const valueMargin = (at, rounds) => margin(at, (other) => valueAt(other, at, rounds));

  const needed = grover.roundsNeeded(share);
  const counts = sampledRounds(roundLimit(data, settings.rounds), settings.rounds, needed);
  const swings = settings.angles === "pi" || settings.angles === "all";
  const curve = (rounds) => valueAt(sides, stop, rounds);
  const points = swings
    ? withSwings(counts, curve, settings.rounds)
    : counts.map((p) => [p, curve(p)]);
  const chance = chanceAt(sides, stop, settings.rounds);
  const known = tables.isKnown[stop];
  return {
    stop,
    threshold: settings.threshold ?? tables.thresholds[stop],
    expectation: expectation(sides, stop, chance),
    isExact: tables.isExact[stop],
    margins: {
      expectation: valueMargin(stop, settings.rounds),
      r: margin(stop, (other) => other.share[stop]),
      chance: margin(stop, (other) => chanceAt(other, stop, settings.rounds)),
      optimal: margin(stop, (other) => optimalChance(other, other.optimalShare)),
    },
    r: known ? tables.r[stop] : null,
    share: known ? share : null,
    needed,
    chance: known ? chance : null,
    optimal: tables.optimalShare === null ? null : optimalChance(sides, tables.optimalShare),
    runs: runsOf(settings, settings.rounds, share),
    byRounds: {
      x: points.map((point) => point[0]),
      y: points.map((point) => point[1]),
      margin: replicates && points.map(([rounds]) => valueMargin(stop, rounds)),
    },
    sweep: {
      x: tables.thresholds,
      y: sides.share.map((_, at) => valueAt(sides, at, settings.rounds)),
      margin: replicates && sides.share.map((_, at) => valueMargin(at, settings.rounds)),
      peak: [tables.thresholds[peak.stop], peak.expectation],
    },
    after: bars.shares.map((size, bar) => {
      const marked = Math.min(Math.max(share - bars.shareAbove[bar], 0), size);
      const unmarked = ((size - marked) * (1 - chance)) / (tables.r[stop] || 1);
      return (marked && (marked * chance) / share) + unmarked;
    }),
  };
}

export function standardFrame({ levels, tables, gammaReach }, settings) {
  const runs = runsOf(settings, settings.rounds);
  const valueOf = (chances) => chances.reduce((sum, each, i) => sum + each * levels.values[i], 0);
  const finalChances = (angles) => [...grover.standardChances(levels, angles)].at(-1)();
  const byRounds = Array.from(grover.standardChances(levels, runs), (chances) =>
    valueOf(chances()),
  );
  const chances = finalChances(runs);
  const after = tables.bars.shares.map(() => 0);
  chances.forEach((each, level) => (after[levels.bars[level]] += each));

  const [beta, gamma, count] = runs.at(-1);
  const earlier = [...runs.slice(0, -1), [beta, gamma, count - 1]];
  const gammas = Array.from({ length: 121 }, (_, i) => gammaReach * (i / 60 - 1));
  gammas.push(gamma);
  gammas.sort((a, b) => a - b);
  return {
    threshold: null,
    expectation: byRounds.at(-1),
    isExact: levels.isExact,
    margins: {},
    optimal: tables.optimalShare === null ? null : chances.at(-1),
    runs,
    byRounds: { x: byRounds.map((_, i) => i + 1), y: byRounds },
    sweep: { x: gammas, y: gammas.map((g) => valueOf(finalChances([...earlier, [beta, g, 1]]))) },
    after,
  };
}

// ⟨C⟩ as the plotted ratio: over the optimum or, when that is not positive, over the whole range.
export function ratioOf({ optimum, minimum }, value) {
  return optimum > 0 ? value / optimum : normalisedRatio({ optimum, minimum }, value);
}

export function normalisedRatio({ optimum, minimum }, value) {
  return optimum > minimum ? (value - minimum) / (optimum - minimum) : 1;
}

// The angles that the Beta and Gamma sliders stand at: those of the last round that does anything.
export function lastAngles(runs) {
  return runs.findLast(([beta, gamma]) => beta || gamma) ?? runs.at(-1);
}
