import { defineConfig } from 'vitest/config';
import base from '../../../vitest.config.js';

// Pinning runs under Vitest for the sake of the tests' harness, which owns every process and folder.
export default defineConfig({ test: { ...base.test, include: ['tests/compatibility/pin/pin.ts'] } });
