import { readFileSync, statSync } from "node:fs";
import { InputError, messageOf } from "../problems";
import { BINDINGS_SECTION, HOST_IMPORTS, VERSION, VERSION_SECTION } from "./contract";

const MAX_MEGABYTES = 16;
const HOW_TO_BUILD = "Build one with: gnss-reflect plugin FILE.ts";

/** Throws unless this is a plug-in that asks for nothing but what the host gives. */
export function checkPlugin(wasm: Uint8Array<ArrayBuffer>, name: string): void {
  if (!WebAssembly.validate(wasm)) {
    throw new InputError(`${name}: this is not a built plug-in, or it is cut off. ${HOW_TO_BUILD}`);
  }
  const module = new WebAssembly.Module(wasm);
  const [section] = WebAssembly.Module.customSections(module, VERSION_SECTION);
  const version = section ? Number(Buffer.from(section).toString()) : NaN;
  if (version > VERSION) {
    throw new InputError(
      `${name}: a plug-in of version ${version}, and this GNSS Reflect knows up to ${VERSION}. Update GNSS Reflect, or build the plug-in with this one.`,
    );
  }
  const imports = WebAssembly.Module.imports(module);
  const isBound = WebAssembly.Module.customSections(module, BINDINGS_SECTION).length === 1;
  if (version !== VERSION || !isBound || !imports.some(({ kind }) => kind === "memory")) {
    throw new InputError(`${name}: this WebAssembly is not a plug-in. ${HOW_TO_BUILD}`);
  }
  const foreign = imports.find(
    (each) => each.module !== "env" || !HOST_IMPORTS.some((given) => given === each.name),
  );
  if (foreign) {
    throw new InputError(
      `${name}: it imports ${foreign.module}.${foreign.name}, but a plug-in has no access to ` +
        "files, the network, the clock or JavaScript. Remove that call.",
    );
  }
}

export function readPlugin(path: string): Uint8Array {
  let wasm;
  try {
    const entry = statSync(path);
    if (entry.isFile() && entry.size <= MAX_MEGABYTES << 20) wasm = readFileSync(path);
  } catch (error) {
    const isAbsent = (error as NodeJS.ErrnoException).code === "ENOENT";
    const cause = isAbsent ? "there is no such plug-in" : `cannot be read (${messageOf(error)})`;
    throw new InputError(`${path}: ${cause}. Check the path. ${HOW_TO_BUILD}`);
  }
  if (!wasm) {
    throw new InputError(`${path}: a plug-in is a .wasm file of at most ${MAX_MEGABYTES} MB.`);
  }
  checkPlugin(wasm, path);
  return wasm;
}
