import { importSource } from "../bench/measure.mjs";
import { loadDeclarations } from "./nodes/declarations.mjs";

/** The declarations of all that users build on: the built commands, the nodes, tables and plots. */
export async function loadSurface() {
  const {
    commandNames,
    loadCommand,
    flagUsage,
    flagName,
    GROUPS,
    SITE,
    usesStation,
    chooseTopics,
  } = await importSource(
    "src/cli/catalogue.ts",
    "src/cli/help.ts",
    "src/settings/setting.ts",
    "src/plots/topic-choice.ts",
    "nodes/frame/declaration.ts",
    "nodes/frame/fields.ts",
  );
  const commands = Object.fromEntries(commandNames().map((name) => [name, loadCommand(name)]));
  const rank = (node) => Object.keys(GROUPS).indexOf(node.group);
  const nodes = (await loadDeclarations()).nodes.sort((a, b) => rank(a) - rank(b));
  const outputs = [
    ...Object.values(commands).flatMap((each) => each.tables ?? []),
    ...nodes.flatMap((node) => node.outputs),
  ];
  const byName = new Map(
    outputs.filter((output) => output.columns).map((table) => [table.name, table]),
  );
  const tables = [...byName.keys()].sort().map((name) => byName.get(name));
  return {
    commands,
    nodes: nodes.map((node) => ({ ...node, siteProperty: usesStation(node) ? SITE : undefined })),
    tables,
    topics: chooseTopics("all"),
    flagUsage,
    flagName,
  };
}
