import { startNavigator } from '../../lib/navigation.js';

startNavigator('driving', 30);
