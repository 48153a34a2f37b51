// The script inside a report: it plots the samples that the page carries.
import { type Sample, SearchPlot } from "./plot.js";

const container = document.getElementById("plot");
if (container) {
  const plot = new SearchPlot(container);
  for (const sample of JSON.parse(container.dataset.samples ?? "[]") as Sample[]) plot.add(sample);
}
