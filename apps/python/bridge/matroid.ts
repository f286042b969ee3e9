// The module of a problem whose matroid is a Python function.
import { ask } from "./channel.ts";

export default function isIndependent(set: readonly number[]): boolean {
  return ask<boolean>("independent", set);
}
