import { defineTopic, whenSelected } from "../../topic";
import { autocorrelation, periodograms, profile } from "./oscillation";
import { signals, sky, snr } from "./samples";
import { select, type Selection } from "./selection";

export const topic = defineTopic({
  title: "Pass",
  order: 10,
  needs: "observations with their orbits",
  wiring: "detrended passes and arcs",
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
