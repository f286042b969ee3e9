import { InputError } from "@submax/core";
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { parseAddress } from "./_redis_address.ts";

Deno.test("an address is read whatever its case and the spaces around it", () => {
  const cases: [string, object][] = [
    ["redis://example", { host: "example", port: 6379, db: 0 }],
    [" REDISS://example:7000/3/\n", { host: "example", port: 7000, db: 3, tls: {} }],
    ["redis://[::1]:7000?db=2&family=6", { host: "::1", port: 7000, db: 2, family: 6 }],
    ["redis://example?password=a@b", { host: "example", port: 6379, db: 0, password: "a@b" }],
    ["redis://ann:12/3?4#5@6: %@example", {
      host: "example",
      port: 6379,
      db: 0,
      username: "ann",
      password: "12/3?4#5@6: %",
    }],
  ];
  for (const [address, options] of cases) assert.deepEqual(parseAddress(address).options, options);
});

Deno.test("any encoded password comes back whole, and stays out of the server's name", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), (password) => {
      const { server, options } = parseAddress(`redis://:${encodeURIComponent(password)}@example:7000`);
      assert.deepEqual([server, options.password], ["example:7000", password]);
    }),
    { seed: 1 },
  );
});

Deno.test("a bad address is refused without being quoted", () => {
  const addresses = ["http://:hunter@h", ":hunter@h:1", "redis://:hunter", "redis://ann:hunter", "redis://:hunter@h/x"];
  for (const address of [...addresses, "redis://:hunter@", "redis://:hunter@h:99999"]) {
    assert.throws(
      () => parseAddress(address),
      (error) => error instanceof InputError && !/hunter/.test(Deno.inspect(error)),
    );
  }
});
