// Runs tsc on the whole page. It fails on any error outside the files in untyped.txt,
// and on a file in that list that has no error. A file that is typed must leave the list.
//
// The "exclude" setting of tsc cannot do this: tsc still checks an excluded file that another imports.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const here = import.meta.dirname;
const pageDir = join(here, "../../internal/output/display/page");

function readUntypedFiles() {
  const lines = readFileSync(join(here, "untyped.txt"), "utf8").split("\n");
  return lines.filter((line) => line !== "" && !line.startsWith("#"));
}

// Returns the errors that tsc finds. One in the page begins like "wind.js(12,3): error".
function findErrors() {
  const tsc = spawnSync(join(here, "node_modules/.bin/tsc"), ["--project", here, "--pretty", "false"], {
    cwd: pageDir,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  // The later lines of an error are indented.
  const errors = (tsc.stdout ?? "").split(/\n(?! )/).filter(Boolean);
  if (tsc.error || tsc.signal || (tsc.status !== 0 && errors.length === 0)) {
    throw new Error("tsc did not run to its end", { cause: tsc.error ?? tsc.signal ?? tsc.status });
  }
  return errors;
}

const fileOf = (error) => error.split("(")[0];

const untypedFiles = readUntypedFiles();
const errors = findErrors();
const filesWithErrors = new Set(errors.map(fileOf));
const failures = [
  ...errors.filter((error) => !untypedFiles.includes(fileOf(error))),
  ...untypedFiles.filter((file) => !filesWithErrors.has(file)).map((file) => `${file} has no type error: remove it from untyped.txt`),
];
for (const failure of failures) {
  console.error(failure);
}
process.exitCode = failures.length > 0 ? 1 : 0;
