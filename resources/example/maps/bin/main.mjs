import { startNavigator } from '../../lib/navigation.mjs';

startNavigator('driving', 30);
