import { startNavigator } from '../../lib/navigation.mjs';

startNavigator('walking', 4.8);
