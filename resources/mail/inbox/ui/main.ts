import { createApp } from 'vue';
import '../../login/ui/theme.css';
import InboxPage from './InboxPage.vue';

createApp(InboxPage).mount('#app');
