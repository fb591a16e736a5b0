import { arcsStep } from "../../src/analysis/arcs/arcs-step";
import { stepNode } from "../frame/declaration";

export const node = stepNode(arcsStep, {
  type: "gnss-arcs",
  group: "prepare",
  icon: "scissors",
  label: ({ cut, elevation }) => (cut === "passes" ? "passes" : `arcs ${elevation}°`),
  summary: "Cuts observations into rising and setting arcs, or into whole passes.",
  details: [
    "Wire it after a geometry node, and before a detrending node. The heights and compare nodes want arcs; the profile node wants passes.",
    "Each signal gives its own arc, which is sent when it has ended. A gap of over 10 minutes splits it; midnight and the end of a file do not.",
  ],
});
