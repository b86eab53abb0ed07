// Where the search for dead code starts. Tests are entries too, so what only a test uses is not reported.
export default {
  entry: [
    'src-main/{cli,electron}/main.ts',
    'src-main/{sdk,playwright}/index.ts',
    'src-main/sdk/{page,preload}.ts',
    'src-main/typescript/loader.ts',
    'src-main/host/jobs/job-thread.ts',
    'src-renderer/{.,page-bridge}/main.ts',
    'resources/mail/*/{bin,ui}/main.{ts,tsx}',
    'scripts/*.js',
    'tests/**/*.{test,spec}.ts',
    'tests/{support,compatibility}/**/*.ts',
    'tests/bench/**/*.{js,ts}',
    '*.config.{js,ts}',
  ],
  project: ['src-*/**/*.{ts,vue}', 'scripts/**/*.js', 'resources/mail/*/**/*.{ts,tsx,vue}'],
  paths: { '@protocol': ['./src-main/protocol/index.ts'], '@common/*': ['./src-main/common/*'] },
  // A type that a signature in its own file uses is part of that file's interface.
  ignoreExportsUsedInFile: { interface: true, type: true },
  include: ['files', 'exports', 'types', 'duplicates'],
};
