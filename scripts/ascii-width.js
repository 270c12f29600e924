// Stands in for string-width, which yargs uses to lay out --help. That text is ASCII, and the real package loads
// Unicode tables that cost a fifth of a short run.
export default function asciiWidth(text) {
  return text.length;
}
