// The package types only its main entry, which prints its errors and takes over the terminal.
declare module 'launch-editor/guess.js' {
  export default function guessEditor(specified?: string): [string | null, ...string[]];
}

declare module 'launch-editor/get-args.js' {
  export default function argumentsFor(editor: string, file: string, line: number, column: number): unknown[];
}
