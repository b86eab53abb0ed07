import { connect } from 'storyscope/sdk';
import { intentFor, serveLoads } from './load.js';

const client = await connect({ workspace: process.argv[2] });
serveLoads(async (value) => (await client.addModule('bench', 'handler', intentFor(value))).result.n);
