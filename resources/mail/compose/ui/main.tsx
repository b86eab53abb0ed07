import { createRoot } from 'react-dom/client';
import { onData } from 'storyscope/page';
import '../../login/ui/theme.css';
import type { ComposeData } from '../page-data.js';
import { ComposeForm } from './ComposeForm.js';
import './compose.css';

const root = createRoot(document.getElementById('app') as HTMLElement);

// The key keeps what was typed through later shows, until the module is given another draft.
onData<ComposeData>((data) => root.render(<ComposeForm key={JSON.stringify(data.draft)} {...data} />));
