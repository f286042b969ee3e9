import assert from "node:assert/strict";
import { clone, samples } from "../clone.ts";

// install_test.ts runs the whole page with the npm at hand.
for (const version of [10, 11, 12]) {
  Deno.test(`npm ${version} installs from git as docs/install.md says, in a project and globally`, () => {
    using dir = clone();
    dir.sh(`npm install --silent --prefer-offline --prefix ../npm npm@${version}`);
    const chosen = `export PATH="${dir.path}/npm/node_modules/.bin:$PATH" npm_config_prefer_offline=true\n`;
    assert.match(dir.sh(`${chosen}npm --version`), new RegExp(`^${version}\\.`));
    const scripts = samples("docs/install.md", "sh").filter((script) => script.includes("git+file:"));
    assert.equal(scripts.length, 2);
    for (const script of scripts) assert.match(dir.sh(chosen + script), /^Selected \d+: /m);
    assert.equal(dir.sh("command -v submax").trim(), `${dir.path}/global/bin/submax`);
  });
}
