import value from "./logged.mjs";

export default function measured(query) {
  return value(query) + 0.02 * (Math.random() - 0.5);
}
