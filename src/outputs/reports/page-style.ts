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
code, pre, .items, #steps, #variables { font: 13px/1.5 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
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

.finding { margin: 0.4rem 0; padding: 0.3rem 0.7rem; border-left: 3px solid #c4271c; background: #fff1f0;
  overflow-wrap: anywhere; }
.finding div { padding-left: 1rem; }
.word { color: var(--faint); font: 12px system-ui, sans-serif; }

nav { display: flex; flex-wrap: wrap; gap: 0.4rem; align-items: center; position: sticky; top: 0; z-index: 3;
  padding: 0.3rem 0; background: #fff; }
nav button { padding: 0.2rem 0.8rem; border: 1px solid var(--rule); border-radius: 6px; background: var(--panel); }
nav button:disabled { opacity: 0.45; cursor: default; }
#position { margin: 0 0.6rem; font-weight: 600; }
.hint, .none, figcaption { color: var(--faint); font-size: 0.8rem; }

.panes { display: flex; flex-wrap: wrap; gap: 0 1rem; }
.panes > section { flex: 1 1 28rem; min-width: 0; }
.source, #steps { max-height: 52vh; }
#graph { max-height: 72vh; }
.line { display: grid; grid-template-columns: 3rem minmax(0, 1fr); }
.with-invariants .line { grid-template-columns: 3rem minmax(0, 5fr) minmax(0, 3fr); }
.line code { white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; padding-right: 0.5rem; }
.line .text, .row .told { padding-left: 2ch; text-indent: -2ch; }
.clause, .piece, .badge { text-indent: 0; }
.line .invariant { color: var(--link); font-size: 12px; border-left: 1px solid var(--rule); padding: 0 0.5rem;
  white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
.line.current .invariant, .line:focus .invariant { white-space: normal; max-height: 12em; overflow: auto; }
.everywhere { margin: 0.25rem 0; max-height: 5em; overflow: auto; color: var(--link); overflow-wrap: anywhere; }
mark { background: #ffe48f; color: inherit; border-radius: 3px; }
mark.false { background: none; text-decoration: underline 2px #d4a72c; }
mark.fails { background: #ffc1bb; }
.number { display: inline-block; min-width: 2.4rem; padding-right: 0.7rem; color: var(--faint); font-size: 12px;
  text-align: right; user-select: none; }
.line.current, #steps .current { background: var(--mark); }
.badge { margin-left: 0.5rem; padding: 0 0.45rem; border-radius: 1rem; background: var(--link); color: #fff;
  font: 11px/1.6 system-ui, sans-serif; white-space: nowrap; }

#steps { margin: 0; padding: 0; list-style: none; }
#steps li { cursor: pointer; border-left: 3px solid transparent; border-top: 1px solid #eaeef2; }
#steps .in-loop { border-left-color: var(--link); }
.row { display: grid; grid-template-columns: 2.4rem minmax(0, 1fr) auto; align-items: baseline; padding-right: 0.4rem;
  overflow-wrap: anywhere; }
.row .number { color: var(--ink); font-weight: 600; }
.row.inner .told { padding-left: 4ch; }
.row .word { white-space: nowrap; padding-left: 0.5rem; }
.clause { display: inline-block; margin-left: 1ch; color: var(--faint); }
.clause.changes { color: #17702f; }
.piece { display: inline-block; }

#variables { max-height: 75vh; width: max-content; max-width: 100%; }
table { border-collapse: separate; border-spacing: 0; white-space: nowrap; }
th, td { padding: 0 0.5rem; text-align: center; font-weight: normal; border-bottom: 1px solid #eaeef2; }
td { color: var(--faint); }
thead th { position: sticky; top: 0; z-index: 1; background: var(--panel); font-weight: 600; cursor: pointer; }
thead small { display: block; color: var(--faint); font-weight: normal; }
tr > :first-child { position: sticky; left: 0; background: var(--panel); text-align: left; border-right: 1px solid var(--rule); }
thead tr > :first-child { z-index: 2; }
thead .in-loop { box-shadow: inset 0 3px var(--link); }
#variables .current { background: var(--mark); color: var(--ink); }
#variables td.added { background: #c9f0d3; color: var(--ink); }
#variables td.added.current { font-weight: 700; background: #9be3ae; }
#variables td.irrelevant { background: none; color: #8c959f; font-style: italic; }
#variables td.irrelevant.current { background: var(--mark); font-weight: normal; }
.items { display: flex; flex-wrap: wrap; gap: 0.25rem; margin: 0; padding: 0; max-height: 50vh; overflow: auto; list-style: none; }
.items li:not(.none) { padding: 0 0.4rem; border-radius: 4px; background: var(--panel); overflow-wrap: anywhere; }
.items li.added { background: #c9f0d3; font-weight: 600; }
.items li.removed { color: var(--faint); text-decoration: line-through; }

figure { margin: 0; padding: 0.4rem; width: max-content; min-width: 100%; }
figcaption { position: sticky; left: 0.4rem; width: max-content; }
figure svg { display: block; margin: auto; zoom: 0.8; }
#graph .current > path, #graph .current > polygon { fill: var(--mark); stroke-width: 4; }

@media (max-width: 40rem) {
  body { padding: 0.6rem; }
  .property { grid-template-columns: 4rem 1fr; gap: 0 0.6rem; }
  .property code { grid-column: 2; }
  .hint, .with-invariants .line:not(.current, :focus) .invariant { display: none; }
  .line, .with-invariants .line { grid-template-columns: 2.4rem minmax(0, 1fr); }
  .line .invariant { grid-column: 2; }
  .source, #steps { max-height: 38vh; }
}
`;
