export { scenarioOf } from './finding-scenario.js';
export { emptyCoverage, ModuleExplorer } from './module-explorer.js';
export { TypeValues } from './values/type-values.js';
