// What a built copy of htrpca offers. test/release/5703117/surface.json is this, taken from that release.
import path from "node:path";
import { Command } from "commander";
import ts from "typescript";

function flagsOf(command: Command, prefix = ""): Record<string, string[]> {
  return Object.assign(
    {},
    ...command.commands.map((each) => ({
      // A placeholder is no promise, but a list of words is.
      [prefix + each.name()]: each.options.flatMap(({ long, flags }) => [
        long,
        ...(/<(.*\|.*)>/.exec(flags)?.[1].split("|") ?? []).map((word) => `${long} ${word}`),
      ]),
      ...flagsOf(each, `${prefix}${each.name()} `),
    })),
  );
}

export function surfaceOf(root: string) {
  const built = (name: string) => require(path.join(root, "dist", name));
  const program = new Command();
  for (const name of ["detect", "inspect", "generate", "notebook", "sweep", "forecast", "watch", "init"])
    built(`cli/${name}`).addCommand(program);

  const index = path.join(root, "dist", "index.d.ts");
  const typed = ts.createProgram([index], { noLib: true, types: [], module: ts.ModuleKind.Node16 });
  const checker = typed.getTypeChecker();
  const declared = checker.getExportsOfModule(checker.getSymbolAtLocation(typed.getSourceFile(index)!)!);
  return {
    exports: Object.keys(built("index")).sort(),
    declarations: declared.map(({ name }) => name).sort(),
    models: built("models/registry").modelNames(),
    ...flagsOf(program),
  };
}
