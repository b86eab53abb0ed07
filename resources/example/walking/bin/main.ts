import { startNavigator } from '../../lib/navigation.js';

startNavigator('walking', 4.8);
