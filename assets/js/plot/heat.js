// A heat map and its colour bar, as pictures inside an SVG.

import { html, svg } from "../lib/dom.js";

// Dark blue to yellow. It reads alike without red and green.
const CIVIDIS = ["#00224e", "#35456c", "#666970", "#948e77", "#c8b866", "#fee838"];
const PIXELS = 160;

function palette({ colorscale }) {
  const stops = Array.isArray(colorscale)
    ? colorscale
    : CIVIDIS.map((colour, i) => [i / (CIVIDIS.length - 1), colour]);
  const brush = html("canvas", { width: 256, height: 1 }).getContext("2d");
  brush.fillStyle = brush.createLinearGradient(0, 0, 256, 0);
  for (const [place, colour] of stops) brush.fillStyle.addColorStop(place, colour);
  brush.fillRect(0, 0, 256, 1);
  return new Uint32Array(brush.getImageData(0, 0, 256, 1).data.buffer);
}

// `shareAt(column, row)` is from 0 to 1, or NaN for a gap.
function picture(trace, area, [columns, rows], shareAt) {
  const [colours, pixels] = [palette(trace), new ImageData(columns, rows)];
  const words = new Uint32Array(pixels.data.buffer);
  for (let i = 0; i < words.length; i++) {
    const share = shareAt(i % columns, Math.floor(i / columns));
    words[i] = colours[Math.round(255 * Math.min(Math.max(share, 0), 1))] ?? 0;
  }
  const canvas = html("canvas", { width: columns, height: rows });
  canvas.getContext("2d", { willReadFrequently: true }).putImageData(pixels, 0, 0);
  return svg("image", { ...area, href: canvas.toDataURL(), preserveAspectRatio: "none" });
}

// For each pixel along one side: the two cells around it, and the weight of the second.
function blends(centres, start, length, count, isSmooth) {
  const last = centres.length - 1;
  return Array.from({ length: count }, (_, i) => {
    const place = start + ((i + 0.5) * length) / count;
    const distances = centres.map((centre) => Math.abs(centre - place));
    const near = distances.indexOf(Math.min(...distances));
    const isBelow = near === last || distances[near - 1] < distances[near + 1];
    const other = last ? near + (isBelow ? -1 : 1) : near;
    const weight = (place - centres[near]) / (centres[other] - centres[near]) || 0;
    if (last && weight < -0.51 && (near === 0 || near === last)) return [near, near, NaN];
    return isSmooth && weight > 0 ? [near, other, weight] : [near, near, 0];
  });
}

export function heatRange({ z, zmin, zmax }) {
  const known = z.flat().filter((each) => each !== null);
  const low = zmin ?? known.reduce((a, b) => Math.min(a, b), Infinity);
  const high = zmax ?? known.reduce((a, b) => Math.max(a, b), -Infinity);
  if (high - low > 1e-9) return [low, high];
  return known.length ? [low - 0.01, low + 0.01] : [0, 1];
}

export function heatMap(trace, area, across, up) {
  if (!trace.z.length) return [];
  const [low, high] = heatRange(trace);
  const size = [area.width, area.height].map((n) => (trace.zsmooth ? PIXELS : Math.ceil(n)));
  const columns = blends(trace.x.map(across), area.x, area.width, size[0], trace.zsmooth);
  const rows = blends(trace.y.map(up), area.y, area.height, size[1], trace.zsmooth);
  const along = (row, [a, b, weight]) => (row[a] ?? NaN) * (1 - weight) + (row[b] ?? NaN) * weight;
  const shareAt = (column, row) => {
    const [[a, b, weight], blend] = [rows[row], columns[column]];
    const value = along(trace.z[a], blend) * (1 - weight) + along(trace.z[b], blend) * weight;
    return (value - low) / (high - low);
  };
  return [picture(trace, area, size, shareAt)];
}

export function colourBar(trace, area) {
  return picture(trace, area, [1, 64], (_, row) => 1 - row / 63);
}
