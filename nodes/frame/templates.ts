import { columnNames } from "../../src/pipeline/table";
import { escapeHtml } from "../../src/plots/escape-html";
import type { Setting } from "../../src/settings/setting";
import {
  isTable,
  type NodeDeclaration,
  type Output,
  portLabel,
  type Property,
} from "./declaration";
import { SITE, usesStation } from "./fields";
import { KINDS } from "./messages";

const STYLE = `<style>
.gnss-row > label { width: 120px !important; vertical-align: middle; }
.gnss-row > input[type="text"], .gnss-row > select { width: calc(100% - 130px) !important; }
.gnss-row > input[type="checkbox"] { width: auto !important; margin: 0; }
.gnss-hint, .gnss-complaint { margin-left: 125px; max-width: 360px; font-size: 12px; line-height: 16px; }
.gnss-hint { margin-top: 2px; color: var(--red-ui-secondary-text-color); }
.gnss-hint code { padding: 0; border: 0; font-size: inherit; }
.gnss-complaint { color: var(--red-ui-text-color-error); }
</style>`;

function withCode(text: string): string {
  return escapeHtml(text).replace(/`([^`]+)`/g, "<code>$1</code>");
}

function control(id: string, setting: Setting<unknown>): string {
  if (setting.form === "switch") return `<input type="checkbox" id="${id}">`;
  if (!setting.choices) return `<input type="text" id="${id}">`;
  const options = ["", ...setting.choices].map(escapeHtml);
  return `<select id="${id}">${options.map((each) => `<option value="${each}">${each}</option>`).join("")}</select>`;
}

function row(id: string, label: string, field: string, hint: string): string {
  return (
    `<div class="form-row gnss-row"><label for="${id}">${escapeHtml(label)}</label> ${field}` +
    `<div class="gnss-complaint"></div><div class="gnss-hint">${withCode(hint)}</div></div>`
  );
}

function form(node: NodeDeclaration): string {
  const prefix = node.group === "config" ? "node-config-input-" : "node-input-";
  const textRow = (name: string, label: string, hint: string): string =>
    row(prefix + name, label, `<input type="text" id="${prefix}${name}">`, hint);
  const siteHint = "Fills the fields left blank, here and in the nodes that follow.";
  return [
    textRow("name", "Name", ""),
    ...(usesStation(node) ? [textRow(SITE, "Station node", siteHint)] : []),
    ...Object.entries(node.settings).map(([name, setting]) =>
      row(prefix + name, setting.label, control(prefix + name, setting), setting.help),
    ),
  ].join("\n");
}

type Described = Omit<Property, "label">;

const STEP_INPUTS: readonly Described[] = [
  {
    name: "*complete*",
    type: "boolean",
    help: "Ends the station's batch: the node sends what it held back, passes this on, and starts afresh.",
  },
  {
    name: "*settings*",
    type: "object",
    help: "Values for the fields left blank, read from the first message of a batch.",
  },
];

/** In HTML, since the Markdown for such a list breaks at any colon. */
function propertyList(properties: readonly Described[]): string {
  const entries = properties.map(({ name = "payload", type, help }) => {
    const term = name.replaceAll("*", "");
    const optional = term === name ? "" : ' class="optional"';
    return `<dt${optional}>${term} <span class="property-type">${type}</span></dt><dd>${withCode(help)}</dd>`;
  });
  return `<dl class="message-properties">${entries.join("")}</dl>`;
}

function inputsHelp(node: NodeDeclaration): string[] {
  const inputs = node.inputs.map((input) => {
    if (typeof input !== "string") return input;
    // Which node's rows are meant differs from node to node.
    const source = input === "rows" ? "" : `, from ${KINDS[input].madeBy}`;
    return { type: input, help: `${KINDS[input].help}${source}.` };
  });
  return inputs.length > 0 ? [propertyList([...inputs, ...(node.step ? STEP_INPUTS : [])])] : [];
}

function outputProperties(output: Output): Described[] {
  const topic = { name: "topic", type: "string", help: "The station." };
  if (typeof output === "string") return [{ type: output, help: `${KINDS[output].help}.` }, topic];
  if (!isTable(output)) return [output];
  const columns = columnNames(output).map((name) => `\`${name}\``);
  return [
    { type: "array", help: `A row is ${output.row}: ${columns.join(", ")}.` },
    { name: "table", type: "string", help: `\`${output.name}\`.` },
    topic,
  ];
}

function outputsHelp({ outputs }: NodeDeclaration): string[] {
  const lists = outputs.map((output) => propertyList(outputProperties(output)));
  if (outputs.length <= 1) return lists;
  const items = outputs.map((output, i) => `<li>${escapeHtml(portLabel(output))}${lists[i]}</li>`);
  return [`<ol class="node-ports">${items.join("")}</ol>`];
}

function settingsHelp(node: NodeDeclaration): string[] {
  return Object.entries(node.settings).map(([name, setting]) => {
    const hasDefault = setting.default !== "" && setting.form !== "switch";
    const fallback = hasDefault ? ` Default: \`${setting.default}\`.` : "";
    return `- **${setting.label}** (\`${name}\`): ${escapeHtml(setting.help)}${fallback}`;
  });
}

function help(node: NodeDeclaration): string {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [`### ${title}`, lines.join("\n")] : [];
  return [
    node.summary,
    ...section("Inputs", inputsHelp(node)),
    ...section("Outputs", outputsHelp(node)),
    ...section("Settings", settingsHelp(node)),
    "### Details",
    ...node.details,
  ].join("\n\n");
}

/** Every node's form and help, as Node-RED's editor wants them. */
export function templates(nodes: readonly NodeDeclaration[]): string {
  const scripts = nodes.flatMap((node) => [
    `<script type="text/html" data-template-name="${node.type}">\n${form(node)}\n</script>`,
    `<script type="text/markdown" data-help-name="${node.type}">\n${help(node)}\n</script>`,
  ]);
  return [STYLE, ...scripts].join("\n");
}
