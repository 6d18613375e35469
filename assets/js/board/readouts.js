// The numbers under the sliders, and the sentence that says what is going on.

import { bestStop, normalisedRatio, ratioOf } from "./frame.js";
import { html, setText } from "../lib/dom.js";
import * as format from "../lib/format.js";

const READOUTS = {
  ratio: ["Approximation ratio", "The mean score of a measured solution, over the optimum."],
  r: ["Unmarked share r", "The share of solutions at or below the threshold."],
  needed: ["Rounds needed", "The fewest rounds that make a marked state certain."],
  chance: ["Chance above threshold", "The chance that a measurement beats the threshold."],
  optimal: ["Chance of an optimum", "The chance that a measurement gives the best value."],
  angles: ["Angles (β, γ)", "The angles of each round, in radians."],
};
const BLANK = "–";

function anglesText(runs) {
  const active = runs.length > 1 && !runs.at(-1)[0] && !runs.at(-1)[1] ? runs.slice(0, -1) : runs;
  const parts = active.map(([beta, gamma, count]) => {
    const pair = `(${format.angle(beta)}, ${format.angle(gamma)})`;
    return count > 1 ? `${format.quantity(count)} × ${pair}` : pair;
  });
  return parts.join(", ") + (active === runs ? "" : ", then 0");
}

function ruleSentence({ rounds, angles }, { share, needed, chance, isExact }) {
  if (share === null) return "This threshold is above the depth of the estimate, so r is unknown.";
  if (share === 0)
    return "Nothing is marked: no solution beats this threshold, so the rounds do nothing.";
  if (share === 1) return "Everything is marked, so the rounds do nothing. Raise the threshold.";
  const needs = `this threshold needs ${isExact ? "" : "about "}${format.counted(needed, "round")}`;
  if (chance > 1 - 1e-9) {
    if (rounds === needed) return "Exactly enough rounds: every measurement beats the threshold.";
    return `More than enough rounds: ${needs}, and every measurement beats it.`;
  }
  if (rounds < needed)
    return `Too few rounds for certainty: ${needs}, so some measurements fall short.`;
  if (angles === "pi")
    return `Overshoot: ${needs} with the last one tuned. At π the state turns too far.`;
  return `Enough rounds, but these angles miss: ${needs} with the rule's angles.`;
}

// What the threshold separator reaches with the same Grover mixer and rounds.
function rival({ levels, tables }, { rounds }) {
  if (!levels) return "";
  const { stop, expectation } = bestStop(tables, rounds);
  const ratio = ratioOf(tables, expectation).toFixed(4);
  return ` The best threshold reaches ${tables.isExact[stop] ? "" : "≈ "}${ratio}.`;
}

function sentence(data, settings, frame) {
  if (!frame) return "No result for these settings yet.";
  if (data.hasRule) return ruleSentence(settings, frame);
  const gain = ratioOf(data.tables, frame.expectation) - ratioOf(data.tables, data.tables.mean);
  const whose = settings.angles === "best" ? "The best angles found" : "These angles";
  if (Math.abs(gain) < 5e-5) return `${whose} do no better than random guessing.`;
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
    ratioOf(tables, expectation + margins.expectation) - ratioOf(tables, expectation),
  );
  const ratio = shown(
    tables.optimum > 0 ? expectation / tables.optimum : null,
    (v) => v.toFixed(4),
    spread,
  );
  if (tables.minimum < 0 || tables.optimum <= 0) {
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
      const value = html("output", { id, "aria-live": "off", "aria-label": title });
      const [label, remark] = [html("label", { for: id }, title), html("small")];
      const box = html("div", { title: help, "data-readout": name }, label, value, remark);
      this.fields[name] = { box, label, value, remark };
      this.row.append(box);
    }
    this.sentence = html("p", { class: "tq-sentence", role: "status" });
  }

  show(data, settings, frame) {
    const all = frame ? texts(data, frame) : {};
    for (const [name, { box, value, remark }] of Object.entries(this.fields)) {
      box.hidden = !data.readouts.includes(name);
      setText(value, all[name]?.[0] ?? BLANK);
      setText(remark, all[name]?.[1] ?? "");
    }
    this.fields.angles.value.title = all.angles?.[0] ?? "";
    setText(
      this.fields.optimal.label,
      data.tables.proved ? READOUTS.optimal[0] : "Chance of the best found",
    );
    setText(this.sentence, sentence(data, settings, frame));
  }
}
