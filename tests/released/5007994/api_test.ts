import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support.ts";
import { copyOf, HERE } from "./support.ts";

// The earlier release's comparison reads the api.txt beside it, so a copy of it runs beside this one.
Deno.test("api.txt holds all that 5007994 released, and all of it can be imported", async () => {
  using folder = copyOf("examples");
  const released = join(folder.path, "tests/released");
  for (const file of ["../api_test.ts", "../support.ts", "api.txt"]) {
    cpSync(join(HERE, file), join(released, file.replace("../", "")));
  }
  cpSync(join(ROOT, "api.txt"), join(folder.path, "api.txt"));
  const args = ["test", "-A", "--no-check", "--config", join(ROOT, "deno.json"), join(released, "api_test.ts")];
  const { code, stdout } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } }).output();
  const report = new TextDecoder().decode(stdout);
  assert.equal(code, 0, report);
  assert.match(report, /3 passed/);
});
