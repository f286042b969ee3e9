import { InputError } from "@submax/core";
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { parseAddress } from "./_redis_address.ts";

Deno.test("an address is read whatever its case and the spaces around it", () => {
  const cases: [string, object][] = [
    ["redis://example", { host: "example", port: 6379, db: 0 }],
    [" REDISS://example:7000/3/\n", { host: "example", port: 7000, db: 3, tls: { servername: "example" } }],
    ["rediss://127.0.0.1", { host: "127.0.0.1", port: 6379, db: 0, tls: {} }],
    ["rediss://[::1]", { host: "::1", port: 6379, db: 0, tls: {} }],
    ["redis://example.?ssl=True", { host: "example.", port: 6379, db: 0, tls: { servername: "example" } }],
    ["rediss://[::1]?servername=a&ssl_cert_reqs=CERT_NONE", {
      host: "::1",
      port: 6379,
      db: 0,
      tls: { servername: "a", rejectUnauthorized: false },
    }],
    ["redis://h?tls=false&keepAlive=30&noDelay=0&protocol=2&db=", {
      host: "h",
      port: 6379,
      db: 0,
      keepAlive: 30,
      noDelay: false,
      protocol: 2,
    }],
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

Deno.test("another client's option is ignored by name, unless that may be part of a password", () => {
  const cases: [string, RegExp][] = [
    ["redis://h?keyPrefix=hunter", /"keyPrefix" that the queue ignores; it takes only db, /],
    ["redis://h?constructor=1", /"constructor"/],
    ["redis://h?password=a&hunter=1", /has an option that/],
    ["redis://ann:12?hunter", /has an option that/],
  ];
  for (const [address, expected] of cases) {
    const warnings: string[] = [];
    const { options } = parseAddress(address, (message) => warnings.push(message));
    assert.match(warnings.join(), expected);
    assert.doesNotMatch(warnings.join() + JSON.stringify(options), /hunter/);
  }
});

Deno.test("an option with a bad value is refused by name", () => {
  const cases: [string, RegExp][] = [
    ["redis://h?connectTimeout=hunter", /connectTimeout must be a whole number/],
    ["redis://h?port=70000", /port must be a whole number up to 65535/],
    ["redis://h?family=5", /family must be one of 0, 4, 6/],
    ["rediss://h?tls=false", /both on and off/],
    ["redis://h?ssl_cert_reqs=required", /must start with rediss:/],
  ];
  for (const [address, expected] of cases) {
    assert.throws(
      () => parseAddress(address),
      (error) => error instanceof InputError && expected.test(error.message) && !/hunter/.test(error.message),
      address,
    );
  }
});
