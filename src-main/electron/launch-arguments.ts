export interface LaunchArguments {
  folder: string | undefined;
  port: number | undefined;
  stateDir: string | undefined;
  userData: string | undefined;
}

/** Chromium and test runners add flags of their own, in any place, so only `--name=value` is read. */
export function parseLaunchArguments(argv: readonly string[], defaultApp: boolean): LaunchArguments {
  const flag = (name: string): string | undefined =>
    argv.find((argument) => argument.startsWith(`--${name}=`))?.slice(name.length + 3);
  // Playwright preloads its own script with `-r path`.
  const positional = argv.filter(
    (argument, index) => index > 0 && !argument.startsWith('-') && argv[index - 1] !== '-r',
  );
  const port = flag('port');
  return {
    // Run as `electron APP FOLDER`, the first is the app itself.
    folder: flag('workspace') ?? positional[defaultApp ? 1 : 0],
    port: port === undefined ? undefined : Number(port),
    stateDir: flag('state-dir'),
    userData: flag('user-data-dir'),
  };
}
