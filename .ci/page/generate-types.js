// Makes a type from each file in docs/schemas. The page names one in a comment:
//
//   /** @import { State } from "schemas/state" */

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { compile } from "json-schema-to-typescript";

const SUFFIX = ".schema.json";
const schemaDir = join(import.meta.dirname, "../../docs/schemas");
const outputDir = join(import.meta.dirname, "generated");

const options = {
  cwd: schemaDir,
  additionalProperties: false, // so that a misspelt field is an error
  maxItems: 2, // a pair becomes a tuple, and a longer list stays an array
  $refOptions: { resolve: { http: false } },
};

rmSync(outputDir, { recursive: true, force: true });
mkdirSync(outputDir);
for (const file of readdirSync(schemaDir).filter((name) => name.endsWith(SUFFIX))) {
  const name = file.slice(0, -SUFFIX.length);
  const schema = JSON.parse(readFileSync(join(schemaDir, file), "utf8"));
  schema.title = name; // names the type: "state" gives State
  delete schema.allOf; // these hold only if-then rules, which would give a type that allows any field
  writeFileSync(join(outputDir, `${name}.d.ts`), await compile(schema, name, options));
}
