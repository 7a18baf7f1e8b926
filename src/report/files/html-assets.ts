// The page opens a unit by its link alone, so it works where scripts are blocked. The script adds filtering and zoom.

export const pageStyle = `
:root { color-scheme: light dark; --page: #fff; --ink: #1f2328; --faint: #6b7480; --line: #d5dae0; --panel: #f6f8fa; }
@media (prefers-color-scheme: dark) { :root { --page: #14181d; --ink: #e4e9ee; --faint: #929ca8; --line: #39414b; --panel: #1c2229; } }
.failed { --tone: #d1242f; --strength: 55%; } .destroys { --tone: #a347d6; } .changes { --tone: #d29400; } .clean { --tone: #2a9648; --strength: 14%; }
.deferred { --tone: #1f7ae0; } .stopped { --tone: #6b7480; } .idle { --tone: #aab2bb; --strength: 10%; }
* { box-sizing: border-box; --fill: color-mix(in srgb, var(--tone) var(--strength, 32%), var(--page)); }
body { margin: 0; background: var(--page); color: var(--ink); font: 14px/1.5 system-ui, sans-serif; }
main { padding: 16px 24px; }
h1 { font-size: 20px; margin: 0; } h2 { font-size: 17px; margin: 0 32px 0 0; overflow-wrap: anywhere; } h3 { font-size: 14px; margin: 16px 0 4px; }
a { color: inherit; } i { color: var(--faint); font-style: normal; opacity: .6; } ul { margin: 0; padding-left: 20px; }
code, pre, svg text { font: 12px/1.45 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
input, button { font: inherit; color: inherit; background: var(--page); border: 1px solid var(--line); border-radius: 6px; padding: 3px 10px; }
button { cursor: pointer; }
.controls { display: flex; flex-wrap: wrap; gap: 8px; margin-bottom: 12px; }
.chip { background: var(--fill); border: 1px solid var(--tone); border-radius: 12px; padding: 1px 10px; white-space: nowrap; }
.chip[aria-pressed=true] { outline: 2px solid var(--ink); }
.graph { position: relative; border: 1px solid var(--line); border-radius: 8px; background: var(--panel); }
.canvas { overflow: auto; max-height: 70vh; padding: 44px 12px 12px; }
.zoom { position: absolute; top: 8px; right: 22px; display: flex; gap: 4px; }
svg { display: block; } svg text { fill: var(--ink); } svg .folder { fill: var(--faint); } svg rect { fill: var(--fill); stroke: var(--tone); }
svg path { fill: none; stroke: var(--faint); opacity: .45; } svg path.near { stroke: var(--ink); stroke-width: 2; opacity: 1; }
svg a:hover rect, svg a.chosen rect { stroke: var(--ink); stroke-width: 2.5; } svg a.out { opacity: .15; }
table { border-collapse: collapse; width: 100%; margin-top: 16px; } tr.out { display: none; }
th, td { text-align: left; padding: 4px 10px; border-bottom: 1px solid var(--line); } th { position: sticky; top: 0; background: var(--page); }
.number { text-align: right; font-variant-numeric: tabular-nums; }
aside { display: none; position: fixed; inset: 0 0 0 auto; width: min(760px, 100vw); overflow: auto; padding: 16px 24px; background: var(--page);
  border-left: 4px solid var(--tone); box-shadow: 0 0 24px #0004; }
aside:target { display: block; outline: none; }
.close { float: right; font-size: 24px; line-height: 1; text-decoration: none; }
pre { background: var(--panel); padding: 12px; border-radius: 6px; overflow: auto; margin: 0; }
.add { color: #23893f; } .change { color: #b07b00; } .replace { color: #a347d6; } .destroy { color: #dc3b45; }
`;

export const pageScript = `
const all = (selector) => [...document.querySelectorAll(selector)];
const [search, canvas, svg] = ['input', '.canvas', 'svg'].map((selector) => document.querySelector(selector));
const [nodes, rows, chips] = ['svg a', 'tbody tr', '[data-tone]'].map(all);

function filter() {
  const tones = chips.filter((chip) => chip.getAttribute('aria-pressed') === 'true').map((chip) => chip.dataset.tone);
  rows.forEach((row, index) => {
    const hasTone = tones.length === 0 || tones.some((tone) => row.classList.contains(tone));
    const isOut = !hasTone || !row.cells[0].textContent.toLowerCase().includes(search.value.toLowerCase());
    row.classList.toggle('out', isOut);
    nodes[index].classList.toggle('out', isOut);
  });
}

function zoom(factor) {
  const { width } = svg.viewBox.baseVal;
  const before = svg.width.baseVal.value;
  const after = factor ? before * factor : Math.min(width, canvas.clientWidth - 40);
  const [x, y] = [canvas.scrollLeft + canvas.clientWidth / 2, canvas.scrollTop + canvas.clientHeight / 2];
  svg.setAttribute('width', after);
  if (factor) canvas.scrollTo(x * after / before - canvas.clientWidth / 2, y * after / before - canvas.clientHeight / 2);
}

function highlight() {
  const id = location.hash.slice(1);
  for (const path of all('svg path')) path.classList.toggle('near', path.dataset.from === id || path.dataset.to === id);
  for (const node of nodes) node.classList.toggle('chosen', node.getAttribute('href') === location.hash);
}

search.addEventListener('input', filter);
for (const chip of chips) chip.addEventListener('click', () => {
  chip.setAttribute('aria-pressed', chip.getAttribute('aria-pressed') !== 'true');
  filter();
});
for (const button of all('[data-zoom]')) button.addEventListener('click', () => zoom(Number(button.dataset.zoom)));
addEventListener('hashchange', highlight);
addEventListener('keydown', (event) => event.key === 'Escape' && (location.hash = 'none'));
zoom(0);
highlight();
`;
