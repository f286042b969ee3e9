/**
 * Readers of tables, graphs and arrays.
 *
 * @module
 */
export * from "./plain.ts";
