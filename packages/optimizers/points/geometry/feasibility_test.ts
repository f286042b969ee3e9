import assert from "node:assert/strict";
import { budgetPolytope } from "@submax/constraints";
import { domainOf } from "./domain.ts";
import { isInside } from "./feasibility.ts";

Deno.test("rounding is forgiven at any scale, and a real excess is not", () => {
  for (const scale of [1e-12, 1, 1e12]) {
    const domain = domainOf({ dimension: 2 }, budgetPolytope({ costs: [scale, scale], budget: 0.3 * scale }));
    assert.ok(isInside(domain, Float64Array.of(0.1, 0.2)));
    for (const x of [[0.1, 0.2000001], [-0.1, 0.2], [NaN, 0]]) assert.ok(!isInside(domain, Float64Array.from(x)));
  }
});
