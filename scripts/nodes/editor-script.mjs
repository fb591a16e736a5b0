import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { runInNewContext } from "node:vm";
import typescript from "typescript";
import { compile } from "./declarations.mjs";

/** The source without the `create` of its steps, which the editor never calls. */
function withoutStepBodies(path) {
  const text = readFileSync(path, "utf8");
  const cuts = [];
  const visit = (node) => {
    const isStep = typescript.isCallExpression(node) && node.expression.text === "defineStep";
    const create = isStep && node.arguments[0].properties?.find((p) => p.name?.text === "create");
    if (create) cuts.unshift(create);
    else typescript.forEachChild(node, visit);
  };
  visit(typescript.createSourceFile(path, text, typescript.ScriptTarget.Latest));
  return cuts.reduce(
    (rest, { pos, end }) => `${rest.slice(0, pos)} create: 0${rest.slice(end)}`,
    text,
  );
}

/** Leaves of the sources what the declarations need: no step, kernel, package or part of Node. */
const declarationsOnly = {
  name: "declarations only",
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path, resolveDir }) => {
      const file = resolve(resolveDir, `${path}.ts`);
      const isWanted =
        path.startsWith(".") && !/(?<!-names)\.generated\.ts$/.test(file) && existsSync(file);
      return { path: file, namespace: isWanted ? "file" : "absent", sideEffects: false };
    });
    build.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "module.exports = {}" }));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: withoutStepBodies(path),
      loader: "ts",
    }));
  },
};

/** Spelt out, since the flow library finds a package's nodes by parsing these calls. */
function registration(type, definition) {
  const spell = (object, path) => {
    const entries = Object.entries(object).map(([key, value]) => {
      if (key === "defaults") return `${key}: ${spell(value, `${path}.${key}`)}`;
      return `${key}: ${Object(value) === value ? `${path}.${key}` : JSON.stringify(value)}`;
    });
    return `{ ${entries.join(", ")} }`;
  };
  return `RED.nodes.registerType("${type}", ${spell(definition, `gnss.types["${type}"]`)});`;
}

export async function editorScript(nodes) {
  const script = await compile(
    `import { GROUPS } from "./frame/declaration";
    import { prepareEditor } from "./frame/editor";
    const rank = (node) => Object.keys(GROUPS).indexOf(node.group);
    export const types = prepareEditor(nodes.sort((a, b) => rank(a) - rank(b)));`,
    { minify: true, globalName: "gnss", target: "es2022", plugins: [declarationsOnly] },
  );
  // Fails here, not in the browser, if a declaration needs Node as it loads.
  const RED = { events: { on() {} } };
  const types = runInNewContext(`${script}gnss.types`, { RED, TextDecoder, TextEncoder });
  for (const { type, settings } of nodes) {
    const lost = Object.keys(settings).find((name) => !(name in types[type].defaults));
    if (lost) throw new Error(`${type}: the editor lacks "${lost}". Import it from its own file.`);
  }
  const calls = Object.entries(types).map(([type, definition]) => registration(type, definition));
  return `(() => {\n${script}${calls.join("\n")}\n})();\n`;
}
