import { platformOf } from '../common/platform.js';

export const thisPlatform = platformOf(process.platform);
