import type { Collection } from "./collection";
import type { Picks } from "./figure";
import { drawPage, type Page } from "./page";
import type { Choice, Topic } from "./topic";

/** What the dashboard's widget shows. */
export interface View extends Page {
  /** The tabs. */
  readonly topics: readonly Choice[];
  readonly topic: string;
  readonly advice?: string;
}

const OVERFLOWED =
  "The oldest data have been left out for lack of room. Raise the plot node's memory to see them.";

function whyEmpty({ needs, wiring }: Topic): string {
  return (
    `Nothing to show yet. It needs ${needs}. Plots appear by themselves: in the editor, see how ` +
    "far the flow is, or tell its input node where the data are. " +
    `In a flow of your own, wire ${wiring} to the plot node.`
  );
}

/** Opens on the picked topic, or else on the first that has something to show. */
export function viewOf(
  topics: ReadonlyMap<string, Topic>,
  collection: Collection,
  picks: Picks,
): View {
  const tabs = [...topics].map(([value, { title }]) => ({ value, label: title }));
  const views: View[] = [];
  for (const [name, topic] of topics) {
    if (topics.has(picks.topic) && name !== picks.topic) continue;
    const page = drawPage(topic, collection.stations(), picks);
    const view = { ...page, topics: tabs, topic: name };
    if (page.figures.length > 0)
      return collection.overflowed ? { ...view, advice: OVERFLOWED } : view;
    views.push({ ...view, advice: whyEmpty(topic) });
  }
  return views[0];
}
