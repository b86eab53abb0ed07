// eslint-disable-next-line @typescript-eslint/no-require-imports
require('storyscope/sdk').startModule({ onIntent: () => 'poster' });
