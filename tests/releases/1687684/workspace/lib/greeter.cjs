import('storyscope/sdk').then(({ startModule }) =>
  startModule({ onIntent: () => `${process.argv[2]}, ${process.env.GREETED}` }),
);
