/** As much of a TypeScript syntax tree as is read here. */
interface SyntaxNode {
  name: { text: string };
  getStart(): number;
}

/** The part of tslab's own compiler that is used. */
export interface Parser {
  ScriptTarget: { Latest: number };
  createSourceFile(name: string, text: string, target: number, withParents: boolean): SyntaxNode;
  isShorthandPropertyAssignment(node: SyntaxNode): boolean;
  forEachChild(node: SyntaxNode, visit: (child: SyntaxNode) => void): void;
}

/** Writes `{ tau }` as `{ tau: tau }`. In the short form tslab loses a variable from an earlier cell. */
export function expandShorthands(source: string, parser: Parser): string {
  let [expanded, copied] = ["", 0];
  const visit = (node: SyntaxNode): void => {
    if (parser.isShorthandPropertyAssignment(node)) {
      expanded += `${source.slice(copied, node.getStart())}${node.name.text}: `;
      copied = node.getStart();
    }
    parser.forEachChild(node, visit);
  };
  visit(parser.createSourceFile("cell.ts", source, parser.ScriptTarget.Latest, true));
  return expanded + source.slice(copied);
}
