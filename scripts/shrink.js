// Most of the time to a first line is V8 reading the provider's file.
import { readFileSync, writeFileSync } from 'node:fs';
import { transform } from 'esbuild';
import ts from 'typescript';

/** V8 skims a function until its first call, but parses an arrow function at the top of a file in full. */
function withoutTopArrows(code) {
  const source = ts.createSourceFile('built.js', code, ts.ScriptTarget.Latest, true);
  let result = '';
  let done = 0;
  function visit(node) {
    if (ts.isArrowFunction(node)) {
      const kind = node.modifiers ? 'async function' : 'function';
      const parameters = node.parameters.map((parameter) => parameter.getText());
      const body = ts.isBlock(node.body) ? node.body.getText() : `{ return ${node.body.getText()} }`;
      result += `${code.slice(done, node.getStart())}${kind} (${parameters}) ${body}`;
      done = node.end;
    } else if (!ts.isFunctionLike(node) && !ts.isClassLike(node)) ts.forEachChild(node, visit);
  }
  visit(source);
  return result + code.slice(done);
}

/** Rewrites a built file so that it loads sooner. Functions and classes keep their names, for stack traces. */
export async function shrink(file, options) {
  const source = withoutTopArrows(readFileSync(file, 'utf8'));
  // Node prints the line of an uncaught error, so lines stay short. Strings stay whole, to be searched for.
  const { code } = await transform(source, { target: 'es2022', lineLimit: 120, ...options });
  writeFileSync(file, code.replace(/(?<!\\)\\\n/g, ''));
}
