// What a step does, what a bar holds and what a measurement gave, in plain words.

import * as format from "../lib/format.js";
import { bitsOf, unitOf, valueText } from "./amplitudes.js";
import { isReal, roundOf } from "./course.js";
import { isPi } from "./schedule.js";

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const about = ({ frame }) => (frame.isExact ? "" : "≈ ");

export function amplitudeText(re, im) {
  const [x, y] = [re, Math.abs(im)].map(format.short);
  if (y === "0" || Math.abs(im) < 1e-7 * Math.abs(re)) return x;
  if (x === "0") return `${im < 0 ? "−" : ""}${y}i`;
  return `${x} ${im < 0 ? "−" : "+"} ${y}i`;
}

// What the run is after: the chance of a marked solution or, without a threshold, the mean value.
function outcome(scene, ...steps) {
  const { data, course, step } = scene;
  const isMarking = data.separator === "threshold";
  const weights = isMarking ? course.markedAt(step) : data.bars.values;
  const numbers = steps.map((at) =>
    sum(course.chancesAt(at).map((chance, bar) => chance * weights[bar])),
  );
  const texts = numbers.map((number) =>
    isMarking
      ? format.percent(+Math.min(number, 1).toPrecision(9))
      : format.quantity(+number.toFixed(9)),
  );
  return `${isMarking ? "Chance of a marked solution" : "Mean value"}: ${about(scene)}${texts.join("\u00a0→\u00a0")}.`;
}

function meanText({ data, course }, step) {
  return amplitudeText(...course.compact(step).mean.map((part) => part * unitOf(data)));
}

function phaseStep(scene) {
  const { data, course, step } = scene;
  const [, gamma] = course.anglesAt(step);
  const flips = isPi(gamma) && isReal(course.compact(step));
  const action =
    data.separator === "standard"
      ? `each amplitude turns by γ = ${format.angle(gamma)} times its value`
      : flips
        ? "the marked bars flip"
        : `the marked amplitudes turn by γ = ${format.angle(gamma)}`;
  if (!data.isGrover) return `${action}. No chance changes yet.`;
  const means = [step - 1, step].map((at) => meanText(scene, at));
  return `${action}. No chance changes, but the mean does: ${about(scene)}${means.join("\u00a0→\u00a0")}.`;
}

function mixingStep(scene) {
  const { data, course, step } = scene;
  const [beta] = course.anglesAt(step);
  const mean = `the mean, ${about(scene)}${meanText(scene, step)}`;
  const action = !data.isGrover
    ? `the ${data.mixer} mixer moves amplitude between solutions`
    : isPi(beta)
      ? `every ${isReal(course.compact(step)) ? "bar" : "amplitude"} is reflected about ${mean}`
      : `every amplitude turns by β = ${format.angle(beta)} about ${mean}`;
  return `${action}. ${outcome(scene, step - 1, step)}`;
}

// The same steps, told of the arrow in the rotation picture.
function arrowStep(scene) {
  const { course, step } = scene;
  const [beta, gamma] = course.anglesAt(step);
  if (step % 2)
    return isPi(gamma)
      ? "the arrow is mirrored in the Unmarked axis. No chance changes."
      : `the marked part turns by γ = ${format.angle(gamma)}, out of this plane. No chance changes.`;
  const action =
    isPi(beta) && isPi(gamma)
      ? "the arrow is mirrored in the dashed starting line, so the round turned it by 2θ"
      : "with these angles the round turns the arrow by at most 2θ";
  return `${action}. ${outcome(scene, step - 1, step)}`;
}

export function stepCaption(scene, isOfArrow) {
  const { data, course, step } = scene;
  if (step === course.first && step)
    return `After round ${format.quantity(step / 2)}. ${outcome(scene, step)}`;
  if (step) {
    const [name, describe] = step % 2 ? ["phase", phaseStep] : ["mixing", mixingStep];
    return `Round ${format.quantity(roundOf(step))}, ${name} step: ${(isOfArrow ? arrowStep : describe)(scene)}`;
  }
  if (isOfArrow) return `Start: the arrow stands at the angle θ. ${outcome(scene, 0)}`;
  const count = data.bars.chosen?.length;
  const start = count
    ? `all ${count} solutions have the amplitude ${format.short(unitOf(data))}`
    : "every solution has the same amplitude";
  return `Start: ${start}. ${outcome(scene, 0)}`;
}

export function shotsCaption(scene) {
  const { data, settings, course, step, counts } = scene;
  const isMarked = course.markedAt(step);
  const marked = sum(counts.filter((_, bar) => isMarked[bar]));
  const when = step
    ? `after round ${format.quantity(roundOf(step))}${step % 2 ? "'s phase step" : ""}`
    : "at the start";
  const share = data.separator === "threshold" ? `, ${format.quantity(marked)} of them marked` : "";
  const best = `${data.bars.isMerged ? "≈ " : about(scene)}${valueText(data, counts.findLastIndex(Boolean))}`;
  const optimum = `${data.tables.proved ? "optimum" : "best value found"} is ${format.signed(data.tables.optimum)}`;
  return `${format.counted(settings.shots, "shot")} ${when}${share}. The best sample scores ${best}. The ${optimum}.`;
}

// Lines about one bar. Under other mixers, the solutions of a level differ.
export function barLines(scene, bar) {
  const { data, course, step, counts } = scene;
  const { chosen, isMerged } = data.bars;
  const { re, im } = course.at(step);
  const value = `${isMerged ? "about " : ""}${valueText(data, bar)}`;
  const amplitude = amplitudeText(re[bar] * unitOf(data), im[bar] * unitOf(data));
  const isEven = chosen || course.isTwoLevel || (data.isGrover && !isMerged);
  return [
    chosen ? `${bitsOf(data, chosen[bar])} scores ${value}` : `Solutions that score ${value}`,
    counts
      ? format.counted(counts[bar], "shot")
      : `${isEven ? "Amplitude" : "Typical amplitude"} ${about(scene)}${amplitude}`,
    `Chance ${about(scene)}${format.chance(course.chancesAt(step)[bar] < 1e-18 ? 0 : course.chancesAt(step)[bar])}`,
  ];
}
