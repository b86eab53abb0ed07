import { createRoot } from 'react-dom/client';
import { HelloPage } from './HelloPage.jsx';

createRoot(document.getElementById('app')).render(<HelloPage />);
