import { lstatSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { scratch, shell } from '../helpers/run.js';

const FILES = { 'a.upl': 'skip;', 'other.upl': 'skip; skip;', 'other.spec': 'ltl p: true;', log: 'earlier\n' };
const EXPORT = 'cupcheck export a.upl --format dot';

function inFolder(t, script) {
  const cwd = scratch(t, FILES);
  return { ...shell(script, { cwd }), cwd, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

for (const [message, script] of [
  [/a program or a spec, .*other.upl/, `ln -s other.upl l.dot; ${EXPORT} -o l.dot`],
  [/a program or a spec/, 'ln -s other.spec m; ln -s m l.html; cupcheck check a.upl --html l.html'],
  [/a program or a spec/, `ln -s log m.upl; ln -s m.upl l.dot; ${EXPORT} -o l.dot`],
  [/a program or a spec/, `mkdir -p d/e; ln -s d/e f; ln -s ../../other.upl d/e/l; ${EXPORT} -o f/../e/l`],
  [/a program or a spec/, `${EXPORT} -o /dev/fd/3 3>> other.upl`],
  [/one of the inputs/, `${EXPORT} -o /dev/stdout >> a.upl`],
  [/links form a loop/, `ln -s l m; ln -s m l; ${EXPORT} -o l`],
  [/no such file or folder/, `ln -s nowhere/m.dot l; ${EXPORT} -o l`],
  [/folder/, `${EXPORT} -o new/`],
  [/opened for writing/, `${EXPORT} -o /dev/stdin < log`],
  [/opened for writing/, `${EXPORT} -o /dev/fd/99`],
]) {
  test(`${script} is refused, and changes no file`, (t) => {
    const { code, stderr, read } = inFolder(t, script);
    t.is(code, 2);
    t.regex(stderr, message);
    for (const [name, content] of Object.entries(FILES)) t.is(read(name), content);
  });
}

for (const script of [
  `${EXPORT} -o /dev/stdout >> log`,
  `${EXPORT} -o /dev/stderr 2>> log`,
  `${EXPORT} -o /dev/fd/3 3>> log`,
  `${EXPORT} -o /proc/self/fd/1 >> log`,
  `${EXPORT} -o /proc/thread-self/fd/4 4>> log`,
  `exec 5>> log; ${EXPORT} -o /proc/$$/fd/5; true`,
  `ln -s /dev/stdout l; ${EXPORT} -o l >> log`,
  `${EXPORT} -o log >> log`,
  `(echo earlier; ${EXPORT} -o /dev/stdout) > log`,
  `${EXPORT} -o /dev/fd/3 3>&1 | cat >> log`,
  `${EXPORT} -o >(cat >> log); wait $!`,
  `mkfifo pipe; (sleep 0.5; cat pipe >> log) & ${EXPORT} -o pipe; wait`,
]) {
  test(`${script} adds to the log`, (t) => {
    const { code, read } = inFolder(t, script);
    t.is(code, 0);
    t.regex(read('log'), /^earlier\ndigraph [^]*}\n$/);
  });
}

for (const name of ['/dev/stdout', 'log']) {
  test(`--html ${name} > log keeps the verdicts`, (t) => {
    const { read } = inFolder(t, `cupcheck check a.upl other.spec --html ${name} > log`);
    t.regex(read('log'), /^holds +p [^]*<!doctype html>[^]*<\/html>\n$/);
  });
}

test('a dangling link is followed, from the folder that it is in', (t) => {
  const { cwd, read } = inFolder(t, `mkdir d; ln -s new.dot d/m; ln -s d/m l; ${EXPORT} -o l`);
  t.regex(read('d/new.dot'), /^digraph/);
  t.true(['l', 'd/m'].every((name) => lstatSync(join(cwd, name)).isSymbolicLink()));
});

test('a replaced file keeps its mode, and a program that is a hard link to it keeps its text', (t) => {
  const { cwd, read } = inFolder(t, `ln other.upl l; chmod 600 l; ${EXPORT} -o l`);
  t.regex(read('l'), /^digraph/);
  t.deepEqual([read('other.upl'), statSync(join(cwd, 'l')).mode & 0o777], [FILES['other.upl'], 0o600]);
});
