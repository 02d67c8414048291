// parse-functions.js FOLDER RELEASE...: fails unless Spyglass parses every function. Prints their lines.
import { readdirSync, readFileSync } from "node:fs";
import * as core from "@spyglassmc/core";
import * as je from "@spyglassmc/java-edition";
import data from "minecraft-data";
import { TextDocument } from "vscode-languageserver-textdocument";

const [folder, ...releases] = process.argv.slice(2);

function reshape({ type, children, executable, parser, redirects }) {
  return {
    type,
    ...(children?.length && { children: Object.fromEntries(children.map((child) => [child.name, reshape(child)])) }),
    ...(executable && { executable }),
    ...(parser && { parser: parser.parser }),
    ...(parser?.modifier && { properties: parser.modifier }),
    ...(redirects?.length && { redirect: redirects }),
  };
}

const lines = new Set(readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".mcfunction"))
  .flatMap((path) => readFileSync(`${folder}/${path}`, "utf8").split("\n")).filter(Boolean));
for (const release of releases) {
  const project = { meta: new core.MetaRegistry(), config: core.VanillaConfig, logger: console, ctx: { loadedVersion: release } };
  je.mcf.initialize(project, reshape(data(release).commands.root), release);
  for (const line of lines) {
    const context = core.ParserContext.create(project, { doc: TextDocument.create("file:///a.mcfunction", "mcfunction", 0, line) });
    project.meta.getParserForLanguageId("mcfunction")(new core.Source(line), context);
    if (context.err.errors.length > 0) throw new Error(`${release}: ${line}: ${context.err.errors[0].message}`);
  }
}
console.log(lines.size);
