export const PAGE_STYLE = `
:root { --ink: #1f2328; --faint: #59636e; --rule: #d1d9e0; --panel: #f6f8fa; --mark: #fff3bf; --link: #0b5cad; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; padding: 1rem 1.5rem 2rem; max-width: 100rem; color: var(--ink); background: #fff;
  font: 15px/1.45 system-ui, sans-serif; }
h1 { font-size: 1.3rem; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.05rem; margin: 1.2rem 0 0; }
h3 { font-size: 0.8rem; margin: 0.8rem 0 0.25rem; color: var(--faint); font-weight: 600; }
p { margin: 0.2rem 0 0.6rem; }
code, pre, .items, #steps { font: 13px/1.5 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
button { font: inherit; color: inherit; cursor: pointer; }
.pane { border: 1px solid var(--rule); border-radius: 6px; overflow: auto; }

#properties { max-height: 16rem; }
.property { display: grid; grid-template-columns: 5rem minmax(8rem, 14rem) 1fr; gap: 0.6rem; align-items: baseline;
  width: 100%; padding: 0.2rem 0.7rem; border: 0; background: none; text-align: left; overflow-wrap: anywhere; }
.property:hover { background: var(--panel); }
.property[aria-pressed='true'] { background: #ddebfa; }
.holds, .fails, .unknown { font-weight: 600; }
.holds { color: #17702f; }
.fails { color: #c4271c; }
.unknown { color: #8a5a00; }
.warning { margin: 0.5rem 0 0; padding: 0.3rem 0.7rem; border-left: 3px solid #d4a72c; background: #fff9e3; }

nav { display: flex; flex-wrap: wrap; gap: 0.4rem; align-items: center; }
nav button { padding: 0.2rem 0.8rem; border: 1px solid var(--rule); border-radius: 6px; background: var(--panel); }
nav button:disabled { opacity: 0.45; cursor: default; }
#position { margin: 0 0.6rem; font-weight: 600; }
.hint, .none, figcaption { color: var(--faint); font-size: 0.8rem; }

#panes { display: flex; flex-wrap: wrap; gap: 0 1rem; }
#panes > section { flex: 3 1 20rem; min-width: 0; }
#panes > section:first-child { flex: 6 1 34rem; }
#source, #graph { max-height: 72vh; }
.line { display: grid; grid-template-columns: 3rem minmax(0, 5fr) minmax(0, 3fr); }
.line code { white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; padding-right: 0.5rem; }
.line .invariant { color: var(--link); font-size: 12px; border-left: 1px solid var(--rule); padding: 0 0.5rem;
  white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
.line.current .invariant, .line:focus .invariant { white-space: normal; max-height: 12em; overflow: auto; }
.number { display: inline-block; min-width: 2.4rem; padding-right: 0.7rem; color: var(--faint); font-size: 12px;
  text-align: right; user-select: none; }
.line.current, #steps .current { background: var(--mark); }
.badge { margin-left: 0.5rem; padding: 0 0.45rem; border-radius: 1rem; background: var(--link); color: #fff;
  font: 11px/1.6 system-ui, sans-serif; white-space: nowrap; }

#steps { max-height: 32vh; margin: 0; padding: 0; list-style: none; }
#steps li { cursor: pointer; border-left: 3px solid transparent; overflow-wrap: anywhere; }
#steps .in-loop { border-left-color: var(--link); }
.items { display: flex; flex-wrap: wrap; gap: 0.25rem; margin: 0; padding: 0; max-height: 20vh; overflow: auto; list-style: none; }
.items li:not(.none) { padding: 0 0.4rem; border-radius: 4px; background: var(--panel); overflow-wrap: anywhere; }
.items li.added { background: #c9f0d3; font-weight: 600; }
.items li.removed { color: var(--faint); text-decoration: line-through; }

figure { margin: 0; padding: 0.4rem; width: max-content; min-width: 100%; }
figcaption { position: sticky; left: 0.4rem; width: max-content; }
figure svg { display: block; margin: auto; zoom: 0.8; }
#graph .current > path, #graph .current > polygon { fill: var(--mark); stroke-width: 4; }
`;
