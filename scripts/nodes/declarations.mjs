import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { build as esbuild } from "esbuild";

const folders = () => readdirSync("nodes").filter((name) => existsSync(`nodes/${name}/node.ts`));

/** Source text that lists the nodes as `entries`, and then does something with them. */
export function entryPoint(body, more = () => "") {
  const imports = folders().map((name, i) => `import { node as n${i} } from "./${name}/node";`);
  const entries = folders().map((name, i) => `{ node: n${i}, ${more(name)} }`);
  const contents = `${imports.join("\n")}\nconst entries = [${entries}];\n${body}`;
  return { contents, resolveDir: "nodes", loader: "ts" };
}

/** One script in which `body` has every declaration, as `nodes`. */
export async function compile(body, options) {
  const { outputFiles } = await esbuild({
    stdin: entryPoint(`const nodes = entries.map((entry) => entry.node);\n${body}`),
    bundle: true,
    write: false,
    logLevel: "warning",
    ...options,
  });
  return outputFiles[0].text;
}

/** Every node's declaration, and the forms and help made from them. */
export async function loadDeclarations() {
  const code = await compile(
    `import { templates } from "./frame/templates"; export const html = templates(nodes); export { nodes };`,
    { platform: "node", packages: "external" },
  );
  const module = {};
  const folder = resolve("dist");
  new Function("module", "require", "__dirname", code)(module, createRequire(`${folder}/`), folder);
  return module.exports;
}
