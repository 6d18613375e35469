// The state at each step of a frame's run: 0 is the start, 2j − 1 follows round j's phase step and
// 2j its mixing step.

import { chancesOf, twoLevelState } from "./grover.js";
import { activeRounds, anglesAt, resized } from "./schedule.js";

const SAMPLED_ROUNDS = 16;

export const roundOf = (step) => Math.ceil(step / 2);

// A bar is as long as its amplitude is large, and hangs down when that points backwards.
export function signedSize(re, im) {
  const size = Math.sqrt(re * re + im * im);
  return re < -1e-7 * size ? -size : size;
}

export const heightsOf = ({ re, im }, isSigned = true) =>
  re.map((part, i) => (isSigned ? signedSize(part, im[i]) : Math.hypot(part, im[i])));
export const isReal = ({ re, im }) =>
  im.every((part, i) => Math.abs(part) < 1e-7 * Math.max(Math.abs(re[i]), 1));

export class Course {
  constructor({ bars, tables, hasRule }, frame) {
    Object.assign(this, { bars, frame });
    this.isTwoLevel = hasRule && frame.split !== null;
    this.share = this.isTwoLevel ? (frame.share ?? tables.sides.share[frame.stop]) : null;
    this.first = this.isTwoLevel ? 0 : frame.firstStep;
    this.last = Math.max(2 * activeRounds(frame.runs), this.first);
  }

  // The step of the view, where null follows the end.
  within(step) {
    return Math.min(Math.max(step ?? Infinity, this.first), this.last);
  }

  anglesAt(step) {
    return anglesAt(this.frame.runs, Math.max(roundOf(step), 1));
  }

  // With one threshold and the Grover mixer, just the unmarked and the marked amplitude.
  compact(step) {
    if (!this.isTwoLevel) return this.frame.steps[step - this.first];
    const runs = resized(this.frame.runs, Math.floor(step / 2));
    return twoLevelState(this.share, step % 2 ? [...runs, [0, this.anglesAt(step)[1], 1]] : runs);
  }

  markedAt(step) {
    const { split, splits } = this.frame;
    const edge = splits?.[Math.max(roundOf(step) - 1, 0)] ?? split ?? Infinity;
    return this.bars.levels.map((level) => level >= edge);
  }

  // One amplitude for each bar.
  at(step) {
    const state = this.compact(step);
    if (!this.isTwoLevel) return state;
    const sides = this.markedAt(step);
    const [re, im] = [state.re, state.im].map((parts) => sides.map((side) => parts[+side]));
    return { ...state, re, im };
  }

  chancesAt(step) {
    return chancesOf(this.at(step), this.bars.shares);
  }

  // Many different phases would make signs into noise, so then all bars stand up.
  isSignedAt(step) {
    return this.isTwoLevel || isReal(this.compact(step));
  }

  // The lowest and the highest bar of the whole run. A long one is sampled.
  extent() {
    const rounds = (this.last - this.first) / 2;
    const count = Math.min(rounds, SAMPLED_ROUNDS);
    const ends = Array.from({ length: count }, (_, i) => Math.round(((i + 1) * rounds) / count));
    const steps = ends.flatMap((round) => [2 * round - 1, 2 * round]);
    const heights = [0, ...steps]
      .map((step) => this.first + step)
      .flatMap((step) => heightsOf(this.compact(step), this.isSignedAt(step)));
    return [Math.min(...heights, 0), Math.max(...heights)];
  }
}
