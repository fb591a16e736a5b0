import { defineTopic } from "../../topic";
import { changes, heights } from "./latest";
import { receiver, sky, underWay } from "./now";

export const topic = defineTopic({
  title: "Live",
  order: 90,
  needs:
    "a receiver: enable the live flow's serial, tcp or watch node, or play a log with its replay node",
  wiring: "a sky node, and the second output of a decode or watch node,",
  select: () => undefined,
  plots: { receiver, sky, "under-way": underWay, heights, changes },
});
