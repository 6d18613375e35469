// The numbers under the sliders, and the sentence that says what is going on.

import { bestStop, hasRatio, normalisedRatio, ratioOf } from "./tables.js";
import { html, setAll, setText } from "../lib/dom.js";
import * as format from "../lib/format.js";

const READOUTS = {
  ratio: ["Approximation ratio", "The mean score of a measured solution, over the optimum."],
  r: ["Unmarked share r", "The share of solutions that do not beat the threshold."],
  needed: ["Rounds needed", "The fewest rounds that make a marked state certain."],
  chance: ["Chance above threshold", "The chance that a measurement beats the threshold."],
  optimal: ["Chance of an optimum", "The chance that a measurement gives the best value."],
  angles: ["Angles (β, γ)", "The angles of each round, in radians."],
};
const BLANK = "–";

function anglesText(runs) {
  const active = runs.length > 1 && !runs.at(-1)[0] && !runs.at(-1)[1] ? runs.slice(0, -1) : runs;
  const parts = active.slice(0, 32).map(([beta, gamma, count]) => {
    const pair = `(${format.angle(beta)}, ${format.angle(gamma)})`;
    return count > 1 ? `${format.quantity(count)} × ${pair}` : pair;
  });
  return parts.join(", ") + (active.length > 32 ? ", …" : "") + (active === runs ? "" : ", then 0");
}

// For saved pictures and tables.
export function runText(data, { rounds, angles }, { threshold, thresholds, runs }) {
  const source = { best: data.hasRule ? "the paper's rule" : "best found", rule: data.rule.text }[
    angles
  ];
  const marks = thresholds?.slice(0, 32) ?? (threshold === null ? [] : [threshold]);
  return [
    data.pair,
    `p = ${format.quantity(rounds)}`,
    ...(marks.length ? [`threshold ${marks.map(format.value).join("; ")}`] : []),
    `(β, γ) = ${anglesText(runs)}${source ? `: ${source}` : ""}`,
  ].join(", ");
}

function ruleSentence({ rounds, angles }, { share, needed, chance, isExact }) {
  if (share === null)
    return "This threshold lies beyond the depth of the estimate, so r is unknown.";
  if (share === 0)
    return "Nothing is marked: no solution beats this threshold, so the state rests.";
  if (share === 1) return "Everything is marked, so the state rests. Try a harder threshold.";
  const about = isExact ? "" : "about ";
  const enough = about + format.counted(needed, "round");
  if (chance > 1 - 1e-9) return `Every measurement beats the threshold. That takes ${enough}.`;
  const outcome = `${format.percent(chance)} of measurements beat the threshold`;
  if (rounds < needed)
    return `${isExact ? "" : "About "}${outcome}. With ${enough}, all of them can.`;
  if (angles === "pi")
    return `Overshoot: ${about}${outcome}. A shorter round ${format.quantity(needed)} would land.`;
  return `With these angles ${about}${outcome}. The paper's rule makes it all.`;
}

// What the threshold separator reaches with the same Grover mixer and rounds.
function rival({ isGrover, tables }, { rounds }) {
  if (!isGrover) return "";
  const { stop, expectation } = bestStop(tables, rounds);
  const ratio = ratioOf(tables, expectation).toFixed(4);
  return ` The best threshold reaches ${tables.isExact[stop] ? "" : "≈ "}${ratio}.`;
}

function sentence(data, settings, frame) {
  if (!frame) return data.isWorking ? "Working…" : "No result for these settings yet.";
  if (frame.isProvisional) return "A preview with the angles on screen. The search comes next.";
  if (data.hasRule && frame.threshold !== null) return ruleSentence(settings, frame);
  const gain = ratioOf(data.tables, frame.expectation) - ratioOf(data.tables, data.tables.mean);
  const whose = settings.angles === "best" ? "The best angles found" : "These angles";
  if (Math.abs(gain) < 5e-5) return `${whose} do as well as random guessing.`;
  const by = `${frame.isExact ? "" : "≈ "}${Math.abs(gain).toFixed(4)}`;
  return `${whose} ${gain > 0 ? "beat" : "trail"} random guessing by ${by}.${rival(data, settings)}`;
}

// Each read-out as [value, remark].
function texts({ tables, hasRule }, frame) {
  const { margins, isExact, expectation } = frame;
  const about = isExact ? "" : "≈ ";
  const plusMinus = (margin, size) =>
    isExact || !margin ? "" : `± ${format.margin(margin, size)}`;
  const shown = (value, text, margin, size = value) =>
    value == null ? [BLANK, ""] : [about + text(value), plusMinus(margin, size)];
  const spread = Math.abs(
    ratioOf(tables, expectation + (margins.expectation ?? 0)) - ratioOf(tables, expectation),
  );
  const ratio = shown(
    hasRatio(tables) ? expectation / tables.optimum : null,
    (v) => v.toFixed(4),
    spread,
  );
  if (tables.sign * tables.minimum < 0 || !hasRatio(tables)) {
    ratio[1] += ` normalised ${about}${normalisedRatio(tables, expectation).toFixed(4)}`;
  }
  const never = hasRule && frame.share === 0;
  return {
    ratio,
    r: shown(frame.r, (r) => format.unmarkedShare(r, frame.share), margins.r, frame.share),
    needed: never ? ["never", ""] : shown(frame.needed, format.quantity),
    chance: shown(frame.chance, format.chance, margins.chance),
    optimal: shown(frame.optimal, format.chance, margins.optimal),
    angles: [anglesText(frame.runs), ""],
  };
}

export class Readouts {
  constructor(key) {
    this.fields = {};
    this.row = html("div", { class: "tq-readouts" });
    for (const [name, [title, help]] of Object.entries(READOUTS)) {
      const id = `${key}-${name}`;
      // The sentence is announced. Six changing numbers would drown it.
      const value = html("output", { id, "aria-live": "off" });
      const [label, remark] = [html("label", { for: id }, title), html("small")];
      const box = html("div", { title: help, "data-readout": name }, label, value, remark);
      this.fields[name] = { box, label, value, remark };
      this.row.append(box);
    }
    this.sentence = html("p", { class: "tq-sentence", role: "status" });
  }

  show(data, settings, frame, refusal) {
    const all = frame ? texts(data, frame) : {};
    const hasThreshold = data.separator === "threshold" && !frame?.thresholds;
    const applies = { r: hasThreshold, chance: hasThreshold, needed: hasThreshold && data.hasRule };
    const titles = {
      chance: data.tables.sign < 0 && "Chance below threshold",
      optimal: !data.tables.proved && "Chance of the best found",
    };
    this.row.hidden = !data.readouts.length;
    for (const [name, { box, label, value, remark }] of Object.entries(this.fields)) {
      box.hidden = !data.readouts.includes(name) || applies[name] === false;
      setText(label, titles[name] || READOUTS[name][0]);
      setAll(value, { ariaLabel: label.textContent });
      setText(value, all[name]?.[0] ?? BLANK);
      setText(remark, all[name]?.[1] ?? "");
    }
    this.fields.angles.value.title = all.angles?.[0] ?? "";
    this.sentence.hidden = !data.remarks && !refusal;
    setText(this.sentence, refusal ?? sentence(data, settings, frame));
  }
}
