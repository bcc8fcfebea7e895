import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runExamples, typeCheckExamples } from './support/docs.js';
import { root, run, scratch } from './support/index.js';

const pagesIn = (folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);
const manual = ['README.md', ...pagesIn('docs')];

// The network page's examples need collectors, so they run beside the tests that start some.
test.for(manual.filter((page) => page !== 'docs/network.md'))('the examples of %s run', (page) =>
  runExamples(page),
);

test("the README's picture shows what the demo prints", async () => {
  const drawn = join(scratch({}), 'demo.svg');
  await run(process.execPath, [join(root, 'scripts/picture.js'), drawn]);
  // The time of day changes, and Node's versions differ on a stack's columns.
  const read = (path) => readFileSync(path, 'utf8').replace(/[\d:.]+/g, '0');
  expect(read(drawn)).toContain('order placed');
  expect(read(join(root, 'docs/demo.svg'))).toBe(read(drawn));
});

test('the TypeScript examples pass the strict type checker', async () => {
  const { examples, code, stdout } = await typeCheckExamples(manual);
  expect(examples.length).toBeGreaterThan(5);
  expect([code, stdout], stdout).toEqual([0, '']);
});

test.for([...manual, ...pagesIn('spec'), ...pagesIn('spec/cases')])(
  'the links of %s lead somewhere',
  (page) => {
    const broken = [
      ...readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].filter(([, path, anchor]) => {
      const target = path ? join(root, dirname(page), path) : join(root, page);
      if (!existsSync(target) || !anchor) return !existsSync(target);
      const headings = readFileSync(target, 'utf8').match(/^#+ .*/gm);
      const slug = (heading) =>
        heading
          .replace(/^#+ /, '')
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-');
      return !headings.map(slug).includes(anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);
