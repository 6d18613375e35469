// Painting a figure with the copy of Plotly that ships in the Python package.

let loading;

export function loadPlotly() {
  return (loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL("../plotly.min.js", import.meta.url);
    script.onload = () => resolve(window.Plotly);
    script.onerror = reject;
    document.head.append(script);
  }));
}

export class PlotlyPainter {
  constructor(plot) {
    this.plot = plot;
  }

  async draw(data, layout) {
    const { plot } = this;
    const Plotly = await loadPlotly();
    if (this.isDisposed) return;
    const isNew = !plot.layout;
    const size = { width: plot.clientWidth, height: plot.clientHeight };
    await Plotly.react(plot, data, { ...layout, ...size }, { displayModeBar: false });
    if (isNew) {
      plot.on("plotly_hover", (event) => (this.hovered = event.points[0]));
      plot.on("plotly_unhover", () => (this.hovered = null));
    }
  }

  move(changes) {
    const { data, layout } = this.plot;
    if (layout)
      this.draw(
        data.map((trace, index) => ({ ...trace, ...changes[index] })),
        layout,
      );
  }

  dispose() {
    this.isDisposed = true;
    window.Plotly?.purge(this.plot);
  }
}
