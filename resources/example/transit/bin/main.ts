import { startNavigator } from '../../lib/navigation.js';

startNavigator('transit', 18);
