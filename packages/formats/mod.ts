/**
 * Readers of tables, arrays, graphs and JSON, as people really save them. Each takes a file's bytes, and either says
 * how it read them or throws a {@linkcode FormatError} that names the place, the cause and the option that settles it.
 *
 * @module
 */
export * from "./cutting/cut_table.ts";
export * from "./decoding/file_content.ts";
export * from "./decoding/format_error.ts";
export * from "./decoding/limits.ts";
export * from "./decoding/read_json.ts";
export * from "./decoding/read_options.ts";
export * from "./graphs/graph_file.ts";
export * from "./graphs/read_graph.ts";
export * from "./matrices/matrix_file.ts";
export * from "./matrices/read_matrix.ts";
export * from "./runs/append_runs.ts";
export * from "./runs/read_runs.ts";
export * from "./runs/runs.ts";
export * from "./shards/unpacked_size.ts";
export * from "./tables/read_column.ts";
export * from "./tables/read_table.ts";
export * from "./tables/table.ts";
export * from "./tables/write_csv.ts";
export * from "./texts/read_texts.ts";
