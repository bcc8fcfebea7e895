// Draws what the demo prints on a terminal as docs/demo.svg, for the README. Run it after `npm run build`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const COLOURS = ['#484f58', '#ff7b72', '#3fb950', '#d29922', '#58a6ff', '#bc8cff', '#39c5cf', '#e6edf3'];
const [CELL, LINE, MARGIN] = [7.9, 19, 14];

const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A line of text and colour codes, as its length and its spans. */
function draw(line) {
  let style = {};
  let length = 0;
  const spans = line.split('\x1b').map((part, index) => {
    const [, codes = '', text = part] = (index > 0 && /^\[([\d;]*)m(.*)/.exec(part)) || [];
    for (const code of codes.split(';').filter(Boolean).map(Number)) {
      if (code === 0) style = {};
      else if (code === 1) style['font-weight'] = 'bold';
      else if (code === 2) style['fill-opacity'] = 0.6;
      else if (code === 22) style = style.fill ? { fill: style.fill } : {};
      else if (code === 39) delete style.fill;
      else if (code % 60 >= 30 && code % 60 <= 37) style.fill = COLOURS[code % 10];
    }
    length += text.length;
    const attributes = Object.entries(style).map(([name, value]) => ` ${name}="${value}"`);
    return text && `<tspan${attributes.join('')}>${escaped(text)}</tspan>`;
  });
  return { length, spans: spans.join('') };
}

// A fixed number of frames keeps Node's own out of the stacks.
const { stderr, status } = spawnSync(process.execPath, ['--stack-trace-limit=1', 'examples/app.cjs'], {
  cwd: root,
  env: { COLOGNE_FORMAT: 'pretty', FORCE_COLOR: '1' },
  encoding: 'utf8',
});
if (status !== 0) throw new Error(`The demo failed:\n${stderr}`);
const lines = stderr.replaceAll(`${root}/`, '').trimEnd().split('\n').map(draw);
const width = Math.ceil(Math.max(...lines.map(({ length }) => length)) * CELL + 2 * MARGIN);
const height = lines.length * LINE + 2 * MARGIN;

writeFileSync(
  process.argv[2] ?? join(root, 'docs/demo.svg'),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" fill="${COLOURS[7]}">
<title>The output of Cologne's demo</title>
<rect width="100%" height="100%" rx="6" fill="#0d1117"/>
${lines.map(({ spans }, index) => `<text x="${MARGIN}" y="${MARGIN + (index + 0.75) * LINE}" xml:space="preserve">${spans}</text>`).join('\n')}
</svg>
`,
);
