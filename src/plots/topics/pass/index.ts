import { defineTopic, whenSelected } from "../../topic";
import { autocorrelation, periodograms, profile } from "./oscillation";
import { signals, sky, snr } from "./samples";
import { select, type Selection } from "./selection";

export const topic = defineTopic({
  title: "Pass",
  order: 10,
  whenEmpty:
    "Wire detrended passes and arcs to the plot node, and give the files node a folder with observations and their orbits.",
  select,
  notice: (_, selection) => selection?.notice,
  plots: whenSelected<Selection>({
    snr,
    sky,
    periodograms,
    autocorrelation,
    profile,
    signals,
  }),
});
