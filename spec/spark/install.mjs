// Installs Spark and the other oracles into .cache/spark. A step runs again only when its inputs change.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Found by searching upwards, since tests run this file from a bundle elsewhere in the checkout. */
function findRoot(folder) {
  if (existsSync(join(folder, 'spec/spark/pom.xml'))) return folder;
  if (dirname(folder) === folder) throw new Error('The Spark oracle runs only inside a partex checkout.');
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));
export const SOURCES = join(root, 'spec/spark');
export const CACHE = join(root, '.cache/spark');
export const PYTHON = join(CACHE, 'venv/bin/python');
export const JARS = join(CACHE, 'jars');
export const CLASSES = join(CACHE, 'classes');

function run(command, ...args) {
  execFileSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] });
}

function step(name, inputs, action) {
  const stamp = join(CACHE, `${name}.stamp`);
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(readFileSync(input));
  const digest = hash.digest('hex');
  if (existsSync(join(CACHE, name)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(`Installing ${join(CACHE, name)}`);
  mkdirSync(CACHE, { recursive: true });
  rmSync(stamp, { force: true });
  action();
  writeFileSync(stamp, digest);
}

/** Copies a pom's dependencies to .cache/spark/NAME, and returns that folder. */
export function installJars(name, pom) {
  const folder = join(CACHE, name);
  step(name, [pom], () => {
    rmSync(folder, { recursive: true, force: true });
    run('mvn', '--batch-mode', '--quiet', '-f', pom, 'dependency:copy-dependencies', `-DoutputDirectory=${folder}`);
  });
  return folder;
}

/** Installs pinned packages into .cache/spark/NAME, and returns its Python. */
export function installVenv(name, requirements) {
  const python = join(CACHE, name, 'bin/python');
  step(name, [requirements], () => {
    if (!existsSync(python)) run('python3', '-m', 'venv', join(CACHE, name));
    run(python, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', requirements);
  });
  return python;
}

function installedJavas() {
  const within = (folder, home) => (existsSync(folder) ? readdirSync(folder).map((n) => join(folder, n, home)) : []);
  return [
    process.env.JAVA_HOME,
    ...within('/usr/lib/jvm', ''),
    ...within('/Library/Java/JavaVirtualMachines', 'Contents/Home'),
  ]
    .filter((home) => home && existsSync(join(home, 'release')) && existsSync(join(home, 'bin/javac')))
    .map((home) => ({
      home,
      version: Number(/JAVA_VERSION="(\d+)/.exec(readFileSync(join(home, 'release'), 'utf8'))?.[1]),
    }));
}

/** Java 19 and later print doubles as we do, but on Java 25 Spark cannot touch a file. */
export function javaHome(kind) {
  const versions = kind === 'expressions' ? [25, 21, 17] : [17, 21];
  const javas = installedJavas();
  const java = versions.flatMap((version) => javas.filter((each) => each.version === version))[0];
  if (!java) throw new Error(`Spark needs JDK ${versions.join(' or ')}. Install one, or set JAVA_HOME.`);
  return java.home;
}

export function sparkHome() {
  const [python] = readdirSync(join(CACHE, 'venv/lib'));
  return join(CACHE, 'venv/lib', python, 'site-packages/pyspark');
}

export function install() {
  const requirements = join(SOURCES, 'requirements.txt');
  const oracle = join(SOURCES, 'Oracle.java');
  installVenv('venv', requirements);
  installJars('jars', join(SOURCES, 'pom.xml'));
  step('classes', [requirements, oracle], () => {
    const javac = join(javaHome('tables'), 'bin/javac');
    run(javac, '--release', '17', '-proc:none', '-cp', join(sparkHome(), 'jars/*'), '-d', CLASSES, oracle);
  });
}
