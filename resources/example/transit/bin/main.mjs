import { startNavigator } from '../../lib/navigation.mjs';

startNavigator('transit', 18);
