// The live board. While a handle is held everything happens here; on release Python gets the value.

import { Controls, angleAt, nearest } from "./controls.js";
import { bestStop, lastAngles, roundLimit, ruleFrame, standardFrame } from "./frame.js";
import { BoardPlots } from "./plots.js";
import { Readouts } from "./readouts.js";
import { html, listenToKeys, setText } from "../lib/dom.js";

const PLAY_PAUSE = 350;
// Kept outside the component, so that a pin outlives a wait for a new spectrum.
const pins = {};

export function create(root, link) {
  let data, context, settings, stop, frame, timer;
  let held = false;

  const isUnchanged = () => JSON.stringify(settings) === JSON.stringify(data.settings);
  const thresholds = () => data.tables.thresholds;

  function computeFrame() {
    if (data.hasRule) return ruleFrame(data, settings, stop);
    if (data.frame && isUnchanged()) return data.frame;
    return data.levels && settings.angles !== "best" ? standardFrame(data, settings) : null;
  }

  function draw() {
    const fresh = computeFrame();
    // The last picture stays, dimmed, until Python sends the next.
    root.classList.toggle("tq-stale", !fresh);
    frame = fresh ?? frame;
    controls.show(data, settings, frame, { playing: timer, pinned: pins[link.key] });
    readouts.show(data, settings, fresh);
    if (!fresh && frame) return;
    plots.draw(data, settings, fresh, pins[link.key], context.presenting, context.look);
    root.dataset.updates = 1 + (+root.dataset.updates || 0);
  }

  function change(changes) {
    settings = { ...settings, ...changes };
    draw();
  }

  function commit(changes = {}) {
    held = false;
    change(changes);
    link.send(settings);
  }

  const stopBelow = (threshold) =>
    Math.max(
      thresholds().findLastIndex((each) => each <= threshold),
      0,
    );

  function atStop(place) {
    stop = Math.min(Math.max(place, 0), thresholds().length - 1);
    return { threshold: thresholds()[stop] };
  }

  // Taking over from the angles on screen means that nothing jumps at the first touch.
  function byHand(mode) {
    if (settings.angles === "all" || settings.angles === "last" || !frame)
      return { angles: mode ?? settings.angles };
    const [beta, gamma] = lastAngles(frame.runs);
    return {
      angles: mode ?? (data.hasRule && settings.angles === "best" ? "last" : "all"),
      beta,
      gamma,
    };
  }

  function clampedRounds(rounds) {
    return { rounds: Math.min(Math.max(Math.round(rounds), 1), data.roundStops.at(-1)) };
  }

  function pause() {
    timer = clearInterval(timer);
    commit();
  }

  function play() {
    if (timer) return pause();
    const last = roundLimit(data, settings.rounds);
    if (settings.rounds >= last) change({ rounds: 1 });
    timer = setInterval(() => {
      // Rounds that Python must compute are asked for one at a time.
      if (root.classList.contains("tq-stale")) return isUnchanged() || commit();
      if (settings.rounds >= last) return pause();
      change({ rounds: data.roundStops.find((rounds) => rounds > settings.rounds) });
    }, PLAY_PAUSE);
    draw();
  }

  function follow(on) {
    if (!on)
      return commit(
        atStop(frame?.stop ?? nearest(thresholds(), frame?.threshold ?? data.tables.mean)),
      );
    stop = null;
    commit({ threshold: null });
  }

  const controls = new Controls(link.key, {
    hold: () => (held = true),
    commit: () => commit(),
    slide(name, position) {
      if (name === "threshold") change(atStop(position));
      else if (name === "rounds") change({ rounds: data.roundStops[position] });
      else
        change({
          ...byHand(),
          [name]: angleAt(position, name === "beta" ? Math.PI : data.gammaReach),
        });
    },
    type(name, number) {
      if (!Number.isFinite(number)) draw();
      else if (name === "rounds") commit(clampedRounds(number));
      else if (name !== "threshold") commit({ ...byHand(), [name]: number });
      else
        commit({
          ...atStop(stopBelow(number)),
          threshold: number,
        });
    },
    play,
    follow,
    goToBest() {
      if (data.hasRule && settings.threshold !== null)
        commit(atStop(bestStop(data.tables, settings.rounds).stop));
      else follow(true);
    },
    setMode: (mode) => commit(mode === "all" || mode === "last" ? byHand(mode) : { angles: mode }),
    showFamily: (family) => commit({ family }),
    pin() {
      pins[link.key] = pins[link.key] ? null : { ...plots.curves };
      draw();
    },
  });

  function onPlotClick(plot, { x }) {
    const control =
      plot === "rounds" ? "rounds" : data.separator === "threshold" ? "threshold" : "gamma";
    if (!data.controls.includes(control)) return;
    const depths = data.tables.sides.share.map((share) => -Math.log10(share));
    if (control === "rounds") commit(clampedRounds(x));
    else if (control === "threshold")
      commit(atStop(nearest(plot === "regions" ? depths : thresholds(), x)));
    else if (plot === "profile") commit({ ...byHand(), gamma: x });
  }

  const readouts = new Readouts(link.key);
  const provenance = html("p", { class: "tq-provenance" });
  const grid = html("div", { class: "tq-grid" });
  const plots = new BoardPlots(grid, onPlotClick);
  root.append(...controls.elements, readouts.row, readouts.sentence, grid, provenance);

  const stepRounds = (by) => () => {
    const stops = data.roundStops;
    const next =
      by > 0 ? stops.find((p) => p > settings.rounds) : stops.findLast((p) => p < settings.rounds);
    if (data.controls.includes("rounds")) commit({ rounds: next ?? settings.rounds });
    else stepThreshold(by)();
  };
  const stepThreshold = (by) => () => {
    if (data.separator !== "threshold" || !data.controls.includes("threshold")) return;
    commit(atStop(+controls.sliders.threshold.range.value + by));
  };
  const stopListening = listenToKeys(() => context?.presenting, {
    ArrowLeft: stepRounds(-1),
    ArrowRight: stepRounds(1),
    ArrowDown: stepThreshold(-1),
    ArrowUp: stepThreshold(1),
    " ": () => data.controls.includes("rounds") && play(),
  });
  // A press that ends where it began fires no change event.
  const letGo = () => held && setTimeout(() => held && (isUnchanged() ? (held = false) : commit()));
  addEventListener("pointerup", letGo);

  function update(newData, { presenting }) {
    const inUse = (held || timer) && data?.hasRule === newData.hasRule;
    if (data?.separator !== newData.separator || data?.provenance !== newData.provenance)
      frame = null;
    data = newData;
    context = { presenting, look: `${presenting} ${getComputedStyle(root).color}` };
    if (!inUse) [settings, stop] = [data.settings, data.stop];
    else if (settings.threshold !== null) stop = stopBelow(settings.threshold);
    grid.style.setProperty("--columns", data.columns);
    setText(provenance, data.provenance);
    draw();
  }

  function dispose() {
    clearInterval(timer);
    stopListening();
    removeEventListener("pointerup", letGo);
    plots.dispose();
  }

  return { update, dispose };
}
