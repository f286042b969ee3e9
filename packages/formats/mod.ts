/**
 * Readers of tables, arrays, graphs and JSON, as people really save them. Each takes a file's bytes, and either says
 * how it read them or throws a {@linkcode FormatError} that names the place, the cause and the option that settles it.
 *
 * @module
 */
export * from "./format_error.ts";
export * from "./limits.ts";
export * from "./read_column.ts";
export * from "./read_graph.ts";
export * from "./read_json.ts";
export * from "./read_options.ts";
export * from "./read_table.ts";
export * from "./write_csv.ts";
