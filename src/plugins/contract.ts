// What the compiler's side and the host's side of a plug-in agree on.

/** Raise it with any change to this file, and go on running plug-ins built for the earlier ones. */
export const VERSION = 1;
export const VERSION_SECTION = "gnss-reflect_version";
export const BINDINGS_SECTION = "as-bind_bindings";
export const ARRAY_TYPE = "~lib/typedarray/Float64Array";
export const BUFFER_TYPE = "~lib/arraybuffer/ArrayBuffer";
export const SIGNATURE =
  "export function trend(timeS: Float64Array, elevationDeg: Float64Array, " +
  "snrDb: Float64Array, parameters: Float64Array): Float64Array";

/** Everything of the host that a plug-in can reach, all in the module "env". */
export const HOST_IMPORTS = ["memory", "abort", "trace", "console.log", "seed"] as const;
